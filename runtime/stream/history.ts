// Tells whether a packet has come before. Hashing every packet would cost a good part of the speed, so a packet is
// remembered by its place, and is hashed only if it is still wanted when the window lets go of its bytes.

import type { Framing } from "../packet-type.js";
import type { Window } from "./window.js";

/** Stands for a packet: 1 more than its stream offset, or its hash with a minus sign. */
export type Mark = number;

/** 52 bits, from 1 up. Each step is one to one, so packets that differ in one word never agree. */
function hashOf(view: DataView, at: number, size: number): number {
  const end = at + size;
  let a = size;
  let b = ~size;
  for (; at + 8 <= end; at += 8) {
    const first = Math.imul(a ^ view.getInt32(at, true), 0x9e3779b1);
    const second = Math.imul(b ^ view.getInt32(at + 4, true), 0x85ebca6b);
    a = ((first << 13) | (first >>> 19)) + second;
    b = (second << 17) | (second >>> 15);
  }
  for (; at < end; at++) {
    a = Math.imul(a ^ view.getUint8(at), 0x9e3779b1);
    a ^= a >>> 15;
  }
  b = Math.imul(b ^ (b >>> 15), 0xc2b2ae35);
  return ((a ^ b) >>> 0) * 2 ** 20 + (b >>> 12) + 1;
}

export class History {
  /** The bytes that were hashed so far. */
  hashedSize = 0;
  readonly #framing: Framing;
  readonly #window: Window;

  constructor(framing: Framing, window: Window) {
    this.#framing = framing;
    this.#window = window;
  }

  /** The mark of the packet at this index of the window. */
  markOf(at: number): Mark {
    return this.#window.base + at + 1;
  }

  /** Whether the packet at these indexes of the window has the bytes of the one that `mark` stands for. */
  matches(mark: Mark, at: number, end: number): boolean {
    const window = this.#window;
    const own = window.view;
    if (mark < 0) return hashOf(own, at, end - at) === -mark;
    const { view, base } = mark > window.base ? window : window.former;
    const shift = mark - 1 - base - at;
    if (this.#framing.size(view, at + shift) !== end - at) return false;
    for (; at + 4 <= end; at += 4) if (own.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
    for (; at < end; at++) if (own.getUint8(at) !== view.getUint8(at + shift)) return false;
    return true;
  }

  /** A mark for the same packet that holds when the window next moves. */
  lasting(mark: Mark): Mark {
    const { base, former } = this.#window;
    if (mark < 0 || mark > base) return mark;
    const at = mark - 1 - former.base;
    const size = this.#framing.size(former.view, at);
    this.hashedSize += size;
    return -hashOf(former.view, at, size);
  }
}
