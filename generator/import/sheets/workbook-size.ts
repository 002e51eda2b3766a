// A small xlsx file can unpack to gigabytes, or place one cell so far out that its sheet has billions.

import { Unzip, UnzipInflate } from "fflate";

const MAX_UNPACKED_SIZE = 2 ** 27;
const MAX_CELLS = 10_000_000;
/** Deflate gains at most about a thousand to one, so this bounds what one step can unpack. */
const STEP_SIZE = 2 ** 13;
const REFERENCE = /<(?:\w+:)?(?:c|row)\s[^<>]{0,200}?(?<=\s)r=["']([A-Z]*)(\d+)/g;

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}

/** Why a workbook is too large to read. The sizes that a zip file states are not trusted. */
export function workbookExcess(bytes: Uint8Array): string | undefined {
  const sheets: { name: string; rows: number; columns: number }[] = [];
  let unpacked = 0;
  const unzip = new Unzip((file) => {
    const sheet = { name: file.name, rows: 0, columns: 1 };
    let tail = "";
    sheets.push(sheet);
    file.ondata = (error, piece) => {
      if (error !== null) throw error;
      unpacked += piece.length;
      const text = tail + Buffer.from(piece).toString("latin1");
      for (const [, letters = "", row] of text.matchAll(REFERENCE)) {
        sheet.rows = Math.max(sheet.rows, Number(row));
        sheet.columns = Math.max(sheet.columns, columnNumber(letters));
      }
      tail = text.slice(-256);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length && unpacked <= MAX_UNPACKED_SIZE; at += STEP_SIZE) {
    unzip.push(bytes.subarray(at, at + STEP_SIZE), at + STEP_SIZE >= bytes.length);
  }
  if (unpacked > MAX_UNPACKED_SIZE)
    return `it unpacks to more than the limit of ${MAX_UNPACKED_SIZE / 2 ** 20} MiB; save the sheets that you need as CSV`;
  if (sheets.reduce((cells, { rows, columns }) => cells + rows * columns, 0) <= MAX_CELLS) return undefined;
  const { name, rows, columns } = sheets.reduce((a, b) => (a.rows * a.columns >= b.rows * b.columns ? a : b));
  return `its sheets span more than the limit of ${MAX_CELLS} cells (${name} has ${rows} rows of ${columns}); delete the empty rows and columns`;
}
