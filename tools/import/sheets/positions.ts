// The size and place of each row, from whichever columns a table has for them.

import { Fault } from "../findings.js";
import { parseSpan, parseWhole, refuse, wholeOf } from "./cells.js";
import type { Role, SheetOptions } from "./options.js";
import type { Cell, Line, Table } from "./tables.js";
import type { CellType } from "./types.js";

/** A row of a table of fields. */
export interface Entry {
  readonly line: Line;
  /** The rows below it with more of its states, or more pieces of its calibration. */
  readonly more: readonly Line[];
  readonly packet: string;
  readonly type: CellType | undefined;
}

/** Where a row lies. Bits count from the most significant, whatever the table does. */
export interface Position {
  /** Of one item. */
  readonly sizeBits: number | undefined;
  readonly start: number | undefined;
  /** The word that its bits are counted in, if the table names one. */
  readonly word?: { readonly start: number; readonly sizeBits: number };
}

function firstOf(cell: Cell | undefined): number | undefined {
  const value = cell && (parseSpan(cell.text)?.[0] ?? parseWhole(cell.text));
  return value === undefined ? undefined : Number(value);
}

/** How many rows start where the one before them ends, if sizes and positions have these units. */
function countAdjoining(
  table: Table,
  entries: readonly Entry[],
  sizeOf: (entry: Entry) => number,
  role: Role | undefined,
  unit: number,
): number {
  const startOf = ({ line }: Entry): number => {
    const bit = firstOf(table.cell(line, "bit"));
    const coarse = role && firstOf(table.cell(line, role));
    return coarse === undefined ? (bit ?? NaN) : coarse * unit + (bit ?? 0);
  };
  return entries.filter((entry, i) => i > 0 && startOf(entry) === startOf(entries[i - 1]!) + sizeOf(entries[i - 1]!))
    .length;
}

function ambiguous(table: Table, role: Role, meanings: string, choices: readonly Role[]): Fault {
  const at = table.place(table.columns(role)[0]!);
  const options = choices.map((choice) => `--column "${at.header}=${choice}"`).join(" or ");
  return new Fault(at, `nothing tells whether this column holds ${meanings}; give ${options}`);
}

/** Decides what columns such as "Size", "Offset" and "Bits" hold, by which reading makes the rows fit together. Gives a word's bits. */
export function inferColumns(table: Table, entries: readonly Entry[]): number {
  const texts = (role: Role): string[] => entries.flatMap(({ line }) => table.cell(line, role)?.text ?? []);
  if (table.has("bits") && !table.has("bit") && texts("bits").some((text) => parseSpan(text)))
    table.recast("bits", "bit");
  if (table.has("bytes") && !table.has("byte") && texts("bytes").some((text) => parseSpan(text)))
    table.recast("bytes", "byte");
  if (table.has("offset")) {
    const rising = entries.every(({ line, packet }, i) => {
      const value = firstOf(table.cell(line, "offset")) ?? -1;
      return (
        value >= 0 &&
        (i === 0 || packet !== entries[i - 1]!.packet || value >= firstOf(table.cell(entries[i - 1]!.line, "offset"))!)
      );
    });
    const varies = new Set(texts("offset")).size > 1;
    const isPlace =
      !table.has("byte", "word", "position") && (!table.has("lsb") || table.has("bias") || (rising && varies));
    if (!isPlace && !table.has("lsb")) throw ambiguous(table, "offset", "positions or a calibration", ["bit", "bias"]);
    table.recast("offset", isPlace ? "position" : "bias");
  }
  const loose = table.has("size") && !table.has("bits", "bytes");
  const role = (["byte", "word", "position"] as const).find((each) => table.has(each));
  const units = role === "position" ? [8, 1] : role === "word" ? [16, 32, 8, 64] : [8];
  const readings = (loose ? [1, 8] : [0]).flatMap((sizeUnit) => {
    const stated = ({ line }: Entry): number =>
      Number(parseWhole(table.cell(line, "size")?.text ?? "") ?? NaN) * sizeUnit;
    const sizeOf = (entry: Entry): number => {
      const [bits, bytes] = [table.cell(entry.line, "bits"), table.cell(entry.line, "bytes")].map(firstOf);
      const span = parseSpan(table.cell(entry.line, "bit")?.text ?? "");
      return loose
        ? stated(entry)
        : (bits ?? (bytes && bytes * 8) ?? (span && Math.abs(span[1] - span[0]) + 1) ?? entry.type?.sizeBits ?? 1);
    };
    const agreeing = entries.filter((entry) => {
      const { kind = "u", sizeBits } = entry.type ?? {};
      if (sizeBits !== undefined) return stated(entry) === sizeBits;
      // No number has more than 64 bits, and a float has 32 or 64.
      return kind === "f" ? [32, 64].includes(stated(entry)) : /^[ui]$/.test(kind) && stated(entry) <= 64;
    });
    return units.map((unit) => ({
      sizeUnit,
      unit,
      score: agreeing.length + countAdjoining(table, entries, sizeOf, role, unit),
    }));
  });
  const [best, ...others] = readings.sort((a, b) => b.score - a.score);
  const tied = others.filter(({ score }) => score === best!.score);
  if (tied.some(({ sizeUnit }) => sizeUnit !== best!.sizeUnit))
    throw ambiguous(table, "size", "bits or bytes", ["bits", "bytes"]);
  if (role === "position" && tied.length > 0 && texts("position").some((text) => parseWhole(text) !== 0n))
    throw ambiguous(table, "position", "bits or bytes", ["bit", "byte"]);
  if (loose) table.recast("size", best!.sizeUnit === 1 ? "bits" : "bytes");
  if (role === "position") table.recast("position", best!.unit === 1 ? "bit" : "byte");
  return role === "word" ? best!.unit : 8;
}

