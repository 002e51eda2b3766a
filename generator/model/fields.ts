// Questions about the model's fields that several passes ask.

import type { Expression } from "../expression/tree.js";
import type {
  Conversion,
  Count,
  Element,
  Enum,
  Extent,
  Field,
  NumberElement,
  PlainConversion,
  StoredField,
  Test,
} from "./model.js";
import { rangeOfBits } from "./ranges.js";
import type { Limits } from "../../runtime/metadata.js";

export function isStored(field: Field): field is StoredField {
  return field.kind === "stored";
}

export function isSpare(field: Field): boolean {
  return field.kind === "stored" && field.typeName === undefined;
}

export function isNumber(element: Element): element is NumberElement {
  return element.kind === "integer" || element.kind === "bool" || element.kind === "float";
}

/** Whether its raw value is a `bigint`. */
export function isBig(element: Element): boolean {
  return element.kind === "integer" && element.sizeBits > 53;
}

/** The least and greatest raw value of an integer or flag. */
export function rawRange(element: NumberElement): readonly [bigint, bigint] {
  return rangeOfBits(element.sizeBits, element.kind === "integer" && element.signed);
}

/** Every conversion that may apply. */
export function alternatives(conversion: Conversion | undefined): PlainConversion[] {
  if (conversion?.kind !== "cases") return conversion === undefined ? [] : [conversion];
  return [...conversion.cases.map((each) => each.conversion), ...alternatives(conversion.otherwise)];
}

export function enumsOf(conversion: Conversion | undefined): Enum[] {
  return [...new Set(alternatives(conversion).flatMap((each) => (each.kind === "enum" ? [each.enum] : [])))];
}

export function isCalibrated(conversion: Conversion | undefined): boolean {
  return alternatives(conversion).some((each) => each.kind !== "enum");
}

/** A field's counts, followed by the length of its strings or bytes. */
export function dimensionsOf({ element, counts }: Pick<StoredField, "element" | "counts">): Count[] {
  return element.kind === "string" || element.kind === "bytes" ? [...counts, element.length] : [...counts];
}

/** The extent of what {@link dimensionsOf} counts: one element, or one byte of a string. */
export function unitOf(element: Element): Extent {
  if (element.kind === "struct") return element.struct;
  if (element.kind === "packet") {
    return { sizeBits: undefined, leastBits: element.packet.sizes[0]![0] * 8, wholeBytes: true, open: false };
  }
  const sizeBits = isNumber(element) ? element.sizeBits : 8;
  return { sizeBits, leastBits: sizeBits, wholeBytes: sizeBits % 8 === 0, open: false };
}

/** The extent of `unit` repeated along each dimension. */
export function repeat(unit: Extent, dimensions: readonly Count[]): Extent {
  const fixed = dimensions.reduce((product, count) => product * (count.kind === "fixed" ? count.value : 1), 1);
  const varies = dimensions.some((count) => count.kind !== "fixed");
  const multiple = dimensions.reduce((product, count) => product * knownFactor(count), 1);
  return {
    sizeBits: varies || unit.sizeBits === undefined ? undefined : unit.sizeBits * fixed,
    leastBits: varies ? 0 : unit.leastBits * fixed,
    wholeBytes: unit.wholeBytes || (unit.sizeBits !== undefined && (unit.sizeBits * multiple) % 8 === 0),
    open: unit.open || dimensions.some((count) => count.kind === "rest"),
  };
}

/** A number that a count is sure to be a multiple of. */
function knownFactor(count: Count): number {
  if (count.kind === "fixed") return count.value;
  if (count.kind === "rest" || count.expression.kind !== "binary" || count.expression.operator !== "*") return 1;
  const literal = [count.expression.left, count.expression.right].find((side) => side.kind === "literal");
  return count.expression.type.kind === "integer" && literal !== undefined ? Number(literal.value) : 1;
}

/** Whether the bits that it takes differ from packet to packet. */
export function varies(field: StoredField): boolean {
  return field.sizeBits === undefined || field.condition !== undefined;
}

/** The bits by which a field of fixed size moves the end of the layout. */
export function advanceOf(field: StoredField): number {
  return Math.max((field.sizeBits ?? field.leastBits) - field.overlapBits, 0);
}

/** The same for several fields together. */
export function totalAdvanceOf(fields: readonly Field[]): number {
  return fields.filter(isStored).reduce((sum, field) => sum + advanceOf(field), 0);
}

/** The bits that the fields after `field` take. They are of fixed size when `field` is open. */
export function bitsAfter(fields: readonly Field[], field: StoredField): number {
  return totalAdvanceOf(fields.slice(fields.indexOf(field) + 1));
}

/** The expressions that decide how large a field is. */
export function sizeExpressionsOf(field: StoredField): Expression[] {
  const counts = dimensionsOf(field).flatMap((count) => (count.kind === "expression" ? [count.expression] : []));
  return [...counts, ...(field.element.kind === "struct" ? field.element.arguments : [])];
}

/** The tests that decide whether a field is sent, and what it means. */
export function testsOf(field: Field): Expression[] {
  const cases = field.conversion?.kind === "cases" ? field.conversion.cases.map(({ when }) => when.expression) : [];
  return field.condition !== undefined ? [field.condition.expression, ...cases] : cases;
}

export function expressionsOf(field: Field): Expression[] {
  return [...testsOf(field), ...(isStored(field) ? sizeExpressionsOf(field) : [field.expression])];
}

export function showCount(count: Count): string {
  return count.kind === "fixed" ? String(count.value) : count.kind === "rest" ? "rest" : count.text;
}

export function showEpoch(epochMs: number): string {
  return new Date(epochMs).toISOString().replace(/(T00:00:00)?(\.000)?Z$/, "");
}

/** Such as `min 0, max 5`. */
export function showLimits(limits: Limits): string {
  return Object.entries(limits)
    .map((each) => each.join(" "))
    .join(", ");
}

/** How some tests are written, each once. */
export function textsOf(tests: readonly Test[]): string[] {
  return [...new Set(tests.map(({ text }) => text))];
}
