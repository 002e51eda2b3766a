import { expect, test } from "vitest";
import { writeGap, writeGapRinex } from "../../products/index.js";
import { epop, wrapped } from "../dictionary/epop-bytes.js";
import { f32, f64, little, message } from "../dictionary/novatel-bytes.js";
import { join } from "../support/bits.js";
import { ramp } from "../support/values.js";
import { counted, make } from "./making.js";

const gap = (receiver, data, id) => epop("GAP", join([2 + receiver, 0], data), id);
const filler = (n) => message(999, new Uint8Array(68).fill(n));
const same = (file, parts) => expect([...file]).toEqual([...join(...parts)]);

test("each receiver's messages are rejoined, in a file with the ICD's name", async () => {
  const [a, b] = [join(filler(1), filler(2)), filler(3)];
  const parts = [gap(0, a.slice(0, 130), 1), gap(4, b.slice(0, 2), 2), gap(0, a.slice(130), 3), gap(4, b.slice(2), 4)];
  const made = await make(
    writeGap,
    parts.map((packet, i) => wrapped(packet, { count: i, seconds: 30 * i })),
  );
  expect(made.names).toEqual(["GAP_20140531_201823_201923_RCVR_0.lv1", "GAP_20140531_201853_201953_RCVR_4.lv1"]);
  same(made.bytes("_0.lv1"), [a]);
  same(made.bytes("_4.lv1"), [b]);
  expect(made.codes).toEqual([]);
  expect((await make(writeGap, parts)).names[0]).toBe("GAP_20120510_204406_204406_RCVR_0.lv1");
});

test("a later segment that starts like another receiver's packet stays with its measurement", async () => {
  const whole = message(999, [9, 9, 3, 0, 9, 9]);
  const made = await make(writeGap, counted([gap(0, whole.slice(0, 30), 1), epop("GAP", whole.slice(30), 1)]));
  expect([made.names.length, made.codes]).toEqual([1, []]);
  same(made.bytes("_0.lv1"), [whole]);
});

test("a lost packet costs only the messages that it touched, and a repeated one nothing", async () => {
  const all = ramp(6, 1).map(filler);
  const bare = ramp(4, 0).map((i) => gap(1, join(...all).slice(150 * i, 150 * i + 150), i));
  for (const p of [bare, counted(bare)]) {
    const made = await make(writeGap, [p[0], p[0], p[2], p[3]]);
    same(made.bytes("_1.lv1"), [all[0], ...all.slice(3)]);
    expect(made.codes.slice(0, 2)).toEqual(["repeated", "missing"]);
  }
});

test("a message that is intact but does not decode keeps its place in level 1", async () => {
  const all = [filler(1), message(41, new Uint8Array(102)), filler(2)];
  const made = await make(writeGap, counted([gap(0, join(...all), 1)]));
  same(made.bytes(".lv1"), all);
  expect(made.messages).toContain("level 1 keeps it");
});

const [PHASE, PARITY, CODE] = [1 << 10, 1 << 11, 1 << 12];

function range(second, { prns = [5], lock = 100 + second, status = PHASE | PARITY | CODE, timeStatus = 180 } = {}) {
  const one = (prn) =>
    join(little(16, prn, 0), f64(2e7), f32(0), f64(-1e8), f32(0, -0.0625, 45, lock), little(32, status));
  return message(43, join(little(32, prns.length), ...prns.map(one)), { milliseconds: 1000 * second, timeStatus });
}

const body = (made) => made.lines("O").slice(made.lines("O").findIndex((line) => line.includes("END OF HEADER")) + 1);

test("RINEX marks slips and unknown parity, and blanks what is not locked", async () => {
  const logs = [range(0), range(1), range(2, { lock: 0 }), range(3, { status: PHASE }), range(4, { status: CODE })];
  const lines = body(await make(writeGapRinex, logs));
  expect(lines[0]).toBe(" 12 05 06 00 00  0.0000000  0  1G05");
  expect(ramp(5, 0).map((i) => lines[3 * i + 1].trimEnd())).toEqual([
    "  20000000.000   100000000.0001         -0.062          45.000",
    "  20000000.000   100000000.000          -0.062          45.000",
    "  20000000.000   100000000.0001         -0.062          45.000",
    "                 100000000.0002         -0.062          45.000",
    "  20000000.000                                          45.000",
  ]);
});

test("RINEX continues a list of 13 satellites, and leaves out epochs that are untimed or not new", async () => {
  const made = await make(writeGapRinex, [
    range(0, { timeStatus: 20 }),
    range(5, { prns: ramp(13, 1) }),
    range(5),
    range(4),
  ]);
  const lines = body(made);
  expect([lines[0].slice(29, 35), lines[1], lines.length]).toEqual([" 13G01", `${" ".repeat(32)}G13`, 28]);
  expect(made.codes).toEqual(["unusable", "repeated", "out-of-order"]);
});

test("level 0 gives the RINEX of its level 1 file, under the same name", async () => {
  const logs = join(range(0), range(1));
  const made = await make(writeGapRinex, counted([gap(2, logs.slice(0, 100), 1), gap(2, logs.slice(100), 2)]));
  expect(made.names).toEqual(["GAP_20140531_201823_201823_RCVR_2.12O"]);
  expect(body(made)).toEqual(body(await make(writeGapRinex, [logs])));
});

test("an ephemeris that is sent before the week ends belongs to the next week", async () => {
  const orbit = f64(0, 2.6e7, ...Array(14).fill(0));
  const ephemeris = join(
    little(32, 9),
    f64(604200),
    little(32, 0, 7, 7, 1688, 1688),
    orbit,
    little(32, 7),
    f64(0, 0, 0, 0, 0),
  );
  const ionosphere = join(
    f64(1e-8, 0, 0, 0, 9e4, 0, 0, 0),
    little(32, 1687, 61440),
    f64(1e-9, 0),
    little(32, 0, 0, 15, 15, 0),
  );
  const made = await make(writeGapRinex, [
    message(7, join(ephemeris, little(32, 1), f64(0, 4))),
    message(8, ionosphere),
  ]);
  const lines = made.lines("N");
  expect(lines.slice(2, 6).map((line) => line.trimEnd())).toEqual([
    "     .1000D-07   .0000D+00   .0000D+00   .0000D+00          ION ALPHA",
    "     .9000D+05   .0000D+00   .0000D+00   .0000D+00          ION BETA",
    "     .100000000000D-08  .000000000000D+00    61440     1687 DELTA-UTC: A0,A1,T,W",
    "    15                                                      LEAP SECONDS",
  ]);
  expect([lines[7].slice(0, 22), lines[12].slice(41, 60), lines[14].slice(3, 22)]).toEqual([
    " 9 12 05 13 00 00  0.0",
    "  .168800000000D+04",
    " -.600000000000D+03",
  ]);
});
