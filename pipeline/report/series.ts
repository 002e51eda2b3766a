// The values of one field, thinned so that what matters is kept. Every point is a value that was really sent.

import type { Points } from "./data.js";

/**
 * Of each run of `stride` packets, `extremes` keeps the lowest value, the highest and the first that is not finite.
 * `distinct` keeps the first of each value, and so is for a small set of them.
 */
type Keep = "extremes" | "distinct";

const [LOW, HIGH, NOT_FINITE] = [0, 1, 2];

export class Series {
  stride = 1;
  readonly #keep: Keep;
  /** Index, time and value of each point of the runs that are over. */
  #closed: number[] = [];
  /** The same for the current run, by slot. An empty slot has the index -1. */
  readonly #open: number[] = [];
  #runEnd = 0;

  constructor(keep: Keep) {
    this.#keep = keep;
  }

  /** How many points it holds, less those of the current run. */
  get size(): number {
    return this.#closed.length / 3;
  }

  /** `index` never decreases. Under `distinct`, `value` is a small whole number. */
  add(index: number, time: number, value: number): void {
    if (index >= this.#runEnd) {
      this.#close();
      this.#runEnd = (Math.floor(index / this.stride) + 1) * this.stride;
    }
    const open = this.#open;
    if (this.#keep === "distinct" || !Number.isFinite(value)) {
      const slot = this.#keep === "distinct" ? value : NOT_FINITE;
      if (this.#isEmpty(slot)) this.#put(slot, index, time, value);
      return;
    }
    if (this.#isEmpty(LOW) || value < open[LOW * 3 + 2]!) this.#put(LOW, index, time, value);
    if (this.#isEmpty(HIGH) || value >= open[HIGH * 3 + 2]!) this.#put(HIGH, index, time, value);
  }

  /** Doubles the stride, which about halves the points. */
  coarsen(): void {
    const all = [...this.#closed, ...this.#pending()];
    this.#closed = [];
    this.#open.fill(-1);
    this.#runEnd = 0;
    this.stride *= 2;
    for (let at = 0; at < all.length; at += 3) this.add(all[at]!, all[at + 1]!, all[at + 2]!);
  }

  points(): Points {
    const all = [...this.#closed, ...this.#pending()];
    const column = (part: number): number[] => all.filter((_, at) => at % 3 === part);
    return { indices: column(0), times: column(1), values: column(2) };
  }

  #isEmpty(slot: number): boolean {
    return slot * 3 >= this.#open.length || this.#open[slot * 3] === -1;
  }

  #put(slot: number, index: number, time: number, value: number): void {
    const open = this.#open;
    while (open.length <= slot * 3) open.push(-1, -1, -1);
    open[slot * 3] = index;
    open[slot * 3 + 1] = time;
    open[slot * 3 + 2] = value;
  }

  /** The points of the current run, in order and each once. */
  #pending(): number[] {
    const open = this.#open;
    const starts: number[] = [];
    for (let at = 0; at < open.length; at += 3) {
      const isTwin = at === HIGH * 3 && open[at] === open[0] && open[at + 2] === open[2];
      if (open[at] !== -1 && !isTwin) starts.push(at);
    }
    if (starts.length > 1) starts.sort((a, b) => open[a]! - open[b]!);
    const points: number[] = [];
    for (const at of starts) points.push(open[at]!, open[at + 1]!, open[at + 2]!);
    return points;
  }

  #close(): void {
    for (const each of this.#pending()) this.#closed.push(each);
    this.#open.fill(-1);
  }
}
