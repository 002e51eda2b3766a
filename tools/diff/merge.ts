// From the changes that each packet shows to one finding for each cause.

import type { Dictionary } from "../../generator/model/model.js";
import { CHANGE_CLASSES } from "../../generator/model/changes.js";
import { bumpOf, type Change, type Finding } from "./finding.js";
import { byLocation } from "../../generator/diagnostics.js";

/** A change, and the kinds of packet that show it. */
export interface Occurrence {
  readonly change: Change;
  readonly packets: readonly string[];
}

interface Cause {
  change: Change;
  readonly occurrences: Occurrence[];
}

/** What a packet may have from one that it extends. */
const INHERITED = /^(selection|size|group|framing)-changed$/;

function packetsOf({ occurrences }: Cause): string[] {
  return [...new Set(occurrences.flatMap(({ packets }) => packets))];
}

function showMoves({ occurrences }: Cause): string {
  const all = occurrences.flatMap(({ change }) => change.moves ?? []);
  if (all.length === 0) return "";
  const { bits, beyond, causes } = all[0]!;
  const [least, most] = [Math.min(...all.map(({ count }) => count)), Math.max(...all.map(({ count }) => count))];
  const even = bits !== undefined && all.every((each) => each.bits === bits);
  const distance = even
    ? `${bits > 0 ? "+" : ""}${bits} bit${Math.abs(bits) === 1 ? "" : "s"}`
    : "a distance that varies";
  const lead = causes > 1 ? "; with the changes beside it, " : "; ";
  if (most === 0)
    return beyond
      ? `${lead}all that follows ${beyond} moves by ${distance}`
      : `${lead}the packet's size changes by ${distance}`;
  const fields =
    most === 1 && least === 1
      ? "1 later field moves"
      : `${least === most ? most : `${least} to ${most}`} later fields move`;
  return `${lead}${fields} by ${distance}${beyond ? `, as does all that follows ${beyond}` : ""}`;
}

/** The same change in every packet of a family is a change of the packet that they extend. */
function liftToAncestors(causes: readonly Cause[], { packets }: Dictionary): Cause[] {
  const byName = new Map(packets.map((packet) => [packet.name, packet]));
  const keyOf = ({ code, message }: Change, path: string): string => `${code} ${path} ${message}`;
  const seen = new Set(causes.map(({ change }) => keyOf(change, change.path)));
  const lifted = new Map<unknown, Cause>();
  for (const cause of causes) {
    const { change } = cause;
    const ancestors = INHERITED.test(change.code) ? (byName.get(change.path)?.ancestors ?? []) : [];
    const families = ancestors
      .map((ancestor) => ({
        ancestor,
        members: packets.filter((each) => [each, ...each.ancestors].some(({ name }) => name === ancestor.name)),
      }))
      .filter(({ members }) => members.length > 1 && members.every(({ name }) => seen.has(keyOf(change, name))));
    const own = families.length === 0 && INHERITED.test(change.code);
    const top = families.find(({ members }) => members.length === families.at(-1)!.members.length)?.ancestor;
    const key = top ? keyOf(change, top.name) : own ? keyOf(change, change.path) : cause;
    const known = lifted.get(key);
    if (known) known.occurrences.push(...cause.occurrences);
    else lifted.set(key, top ? { ...cause, change: { ...change, path: top.name, at: top.at } } : cause);
  }
  return [...lifted.values()];
}

/** One `byteOrder` on a packet or struct changes many fields. */
function joinByteOrders(causes: readonly Cause[]): Cause[] {
  const orders = causes.filter(({ change }) => change.code === "byte-order-changed");
  const groups: Cause[][] = [];
  for (const cause of orders.toSorted((a, b) => packetsOf(b).length - packetsOf(a).length)) {
    const group = groups.find(([first]) => {
      const sameWay =
        first!.change.new === cause.change.new ||
        [first!, cause].some(({ change }) => /LSB/.test(`${change.old}${change.new}`));
      return sameWay && packetsOf(cause).every((name) => packetsOf(first!).includes(name));
    });
    if (group) group.push(cause);
    else groups.push([cause]);
  }
  const joined = groups.map((group): Cause => {
    const [first] = group as [Cause];
    if (group.length === 1) return first;
    const paths = group.map(({ change }) => change.path).filter((path) => path.includes("."));
    const listed = `${paths.slice(0, 3).join(", ")}${paths.length > 3 ? ` and ${paths.length - 3} more fields` : ""}`;
    const change = {
      ...first.change,
      path: first.change.path.split(".")[0]!,
      message: `${first.change.message} for ${listed}`,
    };
    return { change, occurrences: group.flatMap(({ occurrences }) => occurrences) };
  });
  return [...causes.filter((cause) => !orders.includes(cause)), ...joined];
}

/** The gravest first, then in the order of the file. */
export function mergeChanges(occurrences: readonly Occurrence[], after: Dictionary): Finding[] {
  const causes = new Map<string, Cause>();
  for (const occurrence of occurrences) {
    const { code, path, classes, message } = occurrence.change;
    // A trailer or a removed field is the same cause wherever it lies, and a spare is numbered anew in each packet.
    const place = code === "spare-changed" ? `${occurrence.change.at.file}:${occurrence.change.at.line}` : path;
    const key = [code, place, code === "field-removed" || classes[0], message.replace(/ at bit \d+/, "")].join("\n");
    const cause = causes.get(key) ?? causes.set(key, { change: occurrence.change, occurrences: [] }).get(key)!;
    cause.occurrences.push(occurrence);
  }
  const findings = joinByteOrders(liftToAncestors([...causes.values()], after)).map((cause): Finding => {
    const { change } = cause;
    const others = new Set(cause.occurrences.flatMap((each) => each.change.classes));
    return {
      class: change.classes[0]!,
      code: change.code,
      path: change.path,
      message: change.message + showMoves(cause),
      also: CHANGE_CLASSES.filter((each) => others.has(each) && each !== change.classes[0] && each !== "compatible"),
      old: change.old ?? null,
      new: change.new ?? null,
      file: change.at.file,
      line: change.at.line,
      column: change.at.column,
      packets: packetsOf(cause),
      bump: bumpOf(change),
    };
  });
  const gravity = (finding: Finding): number => CHANGE_CLASSES.indexOf(finding.class);
  return findings.sort((a, b) => gravity(a) - gravity(b) || byLocation(a, b));
}
