import { compareText } from "../../generator/diagnostics.js";

// What an import has to say, placed in the file that was imported.

/** A place in an XML file, or a row or cell of a sheet. Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  /** The sheet of a workbook. */
  readonly sheet?: string | undefined;
  /** The line, or the row of a sheet. */
  readonly line: number;
  readonly column?: number | undefined;
  /** The text at the top of a cell's column. */
  readonly header?: string | undefined;
}

/** Stable codes. docs/import.md explains each. */
export type FindingCode = "assumed" | "bad-cell" | "bad-file" | "left-out" | "mismatch" | "not-carried";

export interface Finding extends Place {
  readonly code: FindingCode;
  readonly severity: "error" | "warning";
  readonly message: string;
  /** The other places of which the same is true. */
  readonly also: Place[];
}

/** Something in a source that cannot be read, or that a dictionary cannot hold. */
export class Fault extends Error {
  readonly at: Place;

  constructor(at: Place, message: string) {
    super(message);
    this.at = at;
  }
}

/** The result of `run`, or that of `recover` after a {@link Fault}. */
export function attempt<T>(run: () => T, recover: (fault: Fault) => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof Fault) return recover(error);
    throw error;
  }
}

export class Findings {
  readonly #byMessage = new Map<string, Finding>();
  readonly #seen = new Set<string>();
  hasErrors = false;

  /** An error means that no dictionary is written. */
  error(code: FindingCode, at: Place, message: string): undefined {
    this.hasErrors = true;
    return this.#add(code, "error", at, message);
  }

  warn(code: FindingCode, at: Place, message: string): undefined {
    return this.#add(code, "warning", at, message);
  }

  #add(code: FindingCode, severity: Finding["severity"], at: Place, message: string): undefined {
    // A type that many parameters share is read for each of them.
    const key = `${showPlace(at)} ${message}`;
    if (this.#seen.has(key)) return;
    this.#seen.add(key);
    const first = this.#byMessage.get(message);
    if (first === undefined) this.#byMessage.set(message, { code, severity, ...at, message, also: [] });
    else first.also.push(at);
  }

  /** In order of file, sheet and line. */
  get all(): Finding[] {
    const source = ({ file, sheet = "" }: Place): string => `${file}\n${sheet}`;
    return [...this.#byMessage.values()].sort((a, b) => compareText(source(a), source(b)) || a.line - b.line);
  }
}

function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + ((column - 1) % 26));
  return column > 26 ? columnLetters(Math.floor((column - 1) / 26)) + letter : letter;
}

function showPlace({ file, sheet, line, column, header }: Place): string {
  if (sheet === undefined && header === undefined) return `${file}:${line}${column === undefined ? "" : `:${column}`}`;
  const cell = column === undefined ? "" : `, column ${columnLetters(column)} (${header})`;
  return `${file}: ${sheet === undefined ? "" : `sheet ${JSON.stringify(sheet)}, `}row ${line}${cell}`;
}

const LISTED_PLACES = 3;

export function formatFinding(finding: Finding): string[] {
  const { severity, code, message, also } = finding;
  const more = also.length - LISTED_PLACES;
  return [
    `${showPlace(finding)}: ${severity} ${code}: ${message}`,
    ...also.slice(0, LISTED_PLACES).map((at) => `${showPlace(at)}: note: here too`),
    ...(more > 0 ? [`  and in ${more} more; --json lists every place`] : []),
  ];
}
