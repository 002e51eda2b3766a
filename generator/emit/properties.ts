import type { OptionalKind, PropertySignatureStructure } from "ts-morph";
import { isSpare } from "../model/fields.js";
import type { Field } from "../model/model.js";
import { fieldDocs } from "./docs.js";
import type { Fill } from "./fills.js";
import type { Module } from "./module.js";
import { fieldType, type Form } from "./types.js";

export type Property = OptionalKind<PropertySignatureStructure>;

interface PropertyOptions {
  /** What `encode` fills in. */
  readonly fills: ReadonlyMap<Field, Fill>;
  /** Where the fields of a trailer are. */
  readonly offsets?: ReadonlyMap<Field, number>;
}

/** The properties that some fields give in one form. */
export function propertiesOf(
  fields: readonly Field[],
  form: Form,
  module: Module,
  { fills, offsets }: PropertyOptions,
): Property[] {
  return fields.flatMap((field): Property[] => {
    const fill = form === "input" ? fills.get(field) : undefined;
    const absent = field.kind === "derived" ? form !== "decoded" : isSpare(field) && form !== "raw";
    if (absent || fill?.kind === "length" || fill?.kind === "checksum") return [];
    const stored = field.kind === "stored" ? field : undefined;
    const optional =
      field.condition !== undefined || fill !== undefined || (form === "input" && field.aliases.length > 0);
    return [
      {
        name: field.name,
        type: fieldType(field, form, module) + (optional ? " | undefined" : ""),
        isReadonly: true,
        hasQuestionToken: optional && form !== "decoded",
        docs: fieldDocs(
          field,
          form,
          offsets?.get(field) ?? stored?.offsetBits,
          ...(fill === undefined ? [] : [fill.doc]),
        ),
      },
    ];
  });
}
