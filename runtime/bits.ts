// Bit 0 is the most significant bit of byte 0 (CCSDS 133.0-B-2, 1.6.3), except in the `Lsb` functions.

/** Reads an unsigned integer of 1 to 53 bits. */
export function readUint(view: DataView, bit: number, width: number): number {
  let at = bit >>> 3;
  let held = 8 - (bit & 7);
  let value = view.getUint8(at) & (0xff >>> (bit & 7));
  if (held >= width) return value >>> (held - width);
  for (; width - held >= 8; held += 8) value = value * 256 + view.getUint8(++at);
  const tail = width - held;
  return tail === 0 ? value : value * (1 << tail) + (view.getUint8(at + 1) >>> (8 - tail));
}

/** Reads an unsigned integer of 33 to 64 bits. */
export function readBigUint(view: DataView, bit: number, width: number): bigint {
  return (BigInt(readUint(view, bit, width - 32)) << 32n) | BigInt(readUint(view, bit + width - 32, 32));
}

/** Reads an unsigned integer of 1 to 53 bits, packed from the least significant bit of each byte up. */
export function readUintLsb(view: DataView, bit: number, width: number): number {
  let value = 0;
  for (let done = 0, weight = 1; done < width;) {
    const skip = (bit + done) & 7;
    const taken = Math.min(8 - skip, width - done);
    value += ((view.getUint8((bit + done) >>> 3) >>> skip) & ((1 << taken) - 1)) * weight;
    weight *= 1 << taken;
    done += taken;
  }
  return value;
}

/** As {@link readUintLsb}, for 33 to 64 bits. */
export function readBigUintLsb(view: DataView, bit: number, width: number): bigint {
  return (BigInt(readUintLsb(view, bit + 32, width - 32)) << 32n) | BigInt(readUintLsb(view, bit, 32));
}

/** Replaces `width` bits (1 to 53) with an unsigned value. */
export function writeUint(view: DataView, bit: number, width: number, value: number, lsbFirst = false): void {
  for (let left = width; left > 0;) {
    // The low bits of the value go first: at the field's start when LSB-first, else at its end.
    const position = lsbFirst ? bit + width - left : bit + left - 1;
    const shift = lsbFirst ? position & 7 : 7 - (position & 7);
    const taken = Math.min(8 - shift, left);
    const mask = ((1 << taken) - 1) << shift;
    const at = position >>> 3;
    view.setUint8(at, (view.getUint8(at) & ~mask) | ((value % (1 << taken)) << shift));
    value = Math.floor(value / (1 << taken));
    left -= taken;
  }
}

/** Takes an unsigned value of `width` bits as two's complement. */
export function signed(value: number, width: number): number {
  if (width <= 32) return (value << (32 - width)) >> (32 - width);
  return value >= 2 ** (width - 1) ? value - 2 ** width : value;
}

let word: DataView | undefined;

/**
 * Puts the bytes at `bit` into order, in a scratch view that the next call overwrites.
 * Each digit of `order` says where that byte belongs, so `"21"` swaps two bytes.
 */
export function unswap(view: DataView, bit: number, order: string): DataView {
  word ??= new DataView(new ArrayBuffer(8));
  for (let i = 0; i < order.length; i++) word.setUint8(order.charCodeAt(i) - 49, readUint(view, bit + i * 8, 8));
  return word;
}

/** The inverse of {@link unswap}, in place. */
export function swap(view: DataView, bit: number, order: string): void {
  const bytes = Array.from(order, (digit) => readUint(view, bit + (Number(digit) - 1) * 8, 8));
  bytes.forEach((byte, i) => writeUint(view, bit + i * 8, 8, byte));
}
