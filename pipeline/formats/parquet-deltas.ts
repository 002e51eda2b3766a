import { ByteWriter } from "hyparquet-writer";
import { bitWidthOf } from "./parquet-levels.js";

const BLOCK = 128;
const MINIBLOCK = 32;
const MINIBLOCKS = BLOCK / MINIBLOCK;
/** A block's least difference, its widths, and differences of up to 17 bits. */
const MAX_BLOCK_SIZE = 3 + MINIBLOCKS + (BLOCK * 17) / 8;

/** Values are widened this many blocks at a time, so that the loops see one type of array. */
const WIDENED_BLOCKS = 32;
const widened = new Int32Array(WIDENED_BLOCKS * BLOCK + 1);
const deltas = new Int32Array(BLOCK);

/** Writes the differences of the `count` values after `widened[first]`, and gives the index after them. */
function putBlock(view: DataView, at: number, first: number, count: number): number {
  let least = 1 << 17;
  for (let i = 0, last = widened[first]!; i < count; i++) {
    const value = widened[first + i + 1]!;
    const delta = (deltas[i] = (value - last) | 0);
    if (delta < least) least = delta;
    last = value;
  }
  if (count < BLOCK) deltas.fill(least, count);
  let zigzag = (least << 1) ^ (least >> 31);
  for (; zigzag > 0x7f; zigzag >>= 7) view.setUint8(at++, zigzag | 0x80);
  view.setUint8(at++, zigzag);
  let widthAt = at;
  at += MINIBLOCKS;
  for (let from = 0; from < count; from += MINIBLOCK) {
    let all = 0;
    for (let i = from; i < from + MINIBLOCK; i += 2) all |= (deltas[i]! - least) | (deltas[i + 1]! - least);
    const width = bitWidthOf(all);
    view.setUint8(widthAt++, width);
    // 32 values of any width fill whole words.
    for (let i = from, held = 0, bits = 0; i < from + MINIBLOCK && width > 0; i++) {
      const delta = (deltas[i]! - least) | 0;
      bits |= delta << held;
      if ((held = (held + width) | 0) < 32) continue;
      view.setInt32(at, bits, true);
      at += 4;
      held &= 31;
      bits = delta >> (width - held);
    }
  }
  return at;
}

/**
 * Integers of up to 16 bits in the DELTA_BINARY_PACKED encoding. Parquet's plain integers have 32 bits, and packing
 * them is both quicker and smaller than compressing the padding away.
 */
export function packDeltas(values: Uint16Array): Uint8Array {
  const head = new ByteWriter(32);
  for (const number of [BLOCK, MINIBLOCKS, values.length]) head.appendVarInt(number);
  head.appendZigZag(values[0] ?? 0);
  const bytes = new Uint8Array(head.offset + Math.ceil(values.length / BLOCK) * MAX_BLOCK_SIZE);
  const view = new DataView(bytes.buffer);
  bytes.set(head.getBytes());
  let at = head.offset;
  for (let from = 0; from < values.length - 1; from += WIDENED_BLOCKS * BLOCK) {
    const some = values.subarray(from, from + widened.length);
    widened.set(some);
    for (let first = 0; first < some.length - 1; first += BLOCK)
      at = putBlock(view, at, first, Math.min(BLOCK, some.length - 1 - first));
  }
  return bytes.subarray(0, at);
}