interface Stated {
  readonly sizeBits: number | undefined;
  /** In bits. */
  readonly base: number | undefined;
  /** The bits of the bytes that a range of them covers. */
  readonly baseBits: number | undefined;
  /** The lowest-numbered bit. */
  readonly bit: number | undefined;
  readonly bitCell: Cell | undefined;
}

function readStated(table: Table, { line, type }: Entry, wordBits: number, options: SheetOptions): Stated {
  const [bitsCell, bytesCell, bitCell] = (["bits", "bytes", "bit"] as const).map((role) => table.cell(line, role));
  const baseCell = table.cell(line, "byte") ?? table.cell(line, "word");
  const [span, baseSpan] = [bitCell, baseCell].map((cell) => cell && parseSpan(cell.text));
  if (span && span[0] > span[1] && options.bitNumbering === undefined)
    refuse(bitCell!, "counts down, so bit 0 may be the least significant; give --bit-numbering lsb0 or msb0");
  const base = baseCell && ((baseSpan?.[0] ?? wholeOf(baseCell)) - (options.countFrom ?? 0)) * wordBits;
  if (base !== undefined && base < 0)
    refuse(baseCell!, "comes before the first position, which --count-from says is 1");
  const baseBits = baseSpan && (baseSpan[1] - baseSpan[0] + 1) * wordBits;
  const given = bitsCell ? wholeOf(bitsCell) : bytesCell && wholeOf(bytesCell) * 8;
  const spanned = span && Math.abs(span[1] - span[0]) + 1;
  if (bitsCell && spanned !== undefined && spanned > 1 && spanned !== given)
    refuse(bitCell!, `is ${spanned} bits, but the row's size is ${given}; correct one`);
  // In a column of ranges, a lone number is one bit.
  const lone = bitCell && !span && !table.has("bits", "bytes") && type?.sizeBits === undefined ? 1 : undefined;
  const sizeBits =
    (bitsCell ? given : (spanned ?? given)) ?? lone ?? (type?.shape.length ? undefined : (type?.sizeBits ?? baseBits));
  const bit =
    bitCell &&
    (span ? Math.min(...span) : wholeOf(bitCell)) - (table.has("byte", "word") ? 0 : (options.countFrom ?? 0));
  if (bit !== undefined && bit < 0) refuse(bitCell!, "comes before the first position, which --count-from says is 1");
  return { sizeBits: sizeBits ?? type?.sizeBits, base, baseBits, bit, bitCell };
}

