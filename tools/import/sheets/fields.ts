// One packet's rows of a table, as fields.

import { quote } from "../../../generator/diagnostics.js";
import { isCalibrated, joinDocs, opaque, type Job, type Row } from "../draft.js";
import { Fault } from "../findings.js";
import { spares } from "../layout.js";
import { claimFieldName } from "../names.js";
import { parseWhole, refuse } from "./cells.js";
import { convert, type SideTables } from "./conversions.js";
import type { Entry, Position } from "./positions.js";
import type { Table } from "./tables.js";
import { byteOrderOf, type CellType } from "./types.js";

const SPARE_NAME = /^\(?(spares?|reserved|unused|not used|pad|padding|filler)\)?$/i;

/** A word whose bytes are sent in another order, and which holds bit fields. */
interface Word {
  readonly start: number;
  readonly digits: string;
  /** The row that has all of it. */
  name?: string | undefined;
}

export class Fields {
  readonly rows: Row[] = [];
  readonly #table: Table;
  readonly #sides: SideTables;
  readonly #job: Job;
  readonly #taken: Set<string>;
  /** The names of the fields so far, by the table's spelling. */
  readonly #names: Map<string, string>;
  #word: Word | undefined;
  /** The end of the row above. */
  #end: number | undefined;

  /** `names` has the fields of the header, which ends at `startBits`. */
  constructor(table: Table, names: ReadonlyMap<string, string>, startBits: number, sides: SideTables, job: Job) {
    this.#table = table;
    this.#names = new Map(names);
    this.#taken = new Set(names.values());
    this.#end = startBits;
    this.#sides = sides;
    this.#job = job;
  }

