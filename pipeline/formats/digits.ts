// Numbers as ASCII digits, just as `String` gives them, but several times sooner.

const [MINUS, POINT, ZERO] = [0x2d, 0x2e, 0x30];

/** The most bytes that a function here touches. */
export const MAX_NUMBER_SIZE = 32;

/** The four digits of each number below 10000, the first in the lowest byte. */
const QUADS = new Int32Array(1e4);
const PAIRS = Array.from({ length: 100 }, (_, i) => 0x3030 | (i / 10) | ((i % 10) << 8));
PAIRS.forEach((high, i) => {
  for (let low = 0; low < 100; low++) QUADS[i * 100 + low] = high | (PAIRS[low]! << 16);
});

/** Writes a number below 10000 without its leading zeros, and up to three stray bytes after it. */
function putLeading(view: DataView, at: number, value: number): number {
  const digits = 1 + ((9 - value) >>> 31) + ((99 - value) >>> 31) + ((999 - value) >>> 31);
  view.setInt32(at, QUADS[value]! >>> (32 - digits * 8), true);
  return at + digits;
}

/** Writes an integer of up to 32 bits, and gives the index after it. */
export function putInteger(view: DataView, at: number, value: number): number {
  view.setUint8(at, MINUS);
  at += Number(value < 0);
  const size = Math.abs(value) >>> 0;
  if (size < 1e4) return putLeading(view, at, size | 0);
  const high = (size / 1e4) | 0;
  if (high < 1e4) at = putLeading(view, at, high);
  else {
    at = putLeading(view, at, (high / 1e4) | 0);
    view.setInt32(at, QUADS[high % 1e4]!, true);
    at += 4;
  }
  view.setInt32(at, QUADS[(size - high * 1e4) | 0]!, true);
  return at + 4;
}

/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, i) => Number(`1e${i}`));
/** Half the distance between doubles, for binary exponents from -20. */
const HALF_STEPS = Float64Array.from({ length: 71 }, (_, i) => 1 / Number(1n << BigInt(73 - i)));
/** Far above the one rounding error below, of 2^-26. */
const DOUBT = 1e-6;
const bits = new DataView(new ArrayBuffer(8));

/** The upper 26 bits of a double, whose products are exact. */
function upperHalf(value: number): number {
  const spread = value * 134217729;
  return spread - (spread - value);
}

/**
 * Writes the shortest decimal that reads back as `value`, and gives the index after it. It gives -1, for the caller to
 * ask the engine, outside 10^-6 to 10^15 and wherever a decision is close.
 */
export function putDecimal(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  if (!(size >= 1e-6 && size < 1e15)) return -1;
  bits.setFloat64(0, size);
  const exponent = (bits.getInt32(0) >>> 20) - 1023;
  let shift = Math.min(16 - Math.floor(exponent * Math.log10(2)), 22);
  if (size * POWERS[shift]! >= 1e17) shift--;

  // The value times 10^shift has 17 digits before the point. It is exactly `product + error` (Dekker, 1971).
  const power = POWERS[shift]!;
  const product = size * power;
  if (product < 1e16 + 128 || product > 1e17 - 128) return -1;
  const a = upperHalf(size);
  const b = upperHalf(power);
  const error = a * b - product + a * (power - b) + (size - a) * b + (size - a) * (power - b);
  let high = Math.floor(product / 1e8);
  const exact = product - high * 1e8 + error;

  // Decimals within `reach` read back as the value. It is below 12, so at most one of them has 15 digits or fewer.
  const reach = HALF_STEPS[exponent + 20]! * power;
  let low = Math.floor(exact / 100 + 0.5) * 100;
  let distance = Math.abs(low - exact);
  // Below a power of two, doubles lie twice as close.
  if (distance > 0 && bits.getInt32(4) === 0 && bits.getInt32(0) << 12 === 0) return -1;
  for (let step = 10; distance > reach - DOUBT; step /= 10) {
    if (distance < reach + DOUBT) return -1;
    low = Math.floor(exact / step + 0.5) * step;
    distance = Math.abs(low - exact);
    if (distance > step / 2 - DOUBT) return -1;
  }
  const carry = Math.floor(low / 1e8);
  high += carry;
  low -= carry * 1e8;

  view.setUint8(at, MINUS);
  return putDigits(view, value < 0 ? at + 1 : at, high | 0, low | 0, 17 - shift);
}

/** Writes the 9 digits of `high` and the 8 of `low`, with `whole` of them before the point and no zeros at the end. */
function putDigits(view: DataView, at: number, high: number, low: number, whole: number): number {
  const first = whole > 0 ? at + 1 : at + 2 - whole;
  view.setInt32(at, QUADS[0]!);
  view.setInt32(at + 4, QUADS[0]!);
  view.setUint8(first, ZERO + ((high / 1e8) | 0));
  view.setInt32(first + 1, QUADS[((high / 1e4) | 0) % 1e4]!, true);
  view.setInt32(first + 5, QUADS[high % 1e4]!, true);
  view.setInt32(first + 9, QUADS[(low / 1e4) | 0]!, true);
  view.setInt32(first + 13, QUADS[low % 1e4]!, true);
  for (let i = 0; i < whole; i++) view.setUint8(at + i, view.getUint8(at + i + 1));
  const point = at + Math.max(whole, 1);
  view.setUint8(point, POINT);
  let end = first + (low === 0 && whole <= 9 ? 9 : 17);
  while (view.getUint8(end - 1) === ZERO) end--;
  return end - 1 === point ? point : end;
}
