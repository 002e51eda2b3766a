// The inverse of a calibration: the raw value to send for an engineering value, if there is one.

import { calibrate, polynomial, type Calibration, type Piece } from "./calibration.js";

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

/** How far rounding in float64 can move a piece's value at `raw`. */
function noise({ coefficients, origin }: Piece, raw: number): number {
  const terms = polynomial(coefficients.map(Math.abs), Math.abs(raw - origin) + Math.abs(origin));
  return Number.isFinite(terms) ? terms * 2 ** -46 + 1e-300 : 0;
}

/** The smaller change that one count makes at `raw`. A jump to another piece is no count, so a flat piece has none. */
function countAt(calibration: Calibration, { coefficients, origin }: Piece, raw: number): number {
  const changes = [raw - 1, raw + 1].map((next) => {
    const own = Math.abs(polynomial(coefficients, next - origin) - polynomial(coefficients, raw - origin));
    const real = Math.abs(calibrate(calibration, next) - calibrate(calibration, raw));
    return real < own ? real : own;
  });
  return Math.min(...changes) || Math.max(...changes);
}

/** Whether `value` is what the calibration gives at `exact`, and lies between what the counts on either side give. */
function isCrossed(calibration: Calibration, piece: Piece, value: number, exact: number): boolean {
  const [below, above] = [calibrate(calibration, Math.floor(exact)), calibrate(calibration, Math.floor(exact) + 1)];
  const between = (below <= value && value <= above) || (above <= value && value <= below);
  const sloped = piece.coefficients.some((coefficient, power) => power > 0 && coefficient !== 0);
  return between && sloped && Math.abs(calibrate(calibration, exact) - value) <= noise(piece, exact);
}

/**
 * The raw value from `min` to `max` whose engineering value is nearest to `value`, or undefined when that is more than
 * half a count away. Unless it must be `whole`, it has to give the value itself.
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
        const miss = Math.abs(calibrate(calibration, raw) - value);
        if (raw < min || raw > max || !(miss < bestMiss)) continue;
        const halfCount = whole ? countAt(calibration, piece, raw) / 2 : 0;
        const near = raw >= low && raw <= high && miss <= halfCount + noise(piece, raw);
        if (near || (whole && isCrossed(calibration, piece, value, exact))) [best, bestMiss] = [raw, miss];
      }
    }
  }
  return best;
}

/**
 * Chooses among `floats`, which are the one nearest to `exact` and then its neighbours. Rounding can carry a raw value
 * over the end of its piece, where it means something else or nothing.
 */
export function keepMeaning(calibration: Calibration, exact: number, floats: readonly number[]): number | undefined {
  const piece = calibration.find(({ min, max }) => exact >= min && exact <= max)!;
  if (calibration.find(({ min, max }) => floats[0]! >= min && floats[0]! <= max) === piece) return floats[0];
  const value = calibrate(calibration, exact);
  const own = floats.map((raw) => Math.abs(polynomial(piece.coefficients, raw - piece.origin) - value));
  return floats.find((raw) => Math.abs(calibrate(calibration, raw) - value) <= Math.max(...own) + noise(piece, raw));
}
