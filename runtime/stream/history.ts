// Tells whether a packet has come before. Hashing every packet would cost a good part of the speed, so a packet is
// remembered by its place, and is hashed only if it is still wanted when the window lets go of its bytes.

import type { Framing } from "../packet-type.js";
import { RECENT_SIZE, type Window } from "./window.js";

/** Stands for a packet: 1 more than its stream offset, or its hash with a minus sign. */
export type Mark = number;

/** A sample has the start of a packet, where its time is, its end, where its checksum is, and this many places between. */
const SAMPLED_START = 32;
const SAMPLED_PLACES = 4;

/** 52 bits, from 1 up, of eight bytes in every `stride` and the last eight. */
function hashOf(view: DataView, start: number, size: number, stride: number): number {
  const last = start + size - 8;
  let a = size;
  let b = ~size;
  for (let at = start; size >= 8; at += at < start + SAMPLED_START - 8 ? 8 : stride) {
    if (at > last) at = last;
    const first = Math.imul(a ^ view.getInt32(at, true), 0x9e3779b1);
    const second = Math.imul(b ^ view.getInt32(at + 4, true), 0x85ebca6b);
    a = (((first << 13) | (first >>> 19)) + second) | 0;
    b = (second << 17) | (second >>> 15);
    if (at === last) break;
  }
  for (let i = 0; size < 8 && i < size; i++) {
    b = Math.imul(b ^ (a >>> 11), 0x85ebca6b);
    a = Math.imul(a ^ view.getUint8(start + i), 0x9e3779b1);
  }
  b = Math.imul(b ^ (b >>> 15), 0xc2b2ae35);
  return ((a ^ b) >>> 0) * 2 ** 20 + (b >>> 12) + 1;
}

export class History {
  readonly #framing: Framing;
  readonly #window: Window;
  readonly #isExact: boolean;

  /** Unless it `isExact`, a packet that is not recent is known by a sample. That does where duplicates are only counted. */
  constructor(framing: Framing, window: Window, isExact: boolean) {
    this.#framing = framing;
    this.#window = window;
    this.#isExact = isExact;
  }

  /** The mark of the packet at this index of the window. */
  markOf(at: number): Mark {
    return this.#window.base + at + 1;
  }

  /** Whether the packet at these indexes of the window has the bytes of the one that `mark` stands for. */
  matches(mark: Mark, at: number, end: number): boolean {
    const window = this.#window;
    const own = window.view;
    if (mark < 0) return this.#hash(own, at, end - at) === -mark;
    const { view, base } = mark > window.base ? window : window.former;
    const shift = mark - 1 - base - at;
    const size = end - at;
    if (this.#framing.size(view, at + shift) !== size) return false;
    // Whether older bytes are still at hand depends on the chunks, and the answer must not.
    if (this.markOf(at) - mark > RECENT_SIZE) return this.#hash(own, at, size) === this.#hash(view, at + shift, size);
    for (; at + 4 <= end; at += 4) if (own.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
    for (; at < end; at++) if (own.getUint8(at) !== view.getUint8(at + shift)) return false;
    return true;
  }

  /** A mark for the same packet that holds when the window next moves. A number below 1 stays as it is. */
  lasting(mark: Mark): Mark {
    const { base, former } = this.#window;
    if (mark < 1 || mark > base) return mark;
    const at = (mark - 1 - former.base) | 0;
    return -this.#hash(former.view, at, this.#framing.size(former.view, at));
  }

  #hash(view: DataView, at: number, size: number): number {
    return hashOf(view, at, size, this.#isExact || size <= 128 ? 8 : (size / (SAMPLED_PLACES + 1)) | 0);
  }
}
