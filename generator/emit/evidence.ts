// How unlikely it is that garbage passes a packet's checks, in bits. The stream decoder weighs headers by it.

import type { PacketType } from "../../runtime/packet-type.js";
import { referencesOf } from "../expression/tree.js";
import { isStored, sizeExpressionsOf } from "../model/fields.js";
import type { Condition, Framing, Packet } from "../model/model.js";
import { countOf } from "../model/ranges.js";

/** What it is worth that a packet's counts agree with its length. */
const AGREEING_COUNTS = 12;

function bitsOf(conditions: readonly Condition[]): number {
  const byField = new Map<string, number>();
  for (const { expression, reference } of conditions) {
    if (reference === undefined) continue;
    const isText = expression.kind === "binary" && expression.operator === "==" && reference.element.kind === "string";
    const plain = expression.kind === "in" && expression.operand.kind === "field";
    const bits = plain
      ? reference.sizeBits - Math.log2(Number(countOf(expression.ranges)) || 1)
      : isText
        ? reference.sizeBits
        : 1;
    byField.set(reference.path, Math.max(bits, byField.get(reference.path) ?? 0));
  }
  return Math.ceil([...byField.values()].reduce((sum, bits) => sum + bits, 0));
}

export function framingEvidence({ sync, expected, typical }: Framing): number[] {
  return [bitsOf(sync), bitsOf([...sync, ...expected]), bitsOf([...sync, ...expected, ...typical])];
}

export function packetEvidence({
  framing,
  conditions,
  fields,
  trailer,
  sizeBits,
  open,
}: Packet): PacketType["evidence"] {
  // What the framing and the size already count is not counted again.
  const counted = new Set(
    (framing ? [...framing.sync, ...framing.expected, ...framing.typical] : []).map(({ reference }) => reference?.root),
  );
  counted.add(framing?.length?.field);
  const always = [...fields, ...trailer]
    .filter(isStored)
    .filter((field) => field.condition === undefined && !counted.has(field));
  const total = (wanted: typeof always): number => wanted.reduce((sum, field) => sum + field.leastBits, 0);
  // A count that is worked out from the length agrees with it always.
  const followsLength = always
    .flatMap(sizeExpressionsOf)
    .flatMap(referencesOf)
    .some(({ root }) => root === framing?.length?.field);
  return {
    selection: bitsOf(conditions.filter(({ reference }) => !counted.has(reference?.root))),
    content:
      total(always.filter((field) => field.constant !== undefined)) +
      (sizeBits === undefined && !open && !followsLength ? AGREEING_COUNTS : 0),
    checksum: total(always.filter((field) => field.checksum !== undefined)),
  };
}
