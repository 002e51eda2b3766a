// Columns that differ only in case. They are found in the columns that a run writes, so that the warning follows
// `--fields` and `--raw`, and does not depend on whether the dictionary was compiled or came from the cache.

import { kindColumn, schemaOf, selectColumns, type ColumnSchema } from "../../runtime/columns/schema.js";
import type { Metadata } from "../../runtime/metadata.js";
import type { Plan } from "./plan.js";

const MAX_NAMED = 5;

function clashesIn(columns: readonly ColumnSchema[], prefix: string): string[] {
  const taken = new Map<string, string>();
  return columns.flatMap((column) => {
    const { name } = column;
    const first = taken.get(name.toLowerCase()) ?? name;
    taken.set(name.toLowerCase(), first);
    while (column.type === "list") column = column.item;
    const inner = column.type === "struct" ? clashesIn(column.fields, `${prefix}${name}.`) : [];
    return first === name ? inner : [`${prefix}${first} and ${prefix}${name}`, ...inner];
  });
}

/** A warning if a table of the plan has columns that a reader which ignores case would mix up. */
export function letterCaseWarnings(metadata: Metadata, { format, kinds, raw, fields, apart }: Plan): string[] {
  if (format === "jsonl") return [];
  const tables = kinds.map((kind) => {
    const all = schemaOf(metadata, kind, raw);
    return [kindColumn(kind), ...(fields === undefined ? all : selectColumns(all, fields))];
  });
  const written = format === "csv" && !apart ? [tables.flat()] : tables;
  const clashes = [...new Set(written.flatMap((columns) => clashesIn(columns, "")))];
  if (clashes.length === 0) return [];
  const more = clashes.length > MAX_NAMED ? `, and ${clashes.length - MAX_NAMED} more pairs,` : "";
  return [
    `decom: warning: the columns ${clashes.slice(0, MAX_NAMED).join(", ")}${more} differ only in case, so DuckDB and other readers that ignore case mix them up; rename one, or leave it out with --fields`,
  ];
}
