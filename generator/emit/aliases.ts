// The former names of renamed fields, which stay as deprecated properties.

import type { GetAccessorDeclarationStructure, OptionalKind } from "ts-morph";
import { isStored } from "../model/fields.js";
import type { Field } from "../model/model.js";
import { dataLiteral, type Step } from "./code.js";
import type { Property } from "./properties.js";

function tableOf(fields: readonly Field[]): Map<string, string> {
  return new Map(fields.flatMap(({ name, aliases }) => aliases.map((alias) => [alias, name])));
}

/** A twin of each of `properties` for each of its field's aliases. */
export function aliasProperties(fields: readonly Field[], properties: readonly Property[]): Property[] {
  return [...tableOf(fields)].flatMap(([alias, name]) => {
    const property = properties.find((each) => each.name === name);
    return property ? { ...property, name: alias, docs: [`@deprecated Use {@link ${name}}.`] } : [];
  });
}

/** In a class they are getters, which cost nothing until they are read. */
export function aliasGetters(
  fields: readonly Field[],
  properties: readonly Property[],
): OptionalKind<GetAccessorDeclarationStructure>[] {
  const table = tableOf(fields);
  return aliasProperties(fields, properties).map(({ name, type, docs }) => ({
    name,
    returnType: type as string,
    docs: docs!,
    statements: `return this.${table.get(name)};`,
  }));
}

/** An object literal of `type`, with the aliases of `fields` added. */
export function readAliases(fields: readonly Field[], type: string, literal: string): string {
  const table = tableOf(fields);
  if (table.size === 0) return literal;
  const keys = [...table.keys()].map((alias) => `"${alias}"`).join(" | ");
  return `rt.withAliases<${type}, ${keys}>(${literal}, ${dataLiteral(Object.fromEntries(table))})`;
}

/** What lets a write function take values by their former names. */
export function writeAliases(fields: readonly Field[]): Step[] {
  const table = tableOf(fields.filter(isStored));
  return table.size === 0
    ? []
    : [{ code: `values = rt.fromAliases(values, ${dataLiteral(Object.fromEntries(table))});` }];
}
