// The fields that `encode` can work out, so that its caller need not give them.

import { asLine } from "../expression/analyse.js";
import { dimensionsOf, enumsOf, isSpare, isStored } from "../model/fields.js";
import type { Field, Packet, StoredField } from "../model/model.js";
import { includes, intersection, type Ranges } from "../model/ranges.js";
import { term } from "./code.js";

export type Fill = { readonly doc: string } & (
  | { readonly kind: "length" | "count"; readonly code: string }
  | { readonly kind: "value"; readonly value: bigint }
  | { readonly kind: "checksum" | "constant" | "overlap" }
);

/** Solves `total = field * factor + offset` for the field. */
function invert(total: string, { factor, offset }: { readonly factor: number; readonly offset: number }): string {
  const moved = offset === 0 ? total : `${total} ${offset < 0 ? "+" : "-"} ${Math.abs(offset)}`;
  if (factor === 1) return moved;
  return Number.isInteger(1 / factor)
    ? `${term(moved)} * ${term(String(1 / factor))}`
    : `${term(moved)} / ${term(String(factor))}`;
}

/** For each field that a later array's count is a straight line in, its value from that array's length. */
function countFills(fields: readonly StoredField[]): Map<Field, Fill> {
  const fills = new Map<Field, Fill>();
  // An array that is always there is a better guide than one that may be absent.
  for (const array of [...fields.filter((field) => !field.condition), ...fields.filter((field) => field.condition)]) {
    dimensionsOf(array).forEach((count, depth) => {
      const line = count.kind === "expression" ? asLine(count.expression) : undefined;
      const root = line?.reference?.root;
      if (root === undefined || root !== line!.reference!.field || root.counts.length > 0 || fills.has(root)) return;
      const value = `values.${array.name}${"?.[0]".repeat(depth)}`;
      const isText = array.element.kind === "string" && depth === array.counts.length;
      // Strings in an array may differ in length, so the first says nothing of the rest.
      if (isText && depth > 0) return;
      const length = isText ? `rt.byteLength(${value}, "${array.element.encoding}")` : `(${value}?.length ?? 0)`;
      fills.set(root, { kind: "count", code: invert(length, line!), doc: `Filled in from \`${array.name}\`` });
    });
  }
  return fills;
}

/** The values that a packet's `when` allows a field. */
function selected(field: StoredField, packet: Packet | undefined): Ranges | undefined {
  const sets = (packet?.conditions ?? []).flatMap(({ expression }) =>
    expression.kind === "in" && expression.operand.kind === "field" && expression.operand.reference.path === field.name
      ? [expression.ranges]
      : [],
  );
  return sets.length === 0 ? undefined : sets.reduce(intersection);
}

function valueFill(field: StoredField, value: bigint): Fill {
  const label = enumsOf(field.conversion)[0]?.entries.find(({ min, max }) => value >= min && value <= max)?.label;
  const shown =
    field.element.kind === "bool"
      ? String(value === 1n)
      : field.conversion === undefined
        ? String(value)
        : label
          ? `"${label}"`
          : `raw ${value}`;
  return { kind: "value", value, doc: `By default ${shown}` };
}

/** `fields` are those of `packet`, or of a struct. */
export function fillsOf(fields: readonly Field[], packet?: Packet): Map<Field, Fill> {
  const stored = fields.filter(isStored);
  const counts = countFills(stored);
  const length = packet?.framing?.length;
  const fillOf = (field: StoredField): Fill | undefined => {
    if (field === length?.field) return { kind: "length", code: invert("w.size", length), doc: "" };
    if (field.checksum !== undefined) return { kind: "checksum", doc: "" };
    if (field.overlapBits >= (field.sizeBits ?? Infinity) && field.overlapBits > 0)
      return { kind: "overlap", doc: "If given, it must agree with the fields that it overlaps" };
    if (field.constant !== undefined) return { kind: "constant", doc: "A constant, which is filled in" };
    const ranges = selected(field, packet);
    if (ranges?.length === 1 && ranges[0]![0] === ranges[0]![1]) return valueFill(field, ranges[0]![0]);
    const usable = field.default !== undefined && (ranges === undefined || includes(ranges, field.default));
    return (
      counts.get(field) ??
      (usable ? valueFill(field, field.default) : isSpare(field) ? valueFill(field, 0n) : undefined)
    );
  };
  return new Map(stored.flatMap((field) => [fillOf(field)].flatMap((fill) => (fill ? [[field, fill] as const] : []))));
}
