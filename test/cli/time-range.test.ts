import { tableFromIPC } from "apache-arrow";
import { expect, test } from "vitest";
import { Bits, join, spacePacket } from "../support/bits.js";
import { decom, jsonLines, scratch } from "../support/cli.js";
import { HEAD } from "../support/dictionaries.js";

const DICTIONARY = `${HEAD}
times:
  Tai: { format: cuc, fineBits: 16, epoch: 1958-01-01, scale: tai }
  Gps: { format: cuc, fineBits: 16, epoch: 1980-01-06, scale: gps }
  Mistaken: { format: cuc, fineBits: 16, epoch: 1958-01-01, scale: utc }
  Days: { format: cds, dayBits: 24, picosecondBits: 32, epoch: 1958-01-01, scale: utc }
structs:
  Header: { fields: [{ name: t, type: Gps }] }
packets:
  T: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: t, type: Tai }] }
  G: { extends: SpacePacket, when: { apid: 2 }, fields: [{ name: header, type: Header }] }
  M: { extends: SpacePacket, when: { apid: 3 }, fields: [{ name: t, type: Mistaken }] }
  D: { extends: SpacePacket, when: { apid: 4 }, fields: [{ name: t, type: Days }] }
`;

const cuc = (apid, count, seconds) =>
  spacePacket(
    { apid, count },
    new Bits()
      .put(32, Math.floor(seconds))
      .put(16, (seconds % 1) * 65536)
      .bytes(),
  );
const cds = (count, day, millisecond, picosecond = 0) =>
  spacePacket({ apid: 4, count }, new Bits().put(24, day).put(32, millisecond).put(32, picosecond).bytes());

// 2017-01-01 is day 21550 from 1958, and GPS second 1167264018; TAI-UTC became 37 then.
const NEW_YEAR = 21550 * 86400 + 37;

test("a time range can begin and end inside a leap second, on every scale", () => {
  // From 23:59:59.5, by way of 23:59:60, 60.25, 60.5 and 60.75, to midnight.
  const packets = [-1.5, -1, -0.75, -0.5, -0.25, 0].flatMap((offset, count) => [
    cuc(1, count, NEW_YEAR + offset),
    cuc(2, count, 1167264018 + offset),
    cuc(3, count, NEW_YEAR + offset),
    offset < 0 ? cds(count, 21549, 86401000 + offset * 1000) : cds(count, 21550, 0),
  ]);
  const cwd = scratch({ "t.yaml": DICTIONARY, in: join(...packets) });
  const run = (args) => decom(`decode in -d t.yaml --time-scale Mistaken=tai --fields sequenceCount ${args}`, { cwd });
  const at = (second) => `2016-12-31T23:59:${second}Z`;
  for (const [range, counts] of [
    [`--until ${at("60.5")}`, [0, 1, 2]],
    [`--since ${at("60.5")}`, [3, 4, 5]],
    [`--until ${at("60")}`, [0]],
    [`--since ${at("59.999999999")} --until 2017-01-01`, [1, 2, 3, 4]],
    [`--since ${at("60.25")} --until ${at("60.75")} --raw`, [2, 3]],
  ]) {
    const kept = jsonLines(run(range).stdout).map(({ kind, sequenceCount }) => kind + sequenceCount);
    expect(kept, range).toEqual(counts.flatMap((count) => [..."TGMD"].map((kind) => kind + count)));
  }
  const table = tableFromIPC(run(`--until ${at("60.5")} --packet T --format arrow`).bytes);
  expect([...table.getChild("sequenceCount")]).toEqual([0, 1, 2]);
});

test("a time range tells picoseconds apart, and holds times that a column cannot", () => {
  const packets = [cds(0, 21550, 0, 1), cds(1, 21550, 0, 700), cds(2, 21550, 0, 900), cds(3, 200_000, 0)];
  const cwd = scratch({ "t.yaml": DICTIONARY, in: join(...packets, cds(4, 21550, 86401000)) });
  const { stdout } = decom("decode in -d t.yaml --since 2017-01-01T00:00:00.0000000008Z", { cwd });
  expect(jsonLines(stdout).map(({ sequenceCount }) => sequenceCount)).toEqual([2, 3]);
});
