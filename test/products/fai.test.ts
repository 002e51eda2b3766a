import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFai } from "../../products/index.js";
import { epop, faiHeader, faiTrailer } from "../dictionary/epop-bytes.js";
import { scratch } from "../support/cli.js";
import { counted, damaged, make, supplied } from "./making.js";

/** Ten packets of the visible camera. `pixel` takes the index in the readout. */
function exposure({ mode = 2, rows = 64, columns = 70, count = 1, pixel = (i) => i, stated = [rows, columns] } = {}) {
  const [header, trailer] = [Buffer.from(faiHeader()), Buffer.from(faiTrailer())];
  header[4] = (mode << 4) | 7;
  header.writeUint16BE(stated[0], 26);
  header.writeUint16BE(stated[1], 28);
  header.writeUint16BE(count, 60);
  trailer.writeUint16BE(count);
  const data = Buffer.from(Uint16Array.from({ length: rows * columns }, (_, i) => pixel(i)).buffer).swap16();
  const strips = Array.from({ length: 8 }, (_, i) => data.subarray((i * data.length) / 8, ((i + 1) * data.length) / 8));
  return [header, ...strips, trailer].map((each) => epop("FAI", each, count));
}

const corners = ({ width, data }) => [data[0], data[width - 1], data.at(-width), data.at(-1)];
const images = ({ names }) => names.flatMap((name) => /_(\d+)_raw\.png$/.exec(name)?.[1] ?? []).map(Number);

function npy(rows, columns, value) {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117);
  const values = Float64Array.from({ length: rows * columns }, (_, i) => value(i % columns, Math.floor(i / columns)));
  return Buffer.concat([Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, "latin1"), Buffer.from(values.buffer)]);
}

// Read from the bottom, 1 2 3 4 5 6 is [4 5 6 / 1 2 3]. Mirrored it is [6 5 4 / 3 2 1], and turned [4 1 / 5 2 / 6 3].
test.each([
  [2, 64, 70],
  [3, 128, 140],
  [4, 256, 280],
  [5, 264, 320],
  [7, 256, 256],
])("mode %i comes out mirrored and turned", async (mode, rows, columns) => {
  const made = await make(writeFai, counted(exposure({ mode, rows, columns })));
  const png = made.png(".png");
  const lastRow = (rows - 1) * columns;
  expect([png.width, png.height, png.depth, png.channels, made.codes]).toEqual([rows, columns, 16, 1, []]);
  expect(corners(png)).toEqual([lastRow, 0, lastRow + columns - 1, columns - 1].map((i) => i % 65536));
});

test("the other mirror", async () => {
  const made = await make(writeFai, counted(exposure()), { mirror: "top-bottom" });
  expect(corners(made.png(".png"))).toEqual([69, 4479, 0, 4410]);
});

test("level 1 is the wrapper, the header, and little-endian pixels from the bottom left", async () => {
  const packets = counted(exposure());
  const made = await make(writeFai, packets);
  const file = made.bytes("FAI_20140531_201823_086760_SV_1_raw.lv1");
  expect(file.length).toBe(16 + 102 + 2 * 4480);
  expect([...file.subarray(0, 80)]).toEqual([...packets[0].subarray(0, 16), ...packets[0].subarray(24, 88)]);
  expect([file[80], file.readFloatBE(81), file.readFloatBE(113), file[117]]).toEqual([0, NaN, NaN, 0]);
  expect([0, 1, 64, 4479].map((i) => file.readUint16LE(118 + 2 * i))).toEqual([4479, 4409, 4478, 0]);
});

test("position follows the orbit between rows, and angles go the short way round", async () => {
  const row = (iso, t, more) => {
    const [cos, sin] = [Math.cos(t / 1000), Math.sin(t / 1000)];
    return `2014-05-31T20:18:${iso}Z,${7000 * cos},${7000 * sin},0,${-7 * sin},${7 * cos},0,${more}`;
  };
  const head = "time,x_km,y_km,z_km,vx_km_s,vy_km_s,vz_km_s,yaw_deg,pitch_deg,roll_deg,fai_attitude_accuracy";
  const ephemeris = supplied([head, row("03.08676", -20, "170,1,,2"), row("43.08676", 20, "-174,3,,1")].join("\n"));
  const file = (await make(writeFai, counted(exposure()), { ephemeris })).bytes(".lv1");
  const [x, y, , , vy, , yaw, pitch, roll] = Array.from({ length: 9 }, (_, i) => file.readFloatBE(81 + 4 * i));
  expect([x, Math.round(y) + 0, Math.round(vy / 10), yaw, pitch, roll, file[117]]).toEqual([
    7e6,
    0,
    700,
    178,
    2,
    NaN,
    1,
  ]);

  const early = await make(writeFai, counted(exposure()), {
    ephemeris: supplied(`${head}\n${row("00", 0, "0,0,0,2")}`),
  });
  expect([early.codes, early.bytes(".lv1").readFloatBE(81)]).toEqual([["missing"], NaN]);
});

