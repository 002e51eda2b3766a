// No packet may be impossible to select, and no bytes may select two.

import { note, type Reporter } from "../diagnostics.js";
import { solve, wireKey, type Witness } from "../expression/solve.js";
import type { Dictionary, Packet } from "../model.js";
import { countOf, intersection, type Ranges } from "../ranges.js";
import { constantConditions } from "../resolve/framing.js";

/** The values that a packet allows for each field that it tests plainly. */
function valueSets(packet: Packet): Map<string, Ranges> {
  const sets = new Map<string, Ranges>();
  for (const { expression, reference } of packet.conditions) {
    if (expression.kind === "in" && expression.operand.kind === "field")
      sets.set(wireKey(reference!), expression.ranges);
  }
  return sets;
}

function extendsPacket(packet: Packet, parent: Packet): boolean {
  return packet.ancestors.some(({ name }) => name === parent.name);
}

/** Whether `a` is tried first by a stated rule, so that it may overlap `b`. */
function precedes(a: Packet, b: Packet): boolean {
  if (a.fallback !== b.fallback) return b.fallback;
  const [own, other] = [a.ancestors[0]?.name, b.ancestors[0]?.name];
  // Of two fallbacks, that of the narrower family comes first.
  return extendsPacket(a, b) || (a.fallback && own !== other && a.ancestors.some(({ name }) => name === other));
}

function describe({ values }: Witness): string {
  const parts = [...values].map(
    ([path, value]) => `${path} is ${typeof value === "string" ? JSON.stringify(value) : value}`,
  );
  return parts.length === 0 ? "every packet" : `a packet in which ${parts.join(" and ")}`;
}

function checkPair(earlier: Packet, later: Packet, reporter: Reporter): boolean {
  const [first, second] = earlier.at.line <= later.at.line ? [earlier, later] : [later, earlier];
  const witness = solve([...first.conditions, ...second.conditions]);
  const other = note(first.at, `${first.name} is declared here`);
  if (witness === "unknown") {
    const message = `cannot tell whether ${second.name} and ${first.name} can both match; ${earlier.name} is tried first. Simpler \`when\`s would settle it`;
    reporter.warn("ambiguous-packets", second.at, message, other);
  } else if (witness !== "none") {
    const message = `${second.name} and ${first.name} both match ${describe(witness)}; add a \`when\` that tells them apart, or mark one \`fallback: true\` or \`abstract: true\``;
    reporter.error("ambiguous-packets", second.at, message, other);
  }
  return typeof witness === "object";
}

/** A packet that allows more values of a field than this is not listed under each. */
const MAX_INDEXED = 64n;

/**
 * For each packet, the earlier ones that it may overlap. Packets are indexed by the field with the most different values,
 * which is the APID or the like, so that thousands of them are not all compared with each other.
 */
function rivalsOf(sets: readonly Map<string, Ranges>[]): (packet: number) => number[] {
  const valuesOf = (ranges: Ranges | undefined): bigint[] | undefined =>
    ranges === undefined || countOf(ranges) > MAX_INDEXED
      ? undefined
      : ranges.flatMap(([min, max]) => Array.from({ length: Number(max - min) + 1 }, (_, i) => min + BigInt(i)));
  const indexes = new Map<string, Map<bigint, number[]>>();
  sets.forEach((set, packet) => {
    for (const [key, ranges] of set) {
      const index = indexes.get(key) ?? indexes.set(key, new Map()).get(key)!;
      for (const value of valuesOf(ranges) ?? []) (index.get(value) ?? index.set(value, []).get(value)!).push(packet);
    }
  });
  const [key = "", index] = [...indexes].sort((a, b) => b[1].size - a[1].size)[0] ?? [];
  const values = sets.map((set) => valuesOf(set.get(key)));
  const unlisted = values.flatMap((each, packet) => (each === undefined ? [packet] : []));
  return (packet) => {
    const sharing = values[packet]?.flatMap((value) => index!.get(value)!) ?? sets.keys();
    return [...new Set([...sharing, ...unlisted])].filter((other) => other < packet).sort((a, b) => a - b);
  };
}

export function checkSelection(dictionary: Dictionary, reporter: Reporter): void {
  for (const packet of dictionary.packets) {
    if (solve([...packet.conditions, ...constantConditions(packet.fields)]) !== "none") continue;
    const needs = [...new Set(packet.conditions.map(({ text }) => text))].join(" && ");
    reporter.error(
      "never-matches",
      packet.at,
      `no packet can meet ${needs} and the constants of ${packet.name}; correct its \`when\` or its parent's`,
    );
  }
  const packets = dictionary.stream?.packets ?? [];
  const sets = packets.map(valueSets);
  const apart = (i: number, j: number): boolean => {
    for (const [key, ranges] of sets[i]!)
      if (intersection(ranges, sets[j]!.get(key) ?? ranges).length === 0) return true;
    return false;
  };
  const rivals = rivalsOf(sets);
  packets.forEach((later, j) => {
    const others = rivals(j);
    // One clash is enough for each packet, or a missing `when` would be reported against all the others.
    others.some((i) => !apart(i, j) && !precedes(packets[i]!, later) && checkPair(packets[i]!, later, reporter));
    const hider = others
      .map((i) => packets[i]!)
      .find((earlier) => extendsPacket(earlier, later) && earlier.conditions.length === later.conditions.length);
    if (hider !== undefined && !hider.fallback) {
      const message = `${hider.name} extends ${later.name} with no \`when\`, so ${later.name} is never decoded; mark it \`abstract: true\`, or add a \`when\``;
      reporter.error("never-matches", later.at, message, note(hider.at, `${hider.name} is declared here`));
    }
  });
}
