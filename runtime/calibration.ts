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

export function polynomial(coefficients: readonly number[], x: number): number {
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
