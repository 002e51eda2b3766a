// Whether a table has the CCSDS primary header, and where its positions count from.

import type { Findings } from "../findings.js";
import { PRIMARY_HEADER, PRIMARY_HEADER_BITS, spellsPrimaryHeader } from "../layout.js";
import { refuse } from "./cells.js";
import type { SheetOptions } from "./options.js";
import type { Entry, Position } from "./positions.js";
import type { Table } from "./tables.js";

export interface Placed {
  readonly entry: Entry;
  readonly position: Position;
}

/** Takes the primary header's rows off the front, and makes positions count from the start of the packet. */
export function splitHeader(
  table: Table,
  given: readonly Placed[],
  options: SheetOptions,
  findings: Findings,
): { header: Placed[]; body: Placed[] } {
  const { header, countFrom } = options;
  const isOrdered = given.every(({ position }) => position.start !== undefined);
  const rows = isOrdered ? given.toSorted((a, b) => a.position.start! - b.position.start!) : [...given];
  const at = table.rowPlace(rows[0]!.entry.line);
  const first = rows[0]!.position.start;
  const role = table.has("byte") ? "byte" : table.has("word") ? "word" : "bit";
  const firstCell = table.cell(rows[0]!.entry.line, role);
  if (countFrom === undefined && /^1(\D|$)/.test(firstCell?.text ?? "") && first! < PRIMARY_HEADER_BITS)
    refuse(firstCell!, "is the lowest position, so the table may count from 1; give --count-from 1 or 0");
  if (header === "none") return { header: [], body: rows };
  const widths = rows.map(({ position }) => position.sizeBits);
  if (!first && spellsPrimaryHeader(widths))
    return { header: rows.slice(0, PRIMARY_HEADER.length), body: rows.slice(PRIMARY_HEADER.length) };
  // The header may be cut up otherwise, or be one row. Its names then give it away.
  let [count, bits] = [0, 0];
  while (bits < PRIMARY_HEADER_BITS && count < rows.length) bits += widths[count++] ?? NaN;
  const names = rows.slice(0, count).map(({ entry }) => table.cell(entry.line, "name")?.text ?? "");
  const isNamed =
    names.some((name) => /ap_?id|primary.?h|pri.?hdr|ccsds|(packet|pkt|stream).?id/i.test(name)) &&
    (count === 1 || /len|size/i.test(names.at(-1)!));
  if (!first && bits === PRIMARY_HEADER_BITS && isNamed) {
    findings.warn(
      "assumed",
      at,
      `the first ${count === 1 ? "row is" : `${count} rows are`} taken as the CCSDS primary header`,
    );
    return { header: rows.slice(0, count), body: rows.slice(count) };
  }
  // In CCSDSPy's format, offsets always count from the start of the packet.
  const { isCcsdspy } = table;
  if (first === undefined || first >= PRIMARY_HEADER_BITS || isCcsdspy) {
    if (first === undefined && !isCcsdspy && header === undefined)
      findings.warn(
        "assumed",
        at,
        "these rows are taken to follow a CCSDS primary header; give --header none if they do not",
      );
    return { header: [], body: rows };
  }
  if (header === undefined)
    findings.warn(
      "assumed",
      at,
      "positions are taken to count from the end of a CCSDS primary header; give --header none if there is none",
    );
  const shift = ({ entry, position: { sizeBits, start, word } }: Placed): Placed => ({
    entry,
    position: {
      sizeBits,
      start: start === undefined ? undefined : start + PRIMARY_HEADER_BITS,
      ...(word && { word: { ...word, start: word.start + PRIMARY_HEADER_BITS } }),
    },
  });
  return { header: [], body: rows.map(shift) };
}
