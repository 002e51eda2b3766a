// Lists of plain words at fixed offsets, and 64-bit words, which need only be gathered and have their bytes swapped.

import { PLACES, WORK, WORK_SIZE, type Kernels } from "../simd/stage.js";
import { PLACE_SIZE } from "./rows.js";
import type { Span } from "./span.js";

/** `count` words of 8, 12, 16, 32 or 64 bits from byte `offset` of each packet, and the memory of their column. */
export interface Words {
  readonly offset: number;
  readonly count: number;
  readonly bits: number;
  readonly little: boolean;
  readonly bytes: Uint8Array;
}

function inJavaScript({ offset, count, bits, little, bytes }: Words, { view, places, from, to }: Span): void {
  const out = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = from; row < to; row++) {
    const at = places[row * PLACE_SIZE + 1]! + offset;
    for (let i = 0, item = row * count; i < count; i++, item++) {
      if (bits === 8) out.setUint8(item, view.getUint8(at + i));
      else if (bits === 12)
        out.setUint16(item * 2, (view.getUint16(at + ((i * 3) >>> 1)) >>> (i & 1 ? 0 : 4)) & 0xfff, true);
      else if (bits === 16) out.setUint16(item * 2, view.getUint16(at + i * 2, little), true);
      else if (bits === 32) out.setInt32(item * 4, view.getInt32(at + i * 4, little), true);
      else out.setBigInt64(item * 8, view.getBigInt64(at + i * 8, little), true);
    }
  }
}

export function fillWords(column: Words, span: Span, simd: Kernels | undefined): void {
  const { offset, count, bits, little, bytes } = column;
  const width = Math.ceil(bits / 8);
  const size = count * width;
  if (simd === undefined || size > WORK_SIZE) return inJavaScript(column, span);
  const most = Math.floor(WORK_SIZE / size);
  for (let from = span.from; from < span.to; from += most) {
    const rows = Math.min(most, span.to - from);
    const places = PLACES + (from - span.from) * PLACE_SIZE * 4;
    if (bits !== 12) simd.swapRows(places, rows, offset + simd.shift, WORK, size, little ? 0 : width - 1);
    else
      for (let i = 0; i < rows; i++)
        simd.unpack12(span.places[(from + i) * PLACE_SIZE + 1]! + offset + simd.shift, WORK + i * size, count);
    bytes.set(simd.bytes.subarray(WORK, WORK + size * rows), from * size);
  }
}
