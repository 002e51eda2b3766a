// The writer's own digits, against those of the engine.

import { expect, test } from "vitest";
import { putDecimal } from "../../../pipeline/formats/digits.js";
import { TextBuffer } from "../../../pipeline/formats/text-buffer.js";
import { seeded } from "../../../tools/simulate/random.js";

const COUNT = Number(process.env.DECOM_PROPERTY_RUNS ?? 150) * 1000;
const random = seeded(Number(process.env.DECOM_PROPERTY_SEED ?? 1));
const below = (limit) => Math.floor(random() * limit);
const bits = new DataView(new ArrayBuffer(8));

function neighbour(value, steps) {
  bits.setFloat64(0, value);
  bits.setBigInt64(0, bits.getBigInt64(0) + BigInt(steps));
  return bits.getFloat64(0);
}

function anyDouble() {
  bits.setUint32(0, (1000 + below(78)) * 2 ** 20 + below(2 ** 20));
  bits.setUint32(4, below(2 ** 32));
  return bits.getFloat64(0);
}

const decimal = () => Number(`${anyDouble().toExponential(below(17)).split("e")[0]}e${below(24) - 8}`);

function mistakes(values) {
  const out = new TextBuffer();
  const text = (value) => (out.number(value), out.takeText());
  return values.flatMap((value) => [value, -value]).filter((value) => value !== 0 && text(value) !== String(value));
}

test.each(
  Object.entries({
    "any double": anyDouble,
    "32-bit floats": () => Math.fround(anyDouble()),
    "short decimals": decimal,
    "the neighbours of those": () => neighbour(decimal(), below(5) - 2),
    "calibrated counts": () => below(65536) * [0.01, 0.001, 1 / 3, 2 ** -12, 5 / 4095][below(5)] - below(2) * 273.15,
    integers: () => below(2 ** below(54)),
  }),
)("%s are written as String writes them", (_, next) => {
  for (let done = 0; done < COUNT; done += 10_000) expect(mistakes(Array.from({ length: 10_000 }, next))).toEqual([]);
});

test("so are the numbers around each power of two and of ten", () => {
  const powers = Array.from({ length: 140 }, (_, i) => [2 ** (i - 70), Number(`1e${i - 70}`)]).flat();
  const near = powers.flatMap((power) =>
    Array.from({ length: 301 }, (_, i) => [neighbour(power, i - 150), power + i - 150]),
  );
  expect(mistakes([...near.flat(), NaN, Infinity, Number.MIN_VALUE, Number.MAX_VALUE])).toEqual([]);
});

test("zero keeps its sign, and few doubles are left to the engine", () => {
  const out = new TextBuffer();
  [0, -0].forEach((zero) => out.number(zero));
  expect(out.takeText()).toBe("0-0");
  const view = new DataView(new ArrayBuffer(32));
  const left = Array.from({ length: 1000 }, () => putDecimal(view, 0, random() * 100)).filter((end) => end < 0);
  expect(left.length).toBeLessThan(10);
});
