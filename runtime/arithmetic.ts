// Integer division in expressions rounds down, and a remainder takes the sign of the divisor.

/** `a` modulo `b`. */
export function mod(a: number, b: number): number {
  const remainder = a % b;
  return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder + 0;
}

/** `a` divided by `b`, rounded down. Exact for all safe integers. */
export function div(a: number, b: number): number {
  const remainder = a % b;
  return (a - remainder) / b - (remainder !== 0 && remainder < 0 !== b < 0 ? 1 : 0) + 0;
}

/** `a` modulo `b`. */
export function bigMod(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b;
}

/** `a` divided by `b`, rounded down. */
export function bigDiv(a: bigint, b: bigint): bigint {
  return (a - bigMod(a, b)) / b;
}

/** The smaller of two. */
export function bigMin(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

/** The larger of two. */
export function bigMax(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The magnitude. */
export function bigAbs(a: bigint): bigint {
  return a < 0n ? -a : a;
}

/** The nearest whole number, halves going away from zero. */
export function round(value: number): number {
  return Math.sign(value) * Math.round(Math.abs(value)) + 0;
}

/** Whether `value` lies in one of the inclusive ranges. */
export function isIn(
  value: number | bigint,
  ranges: readonly (readonly [number | bigint, number | bigint])[],
): boolean {
  for (const range of ranges) if (value <= range[1]) return value >= range[0];
  return false;
}

/** Inclusive ranges in rising order, for {@link isIn}. */
export type ValueRanges = Parameters<typeof isIn>[1];
