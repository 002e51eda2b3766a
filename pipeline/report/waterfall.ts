// An array field as an image: a row for each run of packets, and a column for each run of items.

import type { WaterfallImage } from "./data.js";

const MOST_ROWS = 256;
const MOST_COLUMNS = 512;

/** The lowest and the highest value of each cell, in turn. */
function emptyRow(columns: number): Float64Array {
  const row = new Float64Array(columns * 2).fill(Infinity);
  for (let at = 1; at < row.length; at += 2) row[at] = -Infinity;
  return row;
}

/** Folds every `factor` cells of `from` into one of `into`. */
function fold(into: Float64Array, from: Float64Array, factor: number): Float64Array {
  for (let cell = 0; cell * 2 < from.length; cell++) {
    const at = Math.floor(cell / factor) * 2;
    into[at] = Math.min(into[at]!, from[cell * 2]!);
    into[at + 1] = Math.max(into[at + 1]!, from[cell * 2 + 1]!);
  }
  return into;
}

export class Waterfall {
  #rows: (Float64Array | undefined)[] = [];
  #rowStride = 1;
  #columnStride = 1;
  #items = 0;
  /** These only fall, so that rows do not grow back after {@link coarsen}. */
  #mostRows = MOST_ROWS;
  #mostColumns = MOST_COLUMNS;

  get #columns(): number {
    return Math.ceil(this.#items / this.#columnStride);
  }

  /** In cells. A row costs about as much again as 12 of them. */
  get size(): number {
    return this.#rows.length * (this.#columns + 12);
  }

  add(index: number, items: ArrayLike<number>): void {
    this.#items = Math.max(this.#items, items.length);
    while (this.#columns > this.#mostColumns) this.#mergeColumns();
    while (index >= this.#mostRows * this.#rowStride) this.#mergeRows();
    const place = Math.floor(index / this.#rowStride);
    let row = this.#rows[place];
    const columns = Math.ceil(items.length / this.#columnStride);
    if (row === undefined) row = emptyRow(columns);
    else if (row.length < columns * 2) row = fold(emptyRow(columns), row, 1);
    this.#rows[place] = row;
    const shift = Math.log2(this.#columnStride);
    for (let item = 0; item < items.length; item++) {
      const value = items[item]!;
      const at = (item >> shift) * 2;
      if (value < row[at]! && value !== -Infinity) row[at] = value;
      if (value > row[at + 1]! && value !== Infinity) row[at + 1] = value;
    }
  }

  /** Halves the longer side. */
  coarsen(): void {
    if (this.#columns > this.#rows.length) {
      this.#mergeColumns();
      this.#mostColumns = this.#columns;
    } else if (this.#rows.length > 1) {
      this.#mergeRows();
      this.#mostRows = Math.max(this.#mostRows / 2, 1);
    }
  }

  /** `packets` is how many there were of the kind, with this field or without. */
  image(packets: number, min: number, max: number): WaterfallImage {
    while (packets > this.#mostRows * this.#rowStride) this.#mergeRows();
    const [rows, columns] = [Math.ceil(packets / this.#rowStride), this.#columns];
    const levels = (side: 0 | 1): string => {
      const bytes = Buffer.alloc(rows * columns);
      this.#rows.forEach((row, y) => {
        for (let x = 0; row !== undefined && x * 2 < row.length; x++) {
          // Halved, since the span of two doubles may itself be too large for one.
          const share = (row[x * 2 + side]! / 2 - min / 2) / (max / 2 - min / 2) || 0;
          if (row[x * 2]! <= row[x * 2 + 1]!) bytes[y * columns + x] = 1 + Math.round(254 * share);
        }
      });
      return bytes.toString("base64");
    };
    const [rowStride, columnStride] = [this.#rowStride, this.#columnStride];
    const highs = rowStride * columnStride > 1 ? levels(1) : undefined;
    return { rows, columns, rowStride, columnStride, items: this.#items, lows: levels(0), highs };
  }

  #mergeRows(): void {
    const merged: (Float64Array | undefined)[] = [];
    for (let y = 0; y < this.#rows.length; y += 2) {
      const [a, b] = [this.#rows[y], this.#rows[y + 1]];
      merged.push(a && b ? (a.length < b.length ? fold(b, a, 1) : fold(a, b, 1)) : (a ?? b));
    }
    this.#rows = merged;
    this.#rowStride *= 2;
  }

  #mergeColumns(): void {
    this.#columnStride *= 2;
    this.#rows = this.#rows.map((row) => row && fold(emptyRow(Math.ceil(row.length / 4)), row, 2));
  }
}
