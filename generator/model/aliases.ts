import { enumsOf } from "./fields.js";
import { definitionNames, fieldsOf } from "./members.js";
import type { Dictionary, Enum, Field } from "./model.js";
import { pascalCase, typeNamesOf } from "../text/naming.js";

/** The enums that are written in a field, and so named after it, each with the number that follows that name. */
export function inlineEnums(field: Field): [Enum, string][] {
  const stem = field.owner + pascalCase(field.name);
  return enumsOf(field.conversion).flatMap((each): [Enum, string][] => {
    const suffix = each.name.slice(stem.length);
    return each.name.startsWith(stem) && /^\d*$/.test(suffix) ? [[each, suffix]] : [];
  });
}

/** The names that such enums had under their fields' former names. */
export function enumAliases(dictionary: Dictionary): Map<string, Enum> {
  const taken = new Set([...definitionNames(dictionary)].flatMap(typeNamesOf));
  const fields = [
    ...dictionary.structs.flatMap((struct) => struct.fields),
    ...dictionary.packets.flatMap((packet) => fieldsOf(packet)),
  ];
  const pairs = fields.flatMap((field) =>
    field.aliases.flatMap((alias) =>
      inlineEnums(field).map(([each, suffix]) => [field.owner + pascalCase(alias) + suffix, each] as const),
    ),
  );
  return new Map(pairs.filter(([name]) => !taken.has(name)));
}
