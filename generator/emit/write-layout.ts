// Writes a list of fields, one statement for each.

import {
  isBig,
  isCalibrated,
  isNumber,
  isSpare,
  isStored,
  rawRange,
  repeat,
  dimensionsOf,
  unitOf,
} from "../model/fields.js";
import type { Conversion, Count, Field, NumberElement, StoredField } from "../model/model.js";
import { numberLiteral, stringLiteral } from "../text/naming.js";
import { emitChecksum } from "./checksums.js";
import { arrow, declare, term, type Step } from "./code.js";
import { calibrationOf, emitExpression, emitNumber, emitTest, fromVariables, valueLiteral } from "./expressions.js";
import type { Fill } from "./fills.js";
import type { Module } from "./module.js";
import { atBit, startOf } from "./places.js";
import { References } from "./references.js";
import { enumExport } from "./types.js";

interface WriteTarget {
  readonly module: Module;
  readonly form: "input" | "raw";
  readonly fills: ReadonlyMap<Field, Fill>;
}

/** The raw values that an inverse calibration searches among, for a float. */
const FLOAT_LIMITS: Readonly<Record<string, number>> = { f32: 3.4e38, f64: 1e300 };

function unconvert(conversion: Conversion | undefined, value: string, element: NumberElement, module: Module): string {
  switch (conversion?.kind) {
    case undefined:
      return element.kind === "bool" ? `w.flag(${value})` : value;
    case "enum":
      return `w.code(${module.use(enumExport(conversion.enum.name))}, ${value})`;
    case "linear": {
      const raw = `w.unscale(${value}, ${[conversion.factor, conversion.offset, conversion.divisor].map(numberLiteral).join(", ")})`;
      return element.kind === "float" ? raw : `w.round(${raw})`;
    }
    case "curve": {
      const limit = element.kind === "float" ? (FLOAT_LIMITS[element.format] ?? 1.7e38) : undefined;
      const [min, max] = limit === undefined ? rawRange(element).map(Number) : [-limit, limit];
      const raw = `w.uncalibrate(${value}, ${calibrationOf(conversion.pieces, module)}, ${min}, ${max}, ${limit === undefined})`;
      return isBig(element) ? `w.round(${raw})` : raw;
    }
    case "cases": {
      const none = isCalibrated(conversion)
        ? 'w.fail("none of its cases applies, so it has no calibration")'
        : `w.code({}, ${value})`;
      return conversion.cases.reduceRight(
        (no, each) =>
          `${emitTest(each.when.expression, fromVariables(module))} ? ${unconvert(each.conversion, value, element, module)} : ${no}`,
        conversion.otherwise === undefined ? none : unconvert(conversion.otherwise, value, element, module),
      );
    }
  }
}

/** The raw number to write for `value`, with what is filled in when that is undefined. */
function rawValue(
  field: StoredField,
  element: NumberElement,
  value: string,
  { module, form, fills }: WriteTarget,
): string {
  if (form === "raw") return value;
  const fill = fills.get(field);
  const raw = unconvert(field.conversion, value, element, module);
  const unless = (missing: string): string =>
    raw === value ? `${value} ?? ${missing}` : `${value} === undefined ? ${missing} : ${raw}`;
  if (fill?.kind === "constant")
    return `w.constant(${raw === value ? value : unless("undefined")}, ${valueLiteral(field.constant!, isBig(element))})`;
  if (fill?.kind === "count") return unless(fill.code);
  if (fill?.kind !== "value") return raw;
  const fallback = valueLiteral(fill.value, isBig(element));
  return isSpare(field) ? fallback : unless(fallback);
}

function writeNumber(field: StoredField, element: NumberElement, value: string, target: WriteTarget): string {
  const { sizeBits, order } = element;
  const fill = target.fills.get(field);
  const given = target.form === "raw" ? value : "undefined";
  const ordered = order === "" ? "" : `, "${order}"`;
  if (fill?.kind === "length") return `length(${sizeBits}, ${fill.code}, ${given}${ordered})`;
  if (field.checksum !== undefined) {
    const bounds = {
      start: startOf("w.view"),
      self: atBit("bit", "w.view"),
      end: { ...startOf("w.view"), bytes: ["w.size"] },
    };
    return `checksum(${sizeBits}, ${given}, "${order}", ${arrow(["bit"], emitChecksum(field.checksum, bounds, target.module))})`;
  }
  const method =
    element.kind === "float"
      ? `float("${element.format}"`
      : `${element.kind === "integer" && element.signed ? "int" : "uint"}(${sizeBits}`;
  return `${method}, ${rawValue(field, element, value, target)}${ordered})`;
}

