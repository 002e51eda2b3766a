import { expect, test } from "vitest";
import { writeSei } from "../../products/index.js";
import { epop, words } from "../dictionary/epop-bytes.js";
import { join } from "../support/bits.js";
import { ramp } from "../support/values.js";
import { counted, damaged, make } from "./making.js";

function image(mode, pixels, id = 1) {
  const header = join(words(ramp(19, 0x801)), [mode, 1, 1, 5], new Uint8Array(12), words([0]));
  return epop("SEI", join(header, [11, 12, 13, 14], new Uint8Array(26), pixels), id);
}

const bytes = (count) => ramp(count, 1).map((n) => n % 251);

// The cells are those that the ICD's IDL gives: its first row, the start of its second, and its last cell.
test.each([
  ["hiRes", 0x15, 64, bytes(3024), [30, 31, 32, 87], 3999],
  ["normal", 0x12, 32, bytes(756), [15, 16, 42], 1008],
  ["integration", 0x18, 32, ramp(756, 60000), [15, 16, 42], 1008],
])("%s pixels fill the cells of the crop table", async (name, mode, side, pixels, first, last) => {
  const made = await make(writeSei, counted([image(mode, name === "integration" ? words(pixels) : pixels)]));
  const png = made.png(`SEI_20140531_201823_086760_${name}_0.png`);
  const cells = ramp(side * side, 0).filter((cell) => png.data[2 * cell + 1] > 0);
  expect([png.width, png.height, cells.slice(0, first.length), cells.at(-1)]).toEqual([side, side, first, last]);
  expect(cells.map((cell) => png.data[2 * cell])).toEqual(pixels);
  const array = made.bytes(`${name}.npy`);
  const values = ramp(side * side, 0).map((cell) => array.readFloatLE(128 + 4 * cell));
  expect([values[0], values[last], values.filter((value) => !Number.isNaN(value))]).toEqual([
    NaN,
    pixels.at(-1),
    pixels,
  ]);
  expect(made.lines(".csv")[1]).toContain(`2014-05-31T20:18:23.086760Z,1,${name},0,SII,5,11,12,13,14,`);
});

test("a repeated, a damaged and a lost packet cost only their own images", async () => {
  const bare = ramp(6, 1).map((id) => image(0x12, bytes(756), id));
  for (const p of [bare, counted(bare)]) {
    const made = await make(writeSei, [p[0], p[0], damaged(p[1]), p[2], p[3], p[5]]);
    expect(made.lines(".csv").map((line) => line.split(",")[1])).toEqual(["measurement", "1", "3", "4", "6"]);
    expect(made.codes.sort()).toEqual(["checksum", "missing", "missing", "repeated"]);
    expect(made.bytes(".npy").toString("latin1", 0, 128)).toContain("(4, 32, 32)");
  }
});
