// SEI's lookup tables (ePOP-5024, section 10): the cell of the square image that each transmitted pixel fills.

const CENTRE = 31;
const RADIUS_SQUARED = 965;

export interface Crop {
  readonly side: number;
  readonly cells: readonly number[];
}

/** The crop for an image of so many pixels. At 64 x 64 the circle holds one cell more than is sent. */
export function cropOf(side: 32 | 64, pixels: number): Crop {
  const fromCentre = (index: number): number => (index * (64 / side) - CENTRE) ** 2;
  const cells = Array.from({ length: side * side }, (_, cell) => cell).filter(
    (cell) => fromCentre(Math.floor(cell / side)) + fromCentre(cell % side) < RADIUS_SQUARED,
  );
  return { side, cells: cells.slice(0, pixels) };
}
