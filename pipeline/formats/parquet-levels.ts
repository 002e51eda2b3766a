// Parquet stores only the leaves of a schema. Beside the values, a repetition level says at which list each one starts
// anew, and a definition level how many of the optional or repeated fields above it are there.

import { ByteWriter } from "hyparquet-writer";
import type { Column, ListColumn } from "../../runtime/columns/column.js";
import type { ColumnSchema } from "../../runtime/columns/schema.js";

/** Small integers in Parquet's run-length encoding. */
export class Runs {
  readonly #writer = new ByteWriter();
  readonly #valueSize: number;
  #value = 0;
  #count = 0;

  constructor(bitWidth: number) {
    this.#valueSize = Math.ceil(bitWidth / 8);
  }

  add(value: number, count: number): void {
    if (count === 0) return;
    if (value !== this.#value) this.#endRun();
    this.#value = value;
    this.#count += count;
  }

  #endRun(): void {
    if (this.#count === 0) return;
    this.#writer.appendVarInt(this.#count * 2);
    for (let i = 0; i < this.#valueSize; i++) this.#writer.appendUint8((this.#value >>> (i * 8)) & 0xff);
    this.#count = 0;
  }

  finish(): Uint8Array {
    this.#endRun();
    return this.#writer.getBytes();
  }
}

/** One of the fields from the top of a table down to a leaf. */
export interface Step {
  readonly schema: ColumnSchema;
  readonly column: Column;
}

interface Levels {
  readonly repetition: Uint8Array;
  readonly definition: Uint8Array;
  /** Of levels, which is that of the values and of the holes among them. */
  readonly count: number;
  /** The stretches of the leaf's rows that hold values, as start, end, start, end and so on. */
  readonly present: readonly number[];
}

export function bitWidthOf(greatest: number): number {
  return 32 - Math.clz32(greatest);
}

export function levelsOf(steps: readonly Step[], length: number): Levels {
  const lists = steps.filter(({ schema }) => schema.type === "list").length;
  const optional = steps.filter(({ schema }) => schema.nullable).length;
  const repetition = new Runs(bitWidthOf(lists));
  const definition = new Runs(bitWidthOf(lists + optional));
  const present: number[] = [];
  let count = 0;

  /** `first` is the repetition level of the first row, and `depth` that of the others. */
  function note(rows: number, first: number, depth: number, defined: number): void {
    repetition.add(first, 1);
    repetition.add(depth, rows - 1);
    definition.add(defined, rows);
    count += rows;
  }

  /** Takes rows that all have a value at this step. */
  function descend(index: number, from: number, to: number, first: number, depth: number, defined: number): void {
    const { schema, column } = steps[index]!;
    if (schema.type === "struct") return visit(index + 1, from, to, first, depth, defined);
    if (schema.type !== "list") {
      if (present.at(-1) === from) present[present.length - 1] = to;
      else present.push(from, to);
      return note(to - from, first, depth, defined);
    }
    const { offsets } = column as ListColumn;
    for (let row = from; row < to; row++, first = depth) {
      if (offsets[row] === offsets[row + 1]) note(1, first, depth, defined);
      else visit(index + 1, offsets[row]!, offsets[row + 1]!, first, depth + 1, defined + 1);
    }
  }

  function visit(index: number, from: number, to: number, first: number, depth: number, defined: number): void {
    const { valid } = steps[index]!.column;
    if (valid === undefined) return descend(index, from, to, first, depth, defined);
    for (let end = from; from < to; from = end, first = depth) {
      while (end < to && valid[end] === valid[from]) end++;
      if (valid[from] === 1) descend(index, from, end, first, depth, defined + 1);
      else note(end - from, first, depth, defined);
    }
  }

  visit(0, 0, length, 0, 0, 0);
  const none = new Uint8Array(0);
  return {
    repetition: lists > 0 ? repetition.finish() : none,
    definition: lists + optional > 0 ? definition.finish() : none,
    count,
    present,
  };
}
