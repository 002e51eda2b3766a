// CSV, TSV and xlsx files as tables whose columns have a meaning.

import { parse as parsePath } from "node:path";
import { CsvError, parse } from "csv-parse/sync";
import { decodeText } from "../../../generator/source/decode-text.js";
import { Fault, type Place } from "../findings.js";
import { SPELLINGS, type Role, type SheetOptions } from "./options.js";
import { soundWorkbook } from "./workbook-archive.js";

export interface Cell {
  /** Trimmed, and never empty. */
  readonly text: string;
  readonly at: Place;
  readonly table: Table;
}

export interface Line {
  readonly number: number;
  readonly cells: readonly string[];
}

const MAX_TITLE_ROWS = 50;
/** A workbook stores a text once however many cells have it, so its size does not bound their sum. */
const MAX_WORKBOOK_TEXT = 2 ** 26;

const ROLES: ReadonlyMap<string, readonly [Role, rank: number]> = new Map(
  Object.entries(SPELLINGS).flatMap(([role, words]) =>
    words.split(" ").map((word, rank) => [word, [role as Role, rank]] as const),
  ),
);

/** Text without its case, spaces and marks. */
export function fold(text: string): string {
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function roleOf(header: string, { columns }: SheetOptions): readonly [Role, rank: number] | undefined {
  const chosen = [...(columns ?? [])].find(([name]) => fold(name) === fold(header) && header !== "");
  if (chosen !== undefined) return [chosen[1], -1];
  // A remark may follow the name, on a second line or in brackets.
  const forms = [header, header.split("\n")[0]!, header.replace(/\s*[([].*/s, "")];
  return forms.map((form) => ROLES.get(fold(form))).find(Boolean);
}

/** The line that is most like a header, and how many kinds of column it names. */
function findHeader(lines: readonly Line[], options: SheetOptions): { index: number; score: number } {
  const scores = lines.slice(0, MAX_TITLE_ROWS).map(({ cells }) => {
    const roles = new Set(cells.map((cell) => roleOf(cell, options)?.[0]));
    return [...roles].filter((role) => role !== undefined && role !== "ignore").length;
  });
  const score = Math.max(0, ...scores);
  // One known word can be chance, as a field called "length" is.
  return score < 2 ? { index: 0, score: 0 } : { index: scores.indexOf(score), score };
}

export class Table {
  readonly at: Place;
  /** The sheet's name, or the file's. */
  readonly name: string;
  readonly headers: readonly string[];
  /** The text of the rows above the header. */
  readonly title: string;
  readonly lines: readonly Line[];
  /** Whether `1,234` is a fraction. Undefined where nothing in the table tells. */
  readonly decimalComma: boolean | undefined;
  readonly #columns = new Map<Role, number[]>();
  readonly #read = new Set<number>();

  constructor(
    source: Pick<Place, "file" | "sheet">,
    given: readonly Line[],
    options: SheetOptions,
    semicolons = false,
  ) {
    const lines = given.filter(({ cells }) => cells.some(Boolean));
    const { index } = findHeader(lines, options);
    this.at = { ...source, line: lines[index]?.number ?? 1 };
    this.name = source.sheet ?? parsePath(source.file).name;
    this.headers = lines[index]?.cells ?? [];
    this.title = lines
      .slice(0, index)
      .flatMap(({ cells }) => cells.filter(Boolean))
      .join(" ");
    // A long table may repeat its header on each page.
    this.lines = lines
      .slice(index + 1)
      .filter(({ cells }) => this.headers.some((header, i) => header !== (cells[i] ?? "")));
    const has = (pattern: RegExp): boolean => this.lines.some(({ cells }) => cells.some((cell) => pattern.test(cell)));
    const [comma, point] = [",", "\\."].map((mark) =>
      has(new RegExp(`^[-+]?(0${mark}\\d+|\\d+${mark}(\\d\\d?|\\d{4,}))(e[-+]?\\d+)?$`, "i")),
    );
    this.decimalComma = source.sheet === undefined && (comma || (semicolons && !point)) ? true : undefined;
    const roles = this.headers.flatMap((header, column) => {
      const found = roleOf(header, options);
      return found === undefined ? [] : [{ column, role: found[0], rank: found[1] }];
    });
    for (const { role, column } of roles.sort((a, b) => a.rank - b.rank))
      this.#columns.set(role, [...this.columns(role), column]);
    for (const column of this.columns("ignore")) this.#read.add(column);
  }

  /** The likeliest first. */
  columns(role: Role): readonly number[] {
    return this.#columns.get(role) ?? [];
  }

  /** Whether it has the columns of CCSDSPy's format, whose conventions then hold. */
  get isCcsdspy(): boolean {
    return ["name", "datatype", "bitlength"].every((each) => this.headers.some((text) => fold(text) === each));
  }

  has(...roles: readonly Role[]): boolean {
    return roles.some((role) => this.columns(role).length > 0);
  }

  /** Gives the likeliest column of one role another, once its cells have shown what it is. */
  recast(from: Role, to: Role): void {
    const [column, ...others] = this.columns(from);
    if (column === undefined) return;
    this.#columns.set(from, others);
    this.#columns.set(to, [...this.columns(to), column]);
  }

  rowPlace({ number }: Line): Place {
    return { ...this.at, line: number };
  }

  place(column: number, line: number = this.at.line): Place {
    return { ...this.at, line, column: column + 1, header: (this.headers[column] ?? "").replace(/\s+/g, " ") };
  }

  cellAt(line: Line, column: number | undefined): Cell | undefined {
    if (column === undefined) return undefined;
    this.#read.add(column);
    const text = line.cells[column] ?? "";
    return /^([-–—]*|n\/a)$/i.test(text) ? undefined : { text, at: this.place(column, line.number), table: this };
  }

  cell(line: Line, role: Role): Cell | undefined {
    return this.cellAt(line, this.columns(role)[0]);
  }

  /** Those of every column with the role. */
  cells(line: Line, role: Role): Cell[] {
    return this.columns(role).flatMap((column) => this.cellAt(line, column) ?? []);
  }

  /** The columns that hold something and were never read. */
  get unread(): Place[] {
    const width = this.lines.reduce((most, { cells }) => Math.max(most, cells.length), 0);
    return Array.from({ length: width }, (_, column) => column)
      .filter((column) => !this.#read.has(column) && this.lines.some(({ cells }) => cells[column]))
      .map((column) => this.place(column));
  }
}

function clean(text: string): string {
  return text
    .replace(/[\0\u200b\ufeff]/g, "")
    .replaceAll("\u00a0", " ")
    .trim()
    .normalize();
}

function readDelimited(file: string, bytes: Uint8Array, options: SheetOptions): Table {
  const whole = decodeText(bytes);
  if (whole.trim() === "") throw new Fault({ file, line: 1 }, "the file is empty");
  if (/^.*\0/.test(whole)) throw new Fault({ file, line: 1 }, "this is not XTCE, CSV, TSV or xlsx");
  const stated = /^"?sep=(.)"?\n/i.exec(whole);
  const split = (delimiter: string, to?: number): Line[] => {
    const settings = {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      to: to ?? -1,
    };
    // A spreadsheet shows a record as one row, however many lines its cells have.
    return parse(whole.slice(stated?.[0].length), settings).map((cells, i) => ({
      number: i + 1,
      cells: cells.map(clean),
    }));
  };
  const score = (delimiter: string): number => {
    try {
      return findHeader(split(delimiter, MAX_TITLE_ROWS), options).score;
    } catch {
      // A fault further down must not hide the header, or it would be reported as something else.
      return findHeader([{ number: 1, cells: whole.split("\n", 1)[0]!.split(delimiter) }], options).score;
    }
  };
  const delimiter =
    stated?.[1] ?? [",", ";", "\t", "|"].map((each) => [each, score(each)] as const).sort((a, b) => b[1] - a[1])[0]![0];
  try {
    return new Table({ file }, split(delimiter), options, delimiter === ";");
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Fault({ file, line: Number(error["records"] ?? 0) + 1 }, `this is not valid CSV: ${error.message}`);
  }
}

async function readWorkbook(file: string, bytes: Uint8Array, options: SheetOptions): Promise<Table[]> {
  const { default: read } = await import("read-excel-file/node");
  const readWithinLimits = async (): ReturnType<typeof read<number>> => await read(Buffer.from(soundWorkbook(bytes)));
  const sheets = await readWithinLimits().catch((error: unknown) => {
    throw new Fault(
      { file, line: 1 },
      `this is not an xlsx workbook that can be read (${error instanceof Error ? error.message : String(error)})`,
    );
  });
  let length = 0;
  for (const { data } of sheets) for (const cell of data.flat()) if (typeof cell === "string") length += cell.length;
  if (length > MAX_WORKBOOK_TEXT) {
    const limit = `the limit of ${MAX_WORKBOOK_TEXT} characters`;
    throw new Fault({ file, line: 1 }, `the text of this workbook's cells passes ${limit}; import it in parts`);
  }
  const show = (value: unknown): string =>
    value instanceof Date
      ? `the date ${value.toJSON()?.slice(0, 10)}`
      : clean(String((value as string | number | boolean | null) ?? ""));
  return sheets.map(
    ({ sheet, data }) =>
      new Table(
        { file, sheet },
        data.map((cells, i) => ({ number: i + 1, cells: cells.map(show) })),
        options,
      ),
  );
}

export async function readTables(file: string, bytes: Uint8Array, options: SheetOptions): Promise<Table[]> {
  const magic = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (magic === "d0cf11e0")
    throw new Fault(
      { file, line: 1 },
      "this is an old or encrypted Excel file; save it as xlsx with no password, or as CSV",
    );
  return magic === "504b0304" ? readWorkbook(file, bytes, options) : [readDelimited(file, bytes, options)];
}
