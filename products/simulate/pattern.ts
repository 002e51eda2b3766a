/** No mirror or turn leaves this letter as it is. */
const LETTER = ["........", "........", "..####..", "..#.....", "..###...", "..#.....", "..#.....", "........"];

/** The brightness, from 0 to 1, of an upright F on a ground that brightens to the right. `y` counts from the top. */
export function testPattern(x: number, y: number, width: number, height: number): number {
  const row = LETTER[Math.floor((y * LETTER.length) / height)]!;
  return row[Math.floor((x * row.length) / width)] === "#" ? 0.9 : 0.1 + (0.2 * x) / width;
}
