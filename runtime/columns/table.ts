import type { Metadata } from "../metadata.js";
import type { PacketType, StreamType } from "../packet-type.js";
import { Reader } from "../reader.js";
import { withdraw } from "../simd/stage.js";
import {
  StructBuilder,
  type Builder,
  type EnumBuilder,
  type ListBuilder,
  type NumberBuilder,
  type TimeBuilder,
  type Setting,
} from "./builders.js";
import type { Columns, NumberArray } from "./column.js";
import { openRow, PLACE_SIZE, type Rows } from "./rows.js";
import type { ColumnSchema } from "./schema.js";
import { Scalars } from "./scalars.js";
import { Span } from "./span.js";
import { fillWords, type Words } from "./words.js";

/** The generated code that puts one kind of packet into columns. */
export interface ColumnType {
  readonly type: PacketType;
  /** Fails as reading the packet would, and leaves the same extra bytes. */
  readonly check: (r: Reader) => void;
  /** Whether `check` looks at the packet's size alone. */
  readonly bySize?: boolean;
  readonly fill: (table: Table) => void;
}

/** What a column decoder needs to know of a dictionary. */
export interface ColumnTypes {
  readonly stream: StreamType;
  readonly metadata: Metadata;
  readonly kinds: readonly ColumnType[];
}

/** The columns of some rows, as generated code fills them. Each getter gives undefined for a column that is not wanted. */
export class Table {
  readonly length: number;
  readonly places: Int32Array;
  readonly reader: Reader;
  readonly #rows: Rows;
  readonly #root: StructBuilder;
  readonly #span: Span;
  readonly #scalars = new Scalars();
  readonly #words: Words[] = [];
  readonly #labellings: (() => void)[] = [];

  constructor(rows: Rows, schema: readonly ColumnSchema[], setting: Setting) {
    this.length = rows.length;
    this.places = rows.places;
    this.reader = readerOf(rows);
    this.#rows = rows;
    this.#span = new Span(rows, this.reader.view);
    this.#root = new StructBuilder(schema, false, rows.length, setting);
  }

  open(row: number): Reader {
    this.#span.reach(row);
    return openRow(this.reader, this.#rows, row);
  }

  /** A column that takes its values one by one. */
  builder(path: string): Builder | undefined {
    if (!path.includes(".")) return this.#root.fields.get(path);
    let builder: Builder | undefined = this.#root;
    for (const name of path.split(".")) builder = (builder as StructBuilder | undefined)?.fields.get(name);
    return builder;
  }

  #whole(path: string): Builder | undefined {
    const builder = this.builder(path);
    if (builder !== undefined) builder.length = this.length;
    return builder;
  }

  numbers(path: string): NumberArray | undefined {
    return (this.#whole(path) as NumberBuilder | undefined)?.values as NumberArray | undefined;
  }

  times(path: string): TimeBuilder | undefined {
    return this.#whole(path) as TimeBuilder | undefined;
  }

  /** Fills the column of extra bytes, for a kind whose fields and trailer have a fixed number of bits. */
  extraBytes(fieldBits: number, trailerBits: number): void {
    const builder = this.builder("extraBytes");
    if (builder === undefined) return;
    const { length, places } = this;
    const bits = fieldBits + trailerBits;
    // No packet is shorter than its fields, so the size of them all can show that none is longer.
    let row = this.#rows.bytes.length <= length * Math.ceil(bits / 8) ? length : 0;
    while (row < length && (places[row * PLACE_SIZE + 2]! - places[row * PLACE_SIZE + 1]!) * 8 < bits + 8) row++;
    for (builder.length = row; row < length; row++) {
      const r = this.open(row);
      r.bit += fieldBits;
      r.limit -= trailerBits;
      builder.add(r.limit - r.bit >= 8 ? r.extraBytes() : undefined);
    }
  }

  /** Turns the codes in a column into labels. */
  label(path: string, labelOf: (code: number) => string | number): void {
    const builder = this.builder(path) as EnumBuilder | undefined;
    if (builder !== undefined) this.#labellings.push(() => builder.label(labelOf));
  }

  /** Has a column filled with an unsigned big-endian integer at bit `offset` of each packet. It lies within 4 bytes. */
  bits(path: string, offset: number, bits: number): void {
    const values = this.numbers(path);
    if (values !== undefined) this.#scalars.add(values, offset, bits, false);
  }

  /** Has a column filled with the plain integer or float of 8, 16, 32 or 64 bits at byte `offset` of each packet. */
  word(path: string, offset: number, bits: number, little = false): void {
    const builder = this.#whole(path) as NumberBuilder | undefined;
    if (builder === undefined) return;
    if (bits === 64) this.#want(builder, offset, 1, bits, little);
    else this.#scalars.add(builder.values as NumberArray, offset * 8, bits, little);
  }

  /** The same for a list of `count` words, which may also have 12 bits. */
  words(path: string, offset: number, count: number, bits: number, little = false): void {
    const list = this.#whole(path) as ListBuilder | undefined;
    if (list === undefined) return;
    const { offsets } = list;
    list.closed = this.length;
    for (let row = 1; row <= this.length; row++) offsets[row] = row * count;
    (list.items as NumberBuilder).extend(this.length * count);
    if (count > 0) this.#want(list.items as NumberBuilder, offset, count, bits, little);
  }

  #want({ values }: NumberBuilder, offset: number, count: number, bits: number, little: boolean): void {
    this.#words.push({
      offset,
      count,
      bits,
      little,
      bytes: new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
    });
  }

  /** Runs the code of a kind. Raw values have none of their own, and go by way of a packet. */
  fill({ type, fill }: ColumnType, raw: boolean): Columns {
    const span = this.#span;
    try {
      if (!raw) fill(this);
      else for (let row = 0; row < this.length; row++) this.#root.add(type.readRaw(this.open(row)));
      for (let row = 0; row < this.length && this.#scalars.length + this.#words.length > 0; row = span.to) {
        span.reach(row);
        const simd = span.kernels();
        this.#scalars.fill(span, simd);
        for (const column of this.#words) fillWords(column, span, simd);
      }
    } finally {
      withdraw();
    }
    for (const label of this.#labellings) label();
    this.#root.length = this.length;
    return this.#root.columns();
  }
}

/** A reader for rows, which does not compute their checksums again. */
export function readerOf({ bytes }: Rows): Reader {
  const r = new Reader(new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  r.verifies = false;
  return r;
}
