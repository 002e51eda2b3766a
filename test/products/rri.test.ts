import { File, ready } from "h5wasm/node";
import { expect, test } from "vitest";
import { writeRri } from "../../products/index.js";
import { ramp } from "../support/values.js";
import { counted, damaged, make, supplied } from "./making.js";
import { data, SETTINGS, syncs, testRamp } from "./rri-bytes.js";

await ready;
const settings = supplied(SETTINGS);

/** Each dataset's values. Of a table, only the first column. */
function open(path) {
  const file = new File(path, "r");
  const sets = file
    .paths()
    .map((name) => [name.split("/").filter(Boolean)[1], file.get(name)])
    .filter(([name]) => name !== undefined);
  const entries = sets.map(([name, { value, shape }]) => [
    name,
    Array.from(value).filter((_, i) => i % (shape[1] ?? 1) === 0),
  ]);
  file.close();
  return Object.fromEntries(entries);
}

const [A, B, FIRST] = ["Channel A Frequencies (Hz)", "Channel B Frequencies (Hz)", "Radio Data Monopole 1 (mV)"];
const sweep = (first, count = 5) => [...syncs(first), ...ramp(count, first + 4).map(data)];

test("sweeps restart at the sync packets, and gaps are NaN, across the counter's wrap", async () => {
  const p = counted([...sweep(2 ** 24 - 6), ...sweep(3, 2)]);
  const made = await make(writeRri, [...p.slice(0, 5), p[4], damaged(p[5]), ...p.slice(6)], { settings });
  const file = open(made.path("RRI_20140531_201823_201823_lv1.h5"));
  const _ = NaN;
  expect(file["RRI Packet Numbers"]).toEqual([2 ** 24 - 2, 2 ** 24 - 1, ...ramp(9, 0)]);
  expect(file[FIRST]).toEqual([-2, _, -2, -2, -2, _, _, _, _, -2, -2]);
  expect(file[A]).toEqual([10000, 11000, 12000, 13000, _, _, _, _, _, 10000, 11000]);
  expect(file[B]).toEqual([20000, 21000, 23000, 27000, 35000, _, _, _, _, 20000, 21000]);
  expect(made.codes.sort()).toEqual(["checksum", "missing", "repeated"]);
});

test("the sweep keeps its place when the packets around its start are lost", async () => {
  const file = open((await make(writeRri, sweep(0).toSpliced(2, 4), { settings })).path(".h5"));
  expect(file[B]).toEqual([23000, 27000, 35000]);
});

test("no frequency is given after a loss that may have hidden a restart", async () => {
  const packets = [...sweep(0, 8).toSpliced(5, 4)].slice(0, 6);
  const longer = supplied(SETTINGS.replace("2900", "2400"));
  const file = open((await make(writeRri, packets, { settings: longer })).path(".h5"));
  expect([file[A].at(-1), file[B].at(-1), file[FIRST].at(-1)]).toEqual([NaN, NaN, -2]);
});

test("without codes, nothing is named as if it were calibrated", async () => {
  const file = open((await make(writeRri, counted(sweep(0, 1)))).path(".h5"));
  expect(Object.keys(file).filter((name) => /\((mV|k?Hz|s)\)|Gain$/.test(name))).toEqual([]);
  expect(file).toMatchObject({ "Radio Data Monopole 2 (counts)": [65435], "Start Frequency B (code)": [2000] });
});

test("a gain whose code is not supplied leaves only its own streams in counts", async () => {
  const file = open(
    (await make(writeRri, [...syncs(0, { gain: 9, sweepA: 0 }), data(4), data(5)], { settings })).path(".h5"),
  );
  expect(file).toMatchObject({
    "Radio Data Monopole 1 (counts)": [-1, -1],
    "Radio Data Monopole 3 (mV)": [-100.5, -100.5],
  });
  expect([file[A], file["Antenna 1 Gain"]]).toEqual([[10000, 10000], undefined]);
});

test("new settings, test mode and a restart each begin a file", async () => {
  const packets = [
    ...sweep(1000, 1),
    ...syncs(1005, { gain: 2 }),
    data(1009),
    testRamp(1010),
    data(1011),
    ...sweep(0, 1),
  ];
  const made = await make(writeRri, packets, { settings });
  const names = ["lv1", "lv1_2", "test", "lv1_3", "lv1_4"].map((name) => `RRI_untimed_${name}.h5`);
  expect([made.names, made.codes]).toEqual([names, ["missing"]]);
  expect(names.map((name) => open(made.path(name))[FIRST])).toEqual([[-2], [-0.5], undefined, undefined, [-2]]);
});

test("a recording longer than a block has every row", async () => {
  const file = open((await make(writeRri, [...syncs(0), data(4), data(516), data(1204)], { settings })).path(".h5"));
  expect(file["RRI Packet Numbers"]).toEqual(ramp(1201, 4));
  expect(file[FIRST].flatMap((value, row) => (value === -2 ? [row] : []))).toEqual([0, 512, 1200]);
});
