import type { TimeScales } from "../../runtime/columns/builders.js";
import type { Columns } from "../../runtime/columns/column.js";
import type { ColumnSchema } from "../../runtime/columns/schema.js";
import type { Output } from "../outputs/output.js";
import type { TimeFilter } from "./filters.js";

export const FORMATS = ["jsonl", "csv", "arrow", "parquet"] as const;
export type Format = (typeof FORMATS)[number];

const OTHER_ENDINGS = new Map<string, Format>([
  ["feather", "arrow"],
  ["ipc", "arrow"],
  ["pq", "parquet"],
]);

export function formatNamedBy(path: string): Format {
  const ending = /\.(\w+)$/.exec(path)?.[1]!.toLowerCase() ?? "";
  return FORMATS.find((format) => format === ending) ?? OTHER_ENDINGS.get(ending) ?? "jsonl";
}

/** Whether a format is binary, and has a table for each kind. */
export function isColumnar(format: Format): boolean {
  return format === "arrow" || format === "parquet";
}

/** All that decides what becomes of a packet. It is plain data, so it can go to another thread. */
export interface Plan {
  /** The URL of the folder with the dictionary's code. */
  readonly code: string;
  readonly raw: boolean;
  readonly format: Format;
  readonly kinds: readonly string[];
  readonly fields: readonly string[] | undefined;
  readonly timeScales: TimeScales;
  readonly timeFilter: TimeFilter | undefined;
  /** Whether each kind has an output of its own. */
  readonly apart: boolean;
}

/** Some packets of one output, as far as a thread can take them alone. */
export interface Piece<Data = unknown> {
  readonly kind: string;
  readonly length: number;
  readonly data: Data;
  /** Memory that only `data` uses, which can move between threads without a copy. */
  readonly owned?: ArrayBuffer | undefined;
}

/** Puts the pieces of one output together, in order. */
export interface Assembler<Data = unknown> {
  add(data: Data, length: number): void;
  finish(): void;
}

/** What is known of a table before its first row. */
export interface Heading {
  readonly schema: readonly ColumnSchema[];
  readonly metadata: ReadonlyMap<string, string>;
}

/** A format that is written from columns. */
export interface TableFormat<Data = unknown> {
  /** Whether what `encode` gives still points into the columns. */
  readonly keepsColumns: boolean;
  encode(schema: readonly ColumnSchema[], columns: Columns, length: number): Data;
  ownedBy?(data: Data): ArrayBuffer;
  open(heading: Heading, output: Output): Assembler<Data>;
}
