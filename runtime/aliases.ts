// The former names of renamed fields.

/** For each former name, the present one. */
type Aliases<Alias extends string> = Readonly<Record<Alias, string>>;

/** Lets the former names be read. They are not enumerable, so a copy or a JSON text has each value once. */
export function withAliases<T, Alias extends keyof T & string>(values: Omit<T, Alias>, aliases: Aliases<Alias>): T {
  for (const alias in aliases) {
    Object.defineProperty(values, alias, { value: (values as Record<string, unknown>)[aliases[alias]] });
  }
  return values as T;
}

/** Moves values to their present names. A former name wins, as `{ ...packet, former: 1 }` means it to. */
export function fromAliases<T extends object>(values: T, aliases: Aliases<string>): T {
  let result = values;
  for (const alias in aliases) {
    const value = (values as Record<string, unknown>)[alias];
    if (value !== undefined && Object.prototype.propertyIsEnumerable.call(values, alias))
      result = { ...result, [aliases[alias]!]: value };
  }
  return result;
}
