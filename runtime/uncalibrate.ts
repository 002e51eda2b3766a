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

/** What one count down and one count up change at `raw`. A jump to another piece is no count, so a flat piece has none. */
function countsAt(calibration: Calibration, { coefficients, origin }: Piece, raw: number): number[] {
  return [raw - 1, raw + 1].map((next) => {
    const own = Math.abs(polynomial(coefficients, next - origin) - polynomial(coefficients, raw - origin));
    // A neighbour that has no value makes this NaN, and counts for nothing.
    return Math.min(own, Math.abs(calibrate(calibration, next) - calibrate(calibration, raw))) || 0;
  });
}

/** How far `value` may be from that of the whole number `raw`. The piece comes nearest to it at `exact`, next to `raw`. */
function tolerance(calibration: Calibration, piece: Piece, value: number, exact: number, raw: number): number {
  const reached = Math.abs(calibrate(calibration, exact) - value) <= noise(piece, exact);
  const [below, above] = [calibrate(calibration, Math.floor(exact)), calibrate(calibration, Math.floor(exact) + 1)];
  if (reached && value >= Math.min(below, above) && value <= Math.max(below, above)) return Math.abs(above - below) / 2;
  if (raw < piece.min || raw > piece.max) return -Infinity;
  const counts = countsAt(calibration, piece, raw);
  // Beyond an end or a turning point, the smaller count is the measure.
  return ((reached ? 0 : Math.min(...counts)) || Math.max(...counts)) / 2;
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
    const missed =
      piece.coefficients.length === 1 && Math.abs(piece.coefficients[0]! - value) > Math.abs(value) * 1e-12 + 1e-300;
    if (low > high || missed) continue;
    for (const x of crossings(piece.coefficients, value, low - piece.origin, high - piece.origin)) {
      const exact = x + piece.origin;
      for (const raw of whole ? [Math.floor(exact), Math.floor(exact) + 1] : [exact]) {
        const miss = Math.abs(calibrate(calibration, raw) - value);
        if (raw < min || raw > max || !(miss < bestMiss)) continue;
        if (miss === 0 && raw >= low && raw <= high) return raw;
        const allowed = (whole ? tolerance(calibration, piece, value, exact, raw) : 0) + noise(piece, raw);
        if (miss <= allowed) [best, bestMiss] = [raw, miss];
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