test("the four corrections, and the names of images that lack some", async () => {
  const all = "bias: 100, dark: 10, darkExposureTime: 500, uniformity: flat.npy, distortion: { x: x.npy, y: y.npy }";
  const folder = scratch({
    "all.yaml": `version: 3\nFAI_SV:\n  lowResolution: { ${all} }`,
    "some.yaml": "FAI_SV:\n  lowResolution: { bias: 1100 }",
    "other.yaml": "version: 3\nFAI_SI:\n  lowResolution: { bias: 100 }",
    "wrong.yaml": "FAI_SV:\n  lowResolution:\n    dark: turned.npy",
    "flat.npy": npy(70, 64, (x) => (x === 1 ? 0.5 : 1)),
    "x.npy": npy(70, 64, (x) => x + 0.5),
    "y.npy": npy(70, 64, (_, y) => y),
    "turned.npy": npy(64, 70, () => 0),
  });
  const by = (name) => make(writeFai, counted(exposure({ pixel: () => 1000 })), { calibration: join(folder, name) });
  // The exposure time is 1000, so the dark is 20. Columns 0 and 1 are each half of 880 and half of 1760.
  const whole = await by("all.yaml");
  const { data } = whole.png("SV_1.png");
  expect([...data.slice(0, 3), data[63], whole.bytes("SV_1.lv1")[80]]).toEqual([1320, 1320, 880, 0, 3]);
  expect(whole.lines(".csv")[1]).toContain(",bias+dark+uniformity+distortion,70,");
  expect((await by("some.yaml")).png("_partial.png").data[0]).toBe(0);
  expect((await by("other.yaml")).bytes("_raw.lv1")[80]).toBe(0);
  await expect(by("wrong.yaml")).rejects.toThrow(/wrong.yaml:3: .* shape \(64, 70\), but the image has \(70, 64\)/);
});

const three = () => [1, 2, 3].flatMap((count) => exposure({ count, pixel: (i) => i + count }));

test.each([
  ["a lost image packet", (p) => p.toSpliced(14, 1), [1, 3], ["incomplete"]],
  ["a damaged one", (p) => p.with(14, damaged(p[14])), [1, 3], ["checksum", "incomplete"]],
  ["a repeated one", (p) => p.toSpliced(14, 0, p[13]), [1, 2, 3], ["repeated"]],
  ["one lost and one repeated", (p) => p.with(14, p[13]), [1, 3], ["repeated", "incomplete"]],
  ["a lost header", (p) => p.toSpliced(10, 1), [1, 3], ["incomplete", "missing"]],
  ["a lost trailer", (p) => p.toSpliced(19, 1), [1, 2, 3], ["missing"]],
  ["ten lost in a row", (p) => p.toSpliced(5, 10), [3], ["incomplete", "missing"]],
])("%s spoils no other image", async (_, spoil, kept, codes) => {
  for (const packets of [counted(three()), three()]) {
    const made = await make(writeFai, spoil(packets));
    expect([images(made), made.codes]).toEqual([kept, codes]);
    for (const n of kept) expect(corners(made.png(`_${n}_raw.png`))).toEqual([4410, 0, 4479, 69].map((i) => i + n));
  }
});

test("the wrapper's count puts image packets in order, and parts two images", async () => {
  const p = counted(three());
  const swapped = await make(writeFai, p.with(1, p[8]).with(8, p[1]));
  expect(corners(swapped.png("_1_raw.png"))).toEqual([4411, 1, 4480, 70]);
  expect(images(await make(writeFai, p.toSpliced(9, 2)))).toEqual([1, 3]);
});

test("bare packets of a blank image are not repeats, and give only a PNG", async () => {
  const made = await make(writeFai, exposure({ pixel: () => 7 }));
  expect([made.names, made.codes]).toEqual([["FAI_untimed_SV_1_raw.png", "FAI_untimed.csv"], []]);
});

test("a header whose size is not that of its pixels gives way to its mode, if that fits", async () => {
  const made = await make(writeFai, counted(exposure({ stated: [256, 280] })));
  expect([made.png(".png").width, made.codes]).toEqual([64, ["inconsistent"]]);
  expect((await make(writeFai, counted(exposure({ mode: 4, stated: [256, 280] })))).names).toEqual([]);
});

test("an ephemeris may have offsets in its times, and columns of its own", async () => {
  const rows = ['2014-06-01T01:48:13.08676+05:30,"a, b",10', "2014-05-31T15:18:33.08676-05:00,,20"];
  const ephemeris = supplied(["Time,Remarks,Yaw (deg)", ...rows].join("\r\n"));
  const made = await make(writeFai, counted(exposure()), { ephemeris });
  expect([made.bytes(".lv1").readFloatBE(105), made.notes]).toEqual([15, expect.stringContaining("ignored: remarks")]);
});