  #countsOf({ line, type }: Entry): (number | string)[] {
    const table = this.#table;
    const cell = table.cell(line, "count");
    const listed =
      cell?.text
        .split(/\s*[,×]\s*|(?<=[1-9]\d*)\s*x\s*(?=\d)/)
        .map((part) => Number(parseWhole(part) ?? NaN) || part) ?? [];
    const given = type?.shape.length ? type.shape : listed.join() === "1" ? [] : listed;
    const counts = given.map((count) => {
      if (typeof count === "number") return count;
      if (/^(rest|expand|\*)$/i.test(count)) return "rest";
      const name = this.#names.get(count);
      if (name === undefined)
        refuse(
          type?.shape.length ? table.cell(line, "type")! : cell!,
          `is counted by ${quote(count)}, which is not an earlier field`,
        );
      return this.rows.some((row) => row.name === name && isCalibrated(row)) ? `raw(${name})` : name;
    });
    const order = table.cell(line, "arrayOrder");
    if (counts.length < 2 || order?.text.toUpperCase() !== "F") return counts;
    this.#job.findings.warn("not-carried", order.at, "an array in Fortran order decodes with its dimensions reversed");
    return counts.reverse();
  }

  /** Gives a row its type, and says whether that is a number. */
  #setType(row: Row, entry: Entry, kind: CellType["kind"], sizeBits: number): boolean {
    const cell = this.#table.cell(entry.line, "type");
    const named = entry.type?.sizeBits;
    if (named !== undefined && (sizeBits > named || (kind === "f" && sizeBits !== named)) && kind !== "string")
      refuse(cell!, `has ${named} bits, but the row's size is ${sizeBits}; correct one`);
    if (kind === "f" || kind === "m1750a") {
      if (!(kind === "f" ? [32, 64] : [24, 32, 40, 48]).includes(sizeBits))
        refuse(cell!, `cannot have ${sizeBits} bits; correct the type or the size`);
      row.type = kind + sizeBits;
    } else if (kind === "string") {
      if (sizeBits % 8 !== 0) refuse(cell!, `cannot have ${sizeBits} bits; give whole bytes`);
      Object.assign(row, { type: "string", length: sizeBits / 8 });
    } else if (sizeBits > 64 || (kind === "bytes" && sizeBits > 8)) {
      if (kind === "u" || kind === "i")
        this.#job.findings.warn(
          "assumed",
          row.at,
          `${row.name} has ${sizeBits} bits, too many for a number, so it is left as sent`,
        );
      const { count, ...plain } = opaque(sizeBits);
      Object.assign(row, plain, count && { count: [...(row.count ?? []), ...count] });
    } else if (kind === "i" && sizeBits === 1) Object.assign(row, { type: "u1", lsb: -1 });
    else row.type = `${kind === "i" ? "i" : "u"}${sizeBits}`;
    // `char[8]` is one string, and `byte[8]` one blob.
    if ((kind === "string" || kind === "bytes") && sizeBits === 8 && row.count !== undefined)
      Object.assign(row, {
        type: kind,
        length: row.count.at(-1),
        count: row.count.length > 1 ? row.count.slice(0, -1) : undefined,
      });
    return row.length === undefined && sizeBits <= 64;
  }

  /** Finds the bits of a field that is part of a swapped word. Those of one byte stay together; others are worked out from the word. */
  #placeInWord(row: Row, { word: stated }: Position, order: string, start: number | undefined): void {
    const sizeBits = row.sizeBits!;
    const fail = (): never => {
      throw new Fault(
        row.at,
        `${row.name} is ${sizeBits} bits in the byte order ${order}, and nothing says which word they are part of; give its byte, and the order as digits such as 21`,
      );
    };
    if (start === undefined || row.count !== undefined || !/^[ui]/.test(row.type!)) return fail();
    const digits = order === "little" ? "87654321".slice(-(stated?.sizeBits ?? 8) / 8) : order;
    const holds = (word: Word | undefined): boolean =>
      word?.digits === digits && start >= word.start && start + sizeBits <= word.start + digits.length * 8;
    if (!holds(this.#word)) this.#word = { start: stated?.start ?? start - (start % 8), digits };
    const word = this.#word!;
    if (!holds(word)) fail();
    const offset = start - word.start;
    if ((offset % 8) + sizeBits <= 8) {
      row.start = word.start + digits.indexOf(String((offset >> 3) + 1)) * 8 + (offset % 8);
      return;
    }
    const wordBits = digits.length * 8;
    if (word.name === undefined) {
      word.name = claimFieldName(`${row.name}_word`, this.#taken).name;
      this.rows.push({
        at: row.at,
        name: word.name,
        type: `u${wordBits}`,
        sizeBits: wordBits,
        start: word.start,
        byteOrder: digits,
      });
    }
    const bits = `raw(${word.name}) >> ${wordBits - offset - sizeBits} & ${(1n << BigInt(sizeBits)) - 1n}`;
    const sign = 1n << BigInt(sizeBits - 1);
    Object.assign(row, {
      derived: row.type!.startsWith("i") ? `xor(${bits}, ${sign}) - ${sign}` : bits,
      type: undefined,
      sizeBits: 0,
      start: undefined,
    });
  }

  #setOrder(row: Row, entry: Entry, position: Position, sizeBits: number, start: number | undefined): void {
    const cell = this.#table.cell(entry.line, "byteOrder");
    const order = cell === undefined ? (entry.type?.byteOrder ?? "big") : byteOrderOf(cell);
    if (order === "big" || "12345678".startsWith(order)) return;
    const isLittle = order === "little" || "87654321".endsWith(order);
    const isWhole =
      order === "little"
        ? sizeBits % 8 === 0 && (start ?? 0) % 8 === 0 && (sizeBits > 8 || position.word === undefined)
        : sizeBits === order.length * 8;
    if (!isWhole) return this.#placeInWord(row, position, order, start);
    // Most orders read the same either way, but a rotation does not.
    if (!isLittle && [...order].some((digit, i) => order[Number(digit) - 1] !== String(i + 1)))
      this.#job.findings.warn(
        "assumed",
        row.at,
        `in the byte order ${order}, each digit is taken as the rank of a byte as sent`,
      );
    if (sizeBits > 8) row.byteOrder = isLittle ? "little" : order;
    if (start !== undefined && row.count === undefined)
      this.#word = { start, digits: isLittle ? "87654321".slice(-sizeBits / 8) : order, name: row.name };
  }

  add(entry: Entry, position: Position): void {
    const table = this.#table;
    const { line, type, packet } = entry;
    const at = table.rowPlace(line);
    const original = table.cell(line, "name")?.text;
    const kind = type?.kind ?? "u";
    const counts = this.#countsOf(entry);
    const items = counts.reduce<number>((product, count) => product * Number(count), 1);
    let sizeBits =
      position.sizeBits ?? (kind === "f" ? 32 : kind === "bool" ? 1 : /^(string|bytes)$/.test(kind) ? 8 : 0);
    if (sizeBits === 0 || (position.sizeBits === undefined && kind === "bool" && !table.has("bit")))
      throw new Fault(
        table.place(
          table.columns("bits")[0] ?? table.columns("bytes")[0] ?? table.columns("type")[0] ?? 0,
          line.number,
        ),
        "this row has no size; give one, or a type such as uint16",
      );
    const typeText = table.cell(line, "type")?.text ?? "";
    if (
      items === sizeBits &&
      typeText.includes("(") &&
      type?.sizeBits === undefined &&
      /^[uif]$/.test(kind) &&
      !table.isCcsdspy
    )
      refuse(
        table.cell(line, "type")!,
        `may be a width or an array; write it with no brackets, or with [${items}] for an array`,
      );
    // A size beside a type that has its own is that of the whole array.
    if (items > 1 && sizeBits === (type?.sizeBits ?? (/^char/i.test(typeText) ? 8 : NaN)) * items) sizeBits /= items;
    const start = position.start ?? this.#end;
    const totalBits = Number.isNaN(items) ? undefined : sizeBits * items;
    this.#end = start === undefined || totalBits === undefined ? undefined : start + totalBits;
    const doc = joinDocs(...table.cells(line, "doc").map(({ text }) => text));
    const isSpare = original === undefined ? kind === "spare" || SPARE_NAME.test(doc ?? "") : SPARE_NAME.test(original);
    if (isSpare && totalBits !== undefined) {
      // In a swapped word, the bits that no field has are found as gaps.
      const order = table.cell(line, "byteOrder");
      if (
        start !== undefined &&
        totalBits % 8 !== 0 &&
        /little|21|32|43/.test(order ? byteOrderOf(order) : (type?.byteOrder ?? ""))
      )
        return;
      this.rows.push(...spares(totalBits, at).map((row, i) => ({ ...row, start: i === 0 ? start : undefined, doc })));
      return;
    }
    if (original === undefined)
      throw new Fault(
        table.place(table.columns("name")[0]!, line.number),
        "this row has no name; give one, or the type spare",
      );

    const row: Row = {
      at,
      ...claimFieldName(original, this.#taken),
      start,
      sizeBits,
      count: counts.length > 0 ? counts : undefined,
      doc,
    };
    this.#names.set(original, row.name!);
    const isNumber = this.#setType(row, entry, kind, sizeBits);
    row.sizeBits = totalBits;
    let derived: Row[] = [];
    if (isNumber) {
      this.#setOrder(row, entry, position, sizeBits, start);
      row.unit = table.cell(line, "unit")?.text;
      derived = convert(
        { row, sizeBits, packet, taken: this.#taken },
        [...[line, ...entry.more].map((each) => ({ table, line: each })), ...this.#sides.find(packet, original)],
        this.#sides,
        this.#job,
      );
      if (
        kind === "bool" &&
        row.type === "u1" &&
        (row.enum ?? row.unit ?? row.limits ?? row.lsb ?? row.bias) === undefined
      )
        row.type = "bool";
    }
    this.rows.push(row, ...derived);
  }
}
