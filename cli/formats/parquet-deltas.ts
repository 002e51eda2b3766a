import { ByteWriter } from "hyparquet-writer";
import { bitWidthOf } from "./parquet-levels.js";

const BLOCK = 128;
const MINIBLOCK = 32;
const MINIBLOCKS = BLOCK / MINIBLOCK;
/** A block's least difference, its widths, and differences of up to 17 bits. */
const MAX_BLOCK_SIZE = 3 + MINIBLOCKS + (BLOCK * 17) / 8;

/**
 * Integers of up to 16 bits in the DELTA_BINARY_PACKED encoding. Parquet's plain integers have 32 bits, and packing
 * them is both quicker and smaller than compressing the padding away.
 */
export function packDeltas(values: ArrayLike<number>): Uint8Array {
  const head = new ByteWriter(32);
  for (const number of [BLOCK, MINIBLOCKS, values.length]) head.appendVarInt(number);
  head.appendZigZag(values[0] ?? 0);
  const bytes = new Uint8Array(head.offset + Math.ceil(values.length / BLOCK) * MAX_BLOCK_SIZE + 4);
  const view = new DataView(bytes.buffer);
  const deltas = new Int32Array(BLOCK);
  bytes.set(head.getBytes());
  let at = head.offset;
  for (let first = 1; first < values.length; first += BLOCK) {
    const count = Math.min(BLOCK, values.length - first);
    let least = 2 ** 17;
    for (let i = 0, last = values[first - 1]! | 0; i < count; i++) {
      const value = values[first + i]! | 0;
      least = Math.min(least, (deltas[i] = value - last));
      last = value;
    }
    if (count < BLOCK) deltas.fill(least, count);
    let zigzag = (least << 1) ^ (least >> 31);
    for (; zigzag > 0x7f; zigzag >>>= 7) bytes[at++] = zigzag | 0x80;
    bytes[at++] = zigzag;
    const widthsAt = at;
    bytes.fill(0, at, (at += MINIBLOCKS));
    for (let from = 0; from < count; from += MINIBLOCK) {
      let all = 0;
      for (let i = from; i < from + MINIBLOCK; i++) all |= deltas[i]! - least;
      const width = (bytes[widthsAt + from / MINIBLOCK] = bitWidthOf(all));
      for (let i = from, held = 0, bits = 0; i < from + MINIBLOCK && width > 0; i++) {
        bits |= (deltas[i]! - least) << held;
        view.setInt32(at, bits, true);
        held += width;
        at += held >>> 3;
        bits >>>= held & ~7;
        held &= 7;
      }
    }
  }
  return bytes.subarray(0, at);
}