/** Whether a field's one stated bit is its highest, which shows in more rows meeting each other or bit 0 when read so. */
function namesHighestBits(rows: readonly Stated[]): boolean {
  if (rows.some(({ bit, sizeBits = 1, bitCell }) => bit! < sizeBits - 1 || (sizeBits > 1 && parseSpan(bitCell!.text))))
    return false;
  const meeting = (lowest: (row: Stated) => number): number => {
    const ends = new Set(rows.map((row) => `${row.base} ${lowest(row) + (row.sizeBits ?? 1)}`));
    return rows.filter((row) => lowest(row) === 0 || ends.has(`${row.base} ${lowest(row)}`)).length;
  };
  return meeting(({ bit, sizeBits = 1 }) => bit! - sizeBits + 1) > meeting(({ bit }) => bit!);
}

/** The positions of one packet's rows. `guard` reports a faulty cell and goes on. */
export function positionsOf(
  table: Table,
  entries: readonly Entry[],
  wordBits: number,
  options: SheetOptions,
  guard: <T>(read: () => T) => T | undefined,
): (Position | undefined)[] {
  let above: number | undefined;
  const rows = entries.map((entry) => {
    const row = guard(() => readStated(table, entry, wordBits, options));
    // The bit fields of one word often share a merged cell.
    above = row?.base ?? (row?.bit === undefined ? undefined : above);
    return row && { ...row, base: above };
  });
  // Some tables give the byte, and also the bit from the start of the packet.
  const both = rows.filter((row) => row?.base !== undefined && row.bit !== undefined && row.base > 0);
  const isAbsolute =
    both.length > 0 &&
    both.every((row) => row!.bit! >= row!.base! && row!.bit! < row!.base! + wordBits) &&
    both.some((row) => row!.base! > 8 || both.length > 1);
  const isBelow = (row: Stated | undefined, i: number): boolean =>
    row?.base !== undefined && row.base === rows[i - 1]?.base && row.bit! < rows[i - 1]!.bit!;
  const falling = options.bitNumbering === undefined && !isAbsolute ? rows.find(isBelow) : undefined;
  if (falling !== undefined)
    guard(() =>
      refuse(
        falling.bitCell!,
        "comes after a higher bit of its word, so bit 0 may be the least significant; give --bit-numbering lsb0 or msb0",
      ),
    );
  if (options.bitNumbering === "lsb0" && namesHighestBits(rows.filter((row) => row?.bit !== undefined) as Stated[]))
    for (const row of rows) if (row?.bit !== undefined) row.bit -= (row.sizeBits ?? 1) - 1;
  const reach = new Map<number | undefined, number>();
  for (const row of rows)
    if (row?.bit !== undefined)
      reach.set(row.base, Math.max(reach.get(row.base) ?? wordBits, row.baseBits ?? 0, row.bit + (row.sizeBits ?? 1)));

  return rows.map(
    (row, i) =>
      row &&
      guard((): Position => {
        const { sizeBits, base, bit, bitCell } = row;
        let position: Position = { sizeBits, start: base };
        if (bit !== undefined && (base === undefined || isAbsolute)) {
          if (options.bitNumbering === "lsb0")
            refuse(bitCell!, "counts from the least significant bit, so it needs the byte or word that it is in");
          position = { sizeBits, start: bit };
        } else if (bit !== undefined) {
          const word = { start: base!, sizeBits: row.baseBits ?? 2 ** Math.ceil(Math.log2(reach.get(base)!)) };
          const whole =
            bit === 0 && sizeBits === reach.get(base) && row.baseBits === undefined && sizeBits! % wordBits === 0;
          position = {
            sizeBits,
            word,
            start: base! + (options.bitNumbering === "lsb0" && !whole ? word.sizeBits - bit - (sizeBits ?? 1) : bit),
          };
        }
        for (const other of table.cells(entries[i]!.line, "bit").slice(1)) {
          const value = firstOf(other);
          if (value !== position.start && value !== bit && value !== position.start! % wordBits)
            refuse(other, `disagrees with the row's other columns, which give bit ${position.start}; correct one`);
        }
        return position;
      }),
  );
}
