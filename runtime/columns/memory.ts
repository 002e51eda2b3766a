import { allocate, type ArrayType } from "../slab.js";
import type { BigArray, NumberArray } from "./column.js";

export type Values = NumberArray | BigArray;

/** Where the arrays of columns come from. Fresh memory costs more than filling it, so an owner can have it used again. */
export class Memory {
  #arena: Uint8Array | undefined;
  #used = 0;

  constructor(reuses: boolean) {
    this.#arena = reuses ? new Uint8Array(0) : undefined;
  }

  /** A zeroed array. */
  allocate<T>(type: ArrayType<T>, count: number): T {
    if (this.#arena === undefined) return allocate(type, count);
    const size = Math.ceil((count * type.BYTES_PER_ELEMENT) / 8) * 8;
    if (this.#used + size > this.#arena.length) {
      this.#arena = new Uint8Array((this.#used + size) * 2);
      this.#used = 0;
    }
    this.#used += size;
    return new type(this.#arena.buffer as ArrayBuffer, this.#used - size, count);
  }

  /** Ends the life of all arrays so far, if memory is reused. */
  release(): void {
    if (this.#used > 0) this.#arena!.fill(0, 0, this.#used);
    this.#used = 0;
  }

  /** The array or a copy, with room for `length` items. */
  grown<T extends Values>(array: T, length: number): T {
    if (length <= array.length) return array;
    const larger = this.allocate(array.constructor as ArrayType<T>, Math.max(length, array.length * 2));
    larger.set(array as never);
    return larger;
  }

  /** An array of just `length` items. Missing values at its end have had no room made for them. */
  cut<T extends Values>(array: T, length: number): T {
    return array.length === length ? array : (this.grown(array, length).subarray(0, length) as T);
  }
}
