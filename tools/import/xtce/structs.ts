// Structs and times, each written once however often it is used.

import type { Definition, Row } from "../draft.js";
import { claimTypeName } from "../names.js";
import type { Scope, XtceJob } from "./scope.js";
import { docOf } from "./systems.js";
import type { Element } from "./xml.js";

/** The name of the definition that `source` has become. One source gives several where it reads differently in each place. */
export function share(
  section: "structs" | "times",
  source: Element,
  content: Omit<Definition, "name">,
  job: XtceJob,
): string {
  const original = source.required("name");
  const key = JSON.stringify([original, content], (name, value: unknown) =>
    name === "at"
      ? undefined
      : typeof value === "bigint"
        ? String(value)
        : value instanceof Map
          ? [...(value as Map<string, unknown>)]
          : value,
  );
  if (!job.shared.has(key)) {
    const definition = { ...content, ...claimTypeName(original, job.typeNames), doc: docOf(source) };
    job.shared.set(key, definition);
    job.draft[section].push(definition);
  }
  return job.shared.get(key)!.name;
}

/** The keys of a row whose type is a struct of `fields`, which were read in `inner`. */
export function structOf(
  source: Element,
  fields: Row[],
  sizeBits: number | undefined,
  inner: Scope,
): Pick<Row, "type" | "with" | "sizeBits"> {
  const given = inner.arguments.size === 0 ? undefined : inner.arguments;
  const content = { at: source.at, fields, parameters: given && [...given.keys()] };
  return { type: share("structs", source, content, inner.job), with: given, sizeBits };
}

/** Makes a row an array, or an array of what it already is. */
export function repeatRow(row: Row, counts: readonly (number | string)[]): void {
  row.count = [...counts, ...(row.count ?? [])];
  row.sizeBits = counts.reduce<number | undefined>(
    (bits, count) => (bits === undefined || typeof count === "string" ? undefined : bits * count),
    row.sizeBits,
  );
}
