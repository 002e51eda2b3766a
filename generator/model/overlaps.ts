// Which packets of a stream may match the same bytes.

import { wireKey } from "../expression/solve.js";
import type { Packet } from "./model.js";
import { countOf, intersection, type Ranges } from "./ranges.js";

/** The values that a packet allows for each field that it tests plainly. */
function valueSets(packet: Packet): Map<string, Ranges> {
  const sets = new Map<string, Ranges>();
  for (const { expression, reference } of packet.conditions) {
    if (expression.kind === "in" && expression.operand.kind === "field")
      sets.set(wireKey(reference!), expression.ranges);
  }
  return sets;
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

/** For each packet, the earlier ones that no plain test of a field keeps apart from it. */
export function overlapsOf(packets: readonly Packet[]): Map<Packet, Packet[]> {
  const sets = packets.map(valueSets);
  const apart = (i: number, j: number): boolean => {
    for (const [key, ranges] of sets[i]!)
      if (intersection(ranges, sets[j]!.get(key) ?? ranges).length === 0) return true;
    return false;
  };
  const rivals = rivalsOf(sets);
  return new Map(packets.map((packet, j) => [packet, rivals(j).flatMap((i) => (apart(i, j) ? [] : packets[i]!))]));
}
