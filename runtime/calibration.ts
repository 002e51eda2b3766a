/** A polynomial in `raw - origin` that holds from `min` to `max`, both included. */
export interface Piece {
  readonly min: number;
  readonly max: number;
  readonly origin: number;
  /** Lowest power first. */
  readonly coefficients: readonly number[];
}

/** Pieces in order of precedence. */
export type Calibration = readonly Piece[];

function polynomial(coefficients: readonly number[], x: number): number {
  let value = coefficients[coefficients.length - 1] ?? 0;
  for (let i = coefficients.length - 2; i >= 0; i--) value = value * x + coefficients[i]!;
  return value;
}

/** The engineering value of `raw`. It is NaN where no piece holds, never a guess. */
export function calibrate(calibration: Calibration, raw: number): number {
  for (const piece of calibration) {
    if (raw >= piece.min && raw <= piece.max) return polynomial(piece.coefficients, raw - piece.origin);
  }
  return NaN;
}

/** The point between two others where a monotonic polynomial comes nearest to `target`. */
function bisect(coefficients: readonly number[], target: number, low: number, high: number): number {
  const rising = polynomial(coefficients, high) >= polynomial(coefficients, low);
  for (let middle = low / 2 + high / 2; middle > low && middle < high; middle = low / 2 + high / 2) {
    const value = polynomial(coefficients, middle);
    if (value === target) return middle;
    if (value < target === rising) low = middle;
    else high = middle;
  }
  return low;
}

/** Points from `low` to `high` between which the polynomial is monotonic. */
function turningPoints(coefficients: readonly number[], low: number, high: number): number[] {
  if (coefficients.length <= 2) return [low, high];
  const slope = coefficients.slice(1).map((coefficient, i) => coefficient * (i + 1));
  return [low, ...crossings(slope, 0, low, high), high];
}

/** For each monotonic stretch, the point where the polynomial comes nearest to `target`. */
function crossings(coefficients: readonly number[], target: number, low: number, high: number): number[] {
  const points = turningPoints(coefficients, low, high);
  return points.slice(1).map((end, i) => bisect(coefficients, target, points[i]!, end));
}

/**
 * The raw value from `min` to `max` whose engineering value is nearest to `value`,
 * or undefined when the calibration does not reach that value.
 */
export function uncalibrate(
  calibration: Calibration,
  value: number,
  min: number,
  max: number,
  whole: boolean,
): number | undefined {
  let best: number | undefined;
  let bestMiss = Infinity;
  for (const piece of calibration) {
    const low = Math.max(min, piece.min);
    const high = Math.min(max, piece.max);
    if (low > high) continue;
    for (const x of crossings(piece.coefficients, value, low - piece.origin, high - piece.origin)) {
      const exact = x + piece.origin;
      for (const raw of whole ? [Math.floor(exact), Math.floor(exact) + 1] : [exact]) {
        if (raw < low || raw > high) continue;
        const miss = Math.abs(calibrate(calibration, raw) - value);
        const step = (by: number): number => Math.abs(polynomial(piece.coefficients, raw + by - piece.origin) - value);
        // A miss that one more step would shrink means that the value lies beyond the end of the piece.
        const reached = miss <= Math.abs(value) * 1e-12 + 1e-300 || (whole ? isNearest(miss, step) : miss < 1e-12);
        if (reached && miss < bestMiss) [best, bestMiss] = [raw, miss];
      }
    }
  }
  return best;
}

function isNearest(miss: number, missAt: (step: number) => number): boolean {
  const [below, above] = [missAt(-1), missAt(1)];
  return miss <= Math.min(below, above) && 2 * miss <= Math.max(below, above);
}
