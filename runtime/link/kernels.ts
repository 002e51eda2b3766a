// The inner loops of the randomiser and the two codes, in WebAssembly where it may run and in JavaScript elsewhere.
// Both work on one page of memory that all decoders share, so a caller takes its results before it returns.

import { instantiate } from "../webassembly.js";
import { BINARY } from "./kernels-binary.js";

/** Addresses in that page. The tables for `divide` are at 0. */
export const AT = {
  remainders: 32768,
  branches: 33024,
  metrics: 33152,
  spareMetrics: 33280,
  /** The bytes before it stay zero, to fill up the first step of a division. */
  codeblock: 33472,
  sequence: 35840,
  symbols: 38400,
  decisions: 40960,
} as const;

/** kernels.wat says what each function does. */
export interface Kernels {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly mask: (at: number, end: number, sequence: number) => void;
  readonly divide: (at: number, end: number, depth: number, registers: number) => number;
  readonly advance: (at: number, end: number, branches: number, old: number, next: number, out: number) => number;
}

/** Takes one codeword, whose symbols lie `stride` apart. */
function divide(bytes: Uint8Array, words: Int32Array, at: number, end: number, stride: number, out: number): number {
  // The register is eight words, and its first symbol is the low byte of r0.
  let r0, r1, r2, r3, r4, r5, r6, r7;
  r0 = r1 = r2 = r3 = r4 = r5 = r6 = r7 = 0;
  for (; at < end; at += 4 * stride) {
    const a: number = 6144 + (((r0 ^ bytes[at]!) & 255) << 3);
    const b: number = 4096 + ((((r0 >> 8) ^ bytes[at + stride]!) & 255) << 3);
    const c: number = 2048 + ((((r0 >> 16) ^ bytes[at + 2 * stride]!) & 255) << 3);
    const d: number = ((r0 >>> 24) ^ bytes[at + 3 * stride]!) << 3;
    r0 = r1 ^ words[a]! ^ words[b]! ^ words[c]! ^ words[d]!;
    r1 = r2 ^ words[a + 1]! ^ words[b + 1]! ^ words[c + 1]! ^ words[d + 1]!;
    r2 = r3 ^ words[a + 2]! ^ words[b + 2]! ^ words[c + 2]! ^ words[d + 2]!;
    r3 = r4 ^ words[a + 3]! ^ words[b + 3]! ^ words[c + 3]! ^ words[d + 3]!;
    r4 = r5 ^ words[a + 4]! ^ words[b + 4]! ^ words[c + 4]! ^ words[d + 4]!;
    r5 = r6 ^ words[a + 5]! ^ words[b + 5]! ^ words[c + 5]! ^ words[d + 5]!;
    r6 = r7 ^ words[a + 6]! ^ words[b + 6]! ^ words[c + 6]! ^ words[d + 6]!;
    r7 = words[a + 7]! ^ words[b + 7]! ^ words[c + 7]! ^ words[d + 7]!;
  }
  words.set([r0, r1, r2, r3, r4, r5, r6, r7], out >> 2);
  return (r0 | r1 | r2 | r3 | r4 | r5 | r6 | r7) === 0 ? 0 : 1;
}

/** `branches`, `old` and `next` are indexes of `shorts`. */
function advance(
  bytes: Uint8Array,
  shorts: Int16Array,
  at: number,
  end: number,
  branches: number,
  old: number,
  next: number,
  out: number,
): number {
  let taken = 0;
  for (; at < end; at += 2) {
    const first = bytes[at]!;
    const second = bytes[at + 1]!;
    const base = shorts[old]!;
    taken += base;
    for (let from = 0; from < 32; from += 8) {
      let evens = 0;
      let odds = 0;
      for (let s = from; s < from + 8; s++) {
        const cost = (first ^ shorts[branches + s]!) + (second ^ shorts[branches + 32 + s]!);
        const lower = shorts[old + s]! - base;
        const upper = shorts[old + 32 + s]! - base;
        // What the path from the upper state saves, if negative. Noise would defeat a branch predictor.
        const even = upper + 510 - cost - (lower + cost);
        const odd = upper + cost - (lower + 510 - cost);
        shorts[next + 2 * s] = lower + cost + (even & (even >> 31));
        shorts[next + 2 * s + 1] = lower + 510 - cost + (odd & (odd >> 31));
        evens |= (even >>> 31) << (s & 7);
        odds |= (odd >>> 31) << (s & 7);
      }
      bytes[out++] = evens;
      bytes[out++] = odds;
    }
    const swapped = old;
    old = next;
    next = swapped;
  }
  return taken;
}

function inJavaScript(): Kernels {
  const buffer = new ArrayBuffer(65536);
  const [bytes, shorts, words] = [new Uint8Array(buffer), new Int16Array(buffer), new Int32Array(buffer)];
  return {
    bytes,
    view: new DataView(buffer),
    mask(at, end, sequence) {
      for (let i = at >> 2, j = sequence >> 2; i < (end + 3) >> 2; i++, j++) words[i]! ^= words[j]!;
    },
    divide(at, end, depth, registers) {
      let remains = 0;
      for (let i = 0; i < depth; i++) remains |= divide(bytes, words, at + i, end, depth, registers + 32 * i);
      return remains;
    },
    advance: (at, end, branches, old, next, out) =>
      advance(bytes, shorts, at, end, branches >> 1, old >> 1, next >> 1, out),
  };
}

function inWebAssembly(): Kernels | undefined {
  const exports = instantiate<Kernels>(BINARY);
  if (exports === undefined) return undefined;
  const { memory, mask, divide, advance } = exports;
  return { bytes: new Uint8Array(memory.buffer), view: new DataView(memory.buffer), mask, divide, advance };
}

let fast: Kernels | undefined;
let portable: Kernels | undefined;

export function kernels(webAssembly: boolean): Kernels {
  return webAssembly ? (fast ??= inWebAssembly() ?? kernels(false)) : (portable ??= inJavaScript());
}
