// Columns of plain words at fixed offsets, which need only be gathered and have their bytes swapped.

import { offer, PLACES, staged, WORK } from "../simd/stage.js";
import { PLACE_SIZE, type Rows } from "./rows.js";

/** `count` words of 8, 12, 16, 32 or 64 bits from byte `offset` of each packet, and the memory of their column. */
export interface Words {
  readonly offset: number;
  readonly count: number;
  readonly bits: number;
  readonly little: boolean;
  readonly bytes: Uint8Array;
}

/** A span of packets stays in the processor's cache while each column is taken from it. */
const SPAN_SIZE = 2 ** 16;
const SPAN_ROWS = 1024;

function inJavaScript(
  { offset, count, bits, little, bytes }: Words,
  view: DataView,
  places: Int32Array,
  from: number,
  to: number,
): void {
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

export function fillWords(columns: readonly Words[], view: DataView, { length, places }: Rows): void {
  for (let from = 0, to = 1; from < length && columns.length > 0; from = to++) {
    const start = places[from * PLACE_SIZE]!;
    const last = Math.min(length, from + SPAN_ROWS);
    while (to < last && places[to * PLACE_SIZE + 2]! - start <= SPAN_SIZE) to++;
    const end = places[to * PLACE_SIZE - 2]!;
    offer(view, start, end);
    const simd = end - start <= SPAN_SIZE ? staged(view, start, end) : undefined;
    if (simd === undefined) {
      for (const column of columns) inJavaScript(column, view, places, from, to);
      continue;
    }
    simd.bytes.set(
      new Uint8Array(places.buffer, places.byteOffset + from * PLACE_SIZE * 4, (to - from) * PLACE_SIZE * 4),
      PLACES,
    );
    for (const { offset, count, bits, little, bytes } of columns) {
      const width = Math.ceil(bits / 8);
      const size = count * width;
      const last = little ? 0 : width - 1;
      if (bits !== 12 && size <= 8) {
        simd.gather(PLACES + 4, to - from, offset + simd.shift, WORK, size);
        if (last > 0) simd.swap(WORK, WORK, size * (to - from), last);
      } else {
        for (let row = from, out = WORK; row < to; row++, out += size) {
          const at = places[row * PLACE_SIZE + 1]! + offset + simd.shift;
          if (bits === 12) simd.unpack12(at, out, count);
          else simd.swap(at, out, size, last);
        }
      }
      bytes.set(simd.bytes.subarray(WORK, WORK + size * (to - from)), from * size);
    }
  }
}
