// A small xlsx file can unpack to gigabytes, or place one cell so far out that its sheet has billions. The library that
// reads it also trusts stated sizes, checks no CRC, and never answers for some damage. So it gets a sound copy.

import { Unzip, UnzipInflate, zipSync } from "fflate";
import { Crc } from "../../../runtime/checksums.js";

const MAX_UNPACKED_SIZE = 2 ** 27;
const MAX_CELLS = 10_000_000;
/** Deflate gains at most about a thousand to one, so this bounds what one step can unpack. */
const STEP_SIZE = 2 ** 13;
const REFERENCE = /<(?:\w+:)?(?:c|row)\s[^<>]{0,200}?(?<=\s)r=["']([A-Z]*)(\d+)/g;

const CRC32 = new Crc({ width: 32, polynomial: 0x04c11db7, init: 0xffffffff, reflected: true, xorOut: 0xffffffff });
/** How an entry of a zip file's central directory starts, and where it has its CRC. */
const ENTRY = "PK\x01\x02";
const CRC_OFFSET = 16;

function statedCrcs({ buffer, byteOffset, length }: Uint8Array): Set<number> {
  const bytes = Buffer.from(buffer, byteOffset, length);
  const crcs = new Set<number>();
  for (let at = bytes.indexOf(ENTRY); at >= 0 && at + CRC_OFFSET + 4 <= length; at = bytes.indexOf(ENTRY, at + 1))
    crcs.add(bytes.readUint32LE(at + CRC_OFFSET));
  return crcs;
}

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);
}

interface Part {
  readonly name: string;
  readonly pieces: Uint8Array[];
  rows: number;
  columns: number;
}

/** The sizes that a zip file states are not trusted. */
function unpack(bytes: Uint8Array): Part[] {
  const sheets: Part[] = [];
  let unpacked = 0;
  const unzip = new Unzip((file) => {
    const sheet: Part = { name: file.name, pieces: [], rows: 0, columns: 1 };
    let tail = "";
    sheets.push(sheet);
    file.ondata = (error, piece) => {
      if (error !== null) throw error;
      unpacked += piece.length;
      sheet.pieces.push(piece);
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
    throw new Error(
      `it unpacks to more than the limit of ${MAX_UNPACKED_SIZE / 2 ** 20} MiB; save the sheets that you need as CSV`,
    );
  if (sheets.reduce((cells, { rows, columns }) => cells + rows * columns, 0) <= MAX_CELLS) return sheets;
  const { name, rows, columns } = sheets.reduce((a, b) => (a.rows * a.columns >= b.rows * b.columns ? a : b));
  throw new Error(
    `its sheets span more than the limit of ${MAX_CELLS} cells (${name} has ${rows} rows of ${columns}); delete the empty rows and columns`,
  );
}

/** The same workbook, packed anew. It throws the reason if that is damaged or too large. */
export function soundWorkbook(bytes: Uint8Array): Uint8Array {
  const crcs = statedCrcs(bytes);
  const files = unpack(bytes).map(({ name, pieces }) => {
    const data = Buffer.concat(pieces);
    if (!crcs.has(CRC32.compute(new DataView(data.buffer, data.byteOffset, data.length), 0, data.length)))
      throw new Error(
        `its part ${JSON.stringify(name)} does not have its stated CRC; the file is damaged or cut short`,
      );
    return [name, data] as const;
  });
  return zipSync(Object.fromEntries(files), { level: 0 });
}
