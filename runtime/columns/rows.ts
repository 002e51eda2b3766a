import type { Reader } from "../reader.js";

/** Packets that have passed every check, one after another. It is plain data, so it can go to another thread. */
export interface Rows {
  readonly length: number;
  readonly bytes: Uint8Array;
  /** For each: where it starts with its prefix, where it starts without, where it ends, and the index of its kind. */
  readonly places: Int32Array;
}

/** How many numbers of `places` each packet has. */
export const PLACE_SIZE = 4;

/** Moves a reader to one of the packets. */
export function openRow(r: Reader, { places }: Rows, row: number): Reader {
  const start = places[row * PLACE_SIZE]!;
  const at = places[row * PLACE_SIZE + 1]!;
  return r.move(at, places[row * PLACE_SIZE + 2]!, start < at ? start : -1);
}

/** Copies packets out of a decoder's window. Those that follow each other there are copied in one go. */
export class RowStore {
  length = 0;
  size = 0;
  #bytes = new Uint8Array(0);
  #places = new Int32Array(64 * PLACE_SIZE);
  /** How many rows at the start of `#places` are like the first. They may be those of an earlier batch. */
  #alike = 0;
  #source: Uint8Array | undefined;
  #from = 0;
  #to = 0;

  /** Adds `count` packets of one size, of which the first is at these indexes. */
  add(source: Uint8Array, start: number, at: number, end: number, count: number, kind: number): void {
    if (start !== this.#to || source !== this.#source) {
      this.settle();
      this.#source = source;
      this.#from = start;
    }
    this.#to = start + (end - start) * count;
    this.#place(end - start, at - start, kind, count);
    this.length += count;
    this.size += (end - start) * count;
  }

  /** Packets that are all alike lie at the same places in every batch, so those are not written again. */
  #place(size: number, gap: number, kind: number, count: number): void {
    const { length } = this;
    const last = (length + count) * PLACE_SIZE;
    if (last > this.#places.length) {
      const larger = new Int32Array(last * 2);
      larger.set(this.#places);
      this.#places = larger;
    }
    const places = this.#places;
    const likeFirst = places[1] === gap && places[2] === size && places[3] === kind;
    const regular = length === 0 || (likeFirst && length <= this.#alike);
    const first = likeFirst && regular ? this.#alike : length;
    for (
      let index = first * PLACE_SIZE, start = this.size + (first - length) * size;
      index < last;
      index += PLACE_SIZE
    ) {
      places[index] = start;
      places[index + 1] = start + gap;
      places[index + 2] = start += size;
      places[index + 3] = kind;
    }
    this.#alike = regular ? Math.max(first, length + count) : Math.min(this.#alike, length);
  }

  /** Copies what is still only in the window. */
  settle(): void {
    if (this.#source === undefined) return;
    if (this.size > this.#bytes.length) {
      const larger = new Uint8Array(this.size * 2);
      larger.set(this.#bytes.subarray(0, this.size - (this.#to - this.#from)));
      this.#bytes = larger;
    }
    this.#bytes.set(this.#source.subarray(this.#from, this.#to), this.size - (this.#to - this.#from));
    this.#source = undefined;
  }

  /** Empties the store. What it gives holds until the next {@link add}. */
  take(): Rows {
    this.settle();
    const { length, size } = this;
    this.length = this.size = 0;
    return { length, bytes: this.#bytes.subarray(0, size), places: this.#places.subarray(0, length * PLACE_SIZE) };
  }

  /** The memory that it has beyond what it holds. */
  get room(): number {
    return Math.max(this.#bytes.length - this.size, 0);
  }

  shrink(): void {
    this.settle();
    this.#bytes = this.#bytes.slice(0, this.size);
    this.#places = this.#places.slice(0, this.length * PLACE_SIZE);
    this.#alike = Math.min(this.#alike, this.length);
  }
}
