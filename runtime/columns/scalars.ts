// Columns of one number of up to 32 bits at a fixed offset. The kernels take four that lie close together in one pass.

import { readUint } from "../bits.js";
import { COLUMN_SIZE, PLACES, WORK, type Kernels } from "../simd/stage.js";
import type { NumberArray } from "./column.js";
import { PLACE_SIZE } from "./rows.js";
import type { Span } from "./span.js";

interface Scalar {
  /** In bits, from the start of the packet. */
  readonly offset: number;
  readonly bits: number;
  /** Only for whole bytes. */
  readonly little: boolean;
  readonly values: NumberArray;
}

const VECTOR_SIZE = 16;
const LANES = 4;

function endOf({ offset, bits }: Scalar): number {
  return (offset + bits + 7) >>> 3;
}

/** The indexes, from byte `base`, of the bytes of a number: the lowest first, and 255 where it has none. */
function pickOf(scalar: Scalar | undefined, base: number): number {
  if (scalar === undefined) return -1;
  const [first, end] = [scalar.offset >>> 3, endOf(scalar)];
  let pick = -1;
  for (let i = first; i < end; i++) pick = (pick << 8) | ((scalar.little ? first + end - 1 - i : i) - base);
  return pick;
}

function inJavaScript({ offset, bits, little, values }: Scalar, { view, places, from, to }: Span): void {
  // A float is copied as the integer of its bits, and a typed array wraps a signed one by itself.
  const out = values instanceof Float32Array ? new Int32Array(values.buffer, values.byteOffset, values.length) : values;
  for (let row = from; row < to; row++) {
    const bit = places[row * PLACE_SIZE + 1]! * 8 + offset;
    if (!little || bits === 8) out[row] = readUint(view, bit, bits);
    else out[row] = bits === 16 ? view.getUint16(bit >>> 3, true) : view.getInt32(bit >>> 3, true);
  }
}

export class Scalars {
  readonly #all: Scalar[] = [];

  get length(): number {
    return this.#all.length;
  }

  add(values: NumberArray, offset: number, bits: number, little: boolean): void {
    this.#all.push({ offset, bits, little, values });
  }

  fill(span: Span, simd: Kernels | undefined): void {
    const all = this.#all;
    if (simd === undefined) return all.forEach((scalar) => inJavaScript(scalar, span));
    const rows = span.to - span.from;
    for (let next = 0; next < all.length;) {
      const first = next++;
      const base = all[first]!.offset >>> 3;
      const isNear = (scalar: Scalar): boolean => scalar.offset >= base * 8 && endOf(scalar) <= base + VECTOR_SIZE;
      while (next < all.length && next < first + LANES && isNear(all[next]!)) next++;
      const pick = (lane: number): number => pickOf(first + lane < next ? all[first + lane] : undefined, base);
      simd.transpose(PLACES, rows, base + simd.shift, WORK, pick(0), pick(1), pick(2), pick(3));
      for (let i = first, at = WORK; i < next; i++, at += COLUMN_SIZE) {
        const { offset, bits, values } = all[i]!;
        const width = values.BYTES_PER_ELEMENT;
        if (bits < 32) simd.narrow(at, rows, -(offset + bits) & 7, ~(-1 << bits), width);
        const type = values.constructor as new (buffer: ArrayBufferLike, at: number, length: number) => NumberArray;
        values.set(new type(simd.buffer, at, rows), span.from);
      }
    }
  }
}
