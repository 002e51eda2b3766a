// The TypeScript type of each field, in the three forms that a packet takes.

import { isWide } from "../expression/tree.js";
import { enumsOf, isBig, isCalibrated, isNumber, rawRange } from "../model/fields.js";
import type { Field, NumberElement, StoredField } from "../model/model.js";
import { countOf, union } from "../model/ranges.js";
import type { Export } from "./module.js";

/** What `decode` gives, what `decodeRaw` gives, or what `encode` takes. */
export type Form = "decoded" | "raw" | "input";

/** What gives the types of enums, structs and packets their names, as a module does. */
interface TypeNames {
  use(type: Export, as: "type"): string;
  readonly output: { packetPath(name: string): string };
}

export const SUFFIX: Readonly<Record<Form, string>> = { decoded: "", raw: "Raw", input: "Input" };

export function enumExport(name: string): Export {
  return { name, module: "enums.ts" };
}

/** Whether every code of a field has a label, so that it is never a number. */
export function isExhaustive(field: Field): boolean {
  if (field.kind !== "stored" || field.conversion?.kind !== "enum" || !isNumber(field.element)) return false;
  const [min, max] = rawRange(field.element);
  return (
    countOf(union(field.conversion.enum.entries.map((entry) => [BigInt(entry.min), BigInt(entry.max)]))) ===
    max - min + 1n
  );
}

/** The typed array that holds an array of this field's numbers, if one does. */
export function typedArrayOf(field: StoredField, form: Form): string | undefined {
  const { element, conversion } = field;
  if (!isNumber(element) || form === "input") return undefined;
  if (form === "decoded" && isCalibrated(conversion)) return "Float64Array";
  return form === "decoded" && (conversion !== undefined || element.kind === "bool") ? undefined : rawArrayOf(element);
}

function rawArrayOf(element: NumberElement): string {
  if (element.kind === "float") return element.format === "f32" ? "Float32Array" : "Float64Array";
  const sign = element.kind === "integer" && element.signed ? "Int" : "Uint";
  const width = [8, 16, 32].find((each) => element.sizeBits <= each);
  return width !== undefined ? `${sign}${width}Array` : isBig(element) ? `Big${sign}64Array` : "Float64Array";
}

function labelsType(field: Field, form: Form, module: TypeNames): string | undefined {
  const names = form === "raw" ? [] : enumsOf(field.conversion).map(({ name }) => module.use(enumExport(name), "type"));
  return names.length === 0
    ? undefined
    : [...names, ...(form === "decoded" && isExhaustive(field) ? [] : ["number"])].join(" | ");
}

function elementType(field: StoredField, form: Form, module: TypeNames): string {
  const { element } = field;
  switch (element.kind) {
    case "bool":
      return form === "raw" ? "number" : "boolean";
    case "integer":
    case "float": {
      const big = isBig(element) && (form === "raw" || field.conversion === undefined);
      return labelsType(field, form, module) ?? (!big ? "number" : form === "input" ? "bigint | number" : "bigint");
    }
    case "string":
      return "string";
    case "bytes":
      return form === "input" ? "ArrayLike<number>" : "Uint8Array";
    case "struct":
      if (element.struct.clock !== undefined && form !== "raw") return `rt.Time${SUFFIX[form]}`;
      return module.use({ name: element.struct.name + SUFFIX[form], module: "structs.ts" }, "type");
    case "packet":
      return module.use(
        { name: element.packet.name + SUFFIX[form], module: module.output.packetPath(element.packet.name) },
        "type",
      );
  }
}

/** The type of a field that is present. */
export function fieldType(field: Field, form: Form, module: TypeNames): string {
  if (field.kind === "derived") {
    const { type } = field.expression;
    const plain = {
      integer: isWide(type) ? "bigint" : "number",
      float: "number",
      boolean: "boolean",
      string: "string",
      time: "rt.Time",
    };
    return labelsType(field, form, module) ?? plain[type.kind];
  }
  const typedArray = field.counts.length > 0 ? typedArrayOf(field, form) : undefined;
  const wrap = (inner: string): string =>
    form === "input" ? `ArrayLike<${inner}>` : `readonly ${inner.includes(" ") ? `(${inner})` : inner}[]`;
  return field.counts
    .slice(typedArray === undefined ? 0 : 1)
    .reduce(wrap, typedArray ?? elementType(field, form, module));
}