function countCode(count: Count, module: Module): string {
  return count.kind === "fixed"
    ? String(count.value)
    : count.kind === "rest"
      ? "undefined"
      : emitNumber(count.expression, fromVariables(module));
}

/** The call on the writer, without the `w.` before it. */
function writeElement(field: StoredField, value: string, target: WriteTarget): string {
  const { element } = field;
  const { module, form } = target;
  if (isNumber(element)) return writeNumber(field, element, value, target);
  const constant = form === "input" && field.constant !== undefined ? valueLiteral(field.constant, false) : undefined;
  switch (element.kind) {
    case "string": {
      const checked = form === "input" && element.encoding === "latin1" ? `w.wholeText(${value})` : value;
      return `text(${countCode(element.length, module)}, ${constant ? `w.constant(${value}, ${constant})` : checked}, "${form === "raw" ? "latin1" : element.encoding}")`;
    }
    case "bytes": {
      const length = countCode(element.length, module);
      const zeros = `new Uint8Array(${length})`;
      const filled =
        form === "input" && target.fills.get(field)?.kind === "value"
          ? isSpare(field)
            ? zeros
            : `${value} ?? ${zeros}`
          : value;
      return `bytes(${length}, ${constant ? `w.constantBytes(${value}, ${constant})` : filled})`;
    }
    case "packet": {
      const { name } = element.packet;
      return `packet(${value}, (raw) => ${module.use({ name, module: module.output.packetPath(name) })}.${form === "raw" ? "encodeRaw" : "encode"}(raw))`;
    }
    case "struct": {
      const writer = module.use(module.output.structs.writer(element.struct, form, module.output));
      if (element.struct.clock !== undefined && form === "input") return `nested(${value}, ${writer})`;
      const values = element.arguments.map((each) => emitNumber(each, fromVariables(module)));
      return `struct(${value}, ${values.length === 0 ? writer : `(_, value) => ${writer}(w, value, ${values.join(", ")})`})`;
    }
  }
}

/** The least bits of one item of an array, whose `inner` counts may vary. */
function itemBits({ element }: StoredField, inner: readonly Count[], module: Module): string {
  const fixed = inner.filter((count) => count.kind === "fixed");
  const varying = inner.filter((count) => count.kind !== "fixed").map((count) => term(countCode(count, module)));
  return [repeat(unitOf(element), fixed).leastBits, ...varying].join(" * ");
}

/** The statement that writes `value` as `field`. */
export function writeField(field: StoredField, value: string, target: WriteTarget): string {
  const level = (depth: number, current: string): string => {
    const count = field.counts[depth];
    if (count === undefined) return writeElement(field, current, target);
    const item = depth === 0 ? "item" : `item${depth + 1}`;
    return `array(${countCode(count, target.module)}, ${current}, (${item}) => w.${level(depth + 1, item)})`;
  };
  const [outer, ...inner] = dimensionsOf(field);
  const rest = outer?.kind === "rest" ? `.takesRest(${itemBits(field, inner, target.module)})` : "";
  const named = `w.field("${field.name}")${rest}`;
  if (field.overlapBits === 0) return `${named}.${level(0, value)};`;
  const write = `${named}.overlap(${field.overlapBits}, ${field.lsbFirst}, () => w.${level(0, value)});`;
  return target.fills.get(field)?.kind !== "overlap"
    ? write
    : target.form === "input" && isSpare(field)
      ? ""
      : `if (${value} !== undefined) ${write}`;
}

/** The statements that write each of `fields`. */
export function writeLayout(
  fields: readonly Field[],
  target: WriteTarget,
  valueOf = (field: Field): string => `values.${field.name}`,
): Step[][] {
  const references = new References(fields);
  return fields.map((field, index): Step[] => {
    if (!isStored(field)) return [];
    const value = valueOf(field);
    const start = `bit${index}`;
    const steps = [declare(start, field.overlapBits === 0 ? "w.bit" : `w.bit - ${field.overlapBits}`)];
    const sent = field.condition && `sent${index}`;
    if (sent !== undefined) {
      const fill = target.fills.get(field);
      const hidden = target.form === "input" && (isSpare(field) || fill?.kind === "checksum");
      const holds = emitExpression(field.condition!.expression, fromVariables(target.module));
      const filled = fill !== undefined && (target.form === "input" || fill.kind === "checksum") ? ", true" : "";
      steps.push(
        declare(
          sent,
          hidden
            ? holds
            : `w.field("${field.name}").present(${value}, ${holds}, ${stringLiteral(field.condition!.text)}${filled})`,
        ),
      );
    }
    const write = writeField(field, value, target);
    if (write !== "") steps.push({ code: sent === undefined ? write : `if (${sent}) ${write}` });
    return [...steps, ...references.bind(field, atBit(start, "w.view"), sent)];
  });
}
