// A source states a type once and uses it often, and types use each other, so a small file can stand for any amount.

import type { Row } from "./draft.js";
import type { Place } from "./findings.js";

const MEBIBYTE = 2 ** 20;
const BASE_SIZE = 64 * MEBIBYTE;
const SIZE_PER_INPUT_BYTE = 16;

/** About the bytes that a row takes in memory, and one item of a list in it. */
export const ROW_SIZE = 256;
export const ITEM_SIZE = 16;

/** It is no `Fault`, since those leave one entry undecoded and let the import go on. */
export class SizeLimitError extends Error {
  readonly at: Place;

  constructor(at: Place, limit: number) {
    const size = `${Math.floor(limit / MEBIBYTE)} MiB`;
    super(`with each use written out, the definitions pass the limit of ${size}; use arrays for what repeats`);
    this.at = at;
  }
}

function sizeOf(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  return Object.values(value).reduce<number>((sum, each) => sum + sizeOf(each), ITEM_SIZE);
}

/** Counts what an import has made so far. */
export class SizeBudget {
  readonly #limit: number;
  #size = 0;

  constructor(inputSize: number) {
    this.#limit = BASE_SIZE + inputSize * SIZE_PER_INPUT_BYTE;
  }

  add(at: Place, size: number): void {
    this.#size += size;
    if (this.#size > this.#limit) throw new SizeLimitError(at, this.#limit);
  }

  addRow({ at, ...row }: Row): void {
    this.add(at, ROW_SIZE + sizeOf(row));
  }
}
