// Packets as the rows of one table (RFC 4180). A struct's fields are columns; an array is JSON in one cell.

import { escapeInvisible } from "../../generator/naming.js";
import type { TimeScales } from "../../runtime/columns/builders.js";
import { plainText, renderJson, type Render } from "./json.js";
import type { Shape } from "./shapes.js";

function quoted(text: string): string {
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A spreadsheet would run text that starts like a formula, and a terminal would obey a control character. */
function textCell(text: string): string {
  const visible = text.split("\n").map(escapeInvisible).join("\n");
  return quoted(/^\s*[=+\-@]/.test(visible) ? `'${visible}` : visible);
}

function columnsOf(shapes: readonly Shape[], scales: TimeScales): [name: string, cell: Render][] {
  return shapes.flatMap((shape): [string, Render][] => {
    const member =
      (cell: Render): Render =>
      (object) => {
        const value = (object as Record<string, unknown>)[shape.name];
        return value === undefined ? "" : cell(value);
      };
    if (shape.depth === 0 && (shape.form === "struct" || shape.form === "packet")) {
      return columnsOf(shape.fields, scales).map(([name, cell]) => [`${shape.name}.${name}`, member(cell)]);
    }
    const text = shape.depth > 0 || shape.form === "json" ? renderJson(shape, scales) : plainText(shape, scales);
    // These have few values, each of which is escaped once.
    const cells = shape.form === "enum" || shape.name === "kind" ? new Map<string, string>() : undefined;
    const label = (value: string): string =>
      cells?.get(value) ?? cells?.set(value, textCell(value)).get(value) ?? textCell(value);
    const cell: Render = (value) =>
      typeof value === "string" ? label(value) : typeof value === "object" ? quoted(text(value)) : text(value);
    return [[shape.name, member(cell)]];
  });
}

export interface Table {
  readonly header: string;
  /** By kind. */
  readonly rows: ReadonlyMap<string, Render>;
}

/** A table with the columns of all the given kinds. `order` has the paths that the user asked for, if any. */
export function csvTable(
  kinds: ReadonlyMap<string, readonly Shape[]>,
  scales: TimeScales,
  order: readonly string[] = [],
): Table {
  const columns = new Map([...kinds].map(([kind, shapes]) => [kind, new Map(columnsOf(shapes, scales))]));
  const rank = (name: string): number => {
    const asked = order.findIndex((path) => name === path || name.startsWith(`${path}.`));
    return name === "kind" ? -2 : asked >= 0 ? asked : /^(padBits|extraBytes|floatBits)$/.test(name) ? 0 : -1;
  };
  const names = [...new Set([...columns.values()].flatMap((cells) => [...cells.keys()]))].sort(
    (a, b) => rank(a) - rank(b),
  );
  const rows = [...columns].map(([kind, cells]): [string, Render] => {
    const ordered = names.map((name) => cells.get(name));
    return [
      kind,
      (packet) => ordered.reduce((row, cell, i) => (i === 0 ? row : `${row},`) + (cell?.(packet) ?? ""), ""),
    ];
  });
  return { header: names.join(","), rows: new Map(rows) };
}
