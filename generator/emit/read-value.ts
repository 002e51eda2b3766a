// The expression that reads one field.

import { convert, rawTypeOf } from "../expression/paths.js";
import type { ValueType } from "../expression/tree.js";
import { dimensionsOf, isCalibrated, isNumber, isStored, unitOf } from "../model/fields.js";
import type { Element, Field, NumberElement, StoredField } from "../model/model.js";
import { arrow, term } from "./code.js";
import { labelFunction } from "./enums.js";
import { emitExpression, emitNumber, emitTest, fromVariables } from "./expressions.js";
import type { Module } from "./module.js";
import { packetTypeOf } from "./packet-type.js";
import { bitOf, byteOf, isLittle, isOnByte, readBits, readNumber, readText, stepped, type Place } from "./places.js";
import { enumExport, isExhaustive, typedArrayOf } from "./types.js";

export interface ReadTarget {
  readonly module: Module;
  readonly form: "decoded" | "raw";
}

/** The engineering value of `raw`, which is code of the given type. */
export function emitConverted(field: Field, raw: string, type: ValueType, module: Module): string {
  const { conversion } = field;
  if (conversion === undefined) return raw;
  const inputs = fromVariables(module);
  if (isCalibrated(conversion)) {
    const value = convert({ kind: "parameter", name: "", type }, conversion);
    return emitExpression(value, { ...inputs, parameter: (name) => (name === "" ? raw : inputs.parameter(name)) });
  }
  const labelled = (each: typeof conversion | undefined): string =>
    each?.kind === "enum" ? `${labelFunction(each.enum, module)}(${raw})` : raw;
  if (conversion.kind === "cases") {
    return conversion.cases.reduceRight(
      (no, each) => `${emitTest(each.when.expression, inputs)} ? ${labelled(each.conversion)} : ${no}`,
      labelled(conversion.otherwise),
    );
  }
  const cast =
    conversion.kind === "enum" && isExhaustive(field)
      ? ` as ${module.use(enumExport(conversion.enum.name), "type")}`
      : "";
  return labelled(conversion) + cast;
}

function readScalar(field: StoredField, element: NumberElement, place: Place, { module, form }: ReadTarget): string {
  if (form === "raw" && element.kind === "float")
    return `r.rawFloat("${element.format}", ${bitOf(place)}, ${readBits(element, place)})`;
  const raw = readNumber(element, place);
  if (form === "raw") return raw;
  if (element.kind === "bool") return `${term(raw)} === 1`;
  return emitConverted(field, raw, rawTypeOf(element), module);
}

/** Whether reading it can throw, so that the path to it must be kept track of. */
export function canFail(element: Element): boolean {
  if (element.kind !== "struct") return element.kind === "packet";
  const { sizeBits, fields } = element.struct;
  return (
    sizeBits === undefined ||
    fields.filter(isStored).some((field) => field.constant !== undefined || canFail(field.element))
  );
}

/** For an element of varying size, the reader's cursor says where it is, and `place` only whether that is on a byte. */
function readElement(field: StoredField, place: Place, length: string, target: ReadTarget): string {
  const { element } = field;
  const { module, form } = target;
  if (isNumber(element)) return readScalar(field, element, place, target);
  switch (element.kind) {
    case "bytes":
      return `rt.readBytes(${place.view}, ${bitOf(place)}, ${length})`;
    case "string":
      return form === "raw"
        ? `rt.readRawText(${place.view}, ${bitOf(place)}, ${length})`
        : readText(element.encoding, place, length);
    case "packet": {
      const type = module.use(packetTypeOf(element.packet, module.output));
      return `rt.readNested(r, ${type}, ${type}.${form === "raw" ? "readRaw" : "read"})`;
    }
    case "struct": {
      const reader = module.use(module.output.structs.reader(element.struct, form, isOnByte(place), module.output));
      const position = element.struct.sizeBits === undefined ? [] : [isOnByte(place) ? byteOf(place) : bitOf(place)];
      return `${reader}(${["r", ...position, ...element.arguments.map((value) => emitNumber(value, fromVariables(module)))].join(", ")})`;
    }
  }
}

/** A runtime function that reads a whole row of plain integers, if there is one. */
function readRow(field: StoredField, place: Place, count: string, form: ReadTarget["form"]): string | undefined {
  const { element } = field;
  if (element.kind !== "integer" || (form === "decoded" && field.conversion !== undefined) || !isOnByte(place))
    return undefined;
  const { sizeBits, signed, order } = element;
  if (sizeBits === 8 && !signed) return `rt.readBytes(${place.view}, ${bitOf(place)}, ${count})`;
  const whole = (sizeBits === 16 || sizeBits === 32) && (order === "" || isLittle(element));
  if (!whole && !(sizeBits === 12 && !signed && order === "")) return undefined;
  return `rt.read${signed ? "Int" : "Uint"}${sizeBits}s(${place.view}, ${byteOf(place)}, ${count}${order === "" ? "" : ", true"})`;
}

/**
 * Reads a field at `place`. `sizes` has code for each of its dimensions; undefined stands for as many as are left.
 * `keptBits` is what an open field leaves for those after it.
 */
export function readValue(
  field: StoredField,
  place: Place,
  sizes: readonly (string | undefined)[],
  target: ReadTarget,
  keptBits = 0,
): string {
  const unit = unitOf(field.element);
  const dimensions = dimensionsOf(field);
  const fallible = canFail(field.element);

  function level(depth: number, at: Place): string {
    const count = sizes[depth];
    if (depth === field.counts.length) return readElement(field, at, count ?? "", target);
    const index = depth === 0 ? "i" : `i${depth + 1}`;
    const inner = dimensions.slice(depth + 1);
    const factors = inner.flatMap((each, i) => (each.kind === "fixed" ? [] : [sizes[depth + 1 + i]!]));
    const strideBits = inner.reduce(
      (bits, each) => bits * (each.kind === "fixed" ? each.value : 1),
      unit.sizeBits ?? (unit.wholeBytes ? 8 : 1),
    );
    const last = depth === field.counts.length - 1;
    const row = last && count !== undefined ? readRow(field, at, count, target.form) : undefined;
    if (row !== undefined) return row;
    const item = arrow([index], level(depth + 1, stepped(at, [index, ...factors], strideBits)));
    if (count === undefined) return `r.remaining(${unit.leastBits}, ${item})`;
    const typedArray = last ? typedArrayOf(field, target.form) : undefined;
    return typedArray === undefined
      ? `${fallible ? "r.items" : "rt.list"}(${count}, ${item})`
      : `rt.fill(${typedArray}, ${count}, ${item})`;
  }

  const value = level(0, place);
  return fallible ? `r.within("${field.name}", () => ${value}${keptBits === 0 ? "" : `, ${keptBits}`})` : value;
}
