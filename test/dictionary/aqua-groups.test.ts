import { describe, expect, test } from "vitest";
import { Decoder, TmonLog } from "../../generated/aqua/index.js";
import { Bits, join } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";
import { amsr, bus, filler, giis, gird, modis, series, words } from "./aqua-packets.js";

/** The groups of a stream, with the name, state and packet count of each as `outline`. No packet may be lost. */
function reassemble(sent) {
  const { packets, groups, problems } = decodeAll(Decoder, join(...sent), { groups: true });
  const incomplete = groups.filter(({ complete }) => !complete);
  expect(packets.length).toBe(sent.length);
  expect(problems.map(({ code }) => code)).toEqual(incomplete.map(() => "incomplete-group"));
  return { groups, outline: groups.map((group) => [group.name, group.complete, group.packets.length]) };
}

describe("AMSR-E", () => {
  const pieces = series(16, 0).map((i) => filler(1008, i));
  const scan = (start) =>
    pieces.map((data, i) => amsr({ count: (start + i) % 16384, flags: i === 0 ? 0b01 : i === 15 ? 0b10 : 0b00 }, data));

  test("16 packets make a scan, across a wrap of the counter", () => {
    const { groups, outline } = reassemble(scan(16380));
    expect(outline).toEqual([["AmsrScan", true, 16]]);
    expect([...groups[0].data]).toEqual(pieces.flat());
  });

  test.each([
    [0, [15]],
    [6, [6, 9]],
    [15, [15]],
  ])("without packet %i there are parts of %j, and the next scan is whole", (lost, parts) => {
    const { outline } = reassemble([...scan(0).toSpliced(lost, 1), ...scan(16)]);
    expect(outline).toEqual([...parts.map((count) => ["AmsrScan", false, count]), ["AmsrScan", true, 16]]);
  });
});

const samples = series(415, 7, 9);
const hsb = (header) => gird({ apid: 342, ...header }, filler(650, header.count));

describe.each([
  ["HsbScan", hsb],
  ["ModisFrame", (header) => modis(header, 0, samples)],
  ["ModisEngineeringPair", (header) => modis(header, 2, samples)],
  ["ModisEngineeringPair", (header) => modis(header, 4, samples)],
])("%s", (name, make) => {
  const sent = series(6, 0).map((count) => make({ count, flags: count % 2 === 0 ? 0b01 : 0b10 }));

  test("packets join in pairs", () => {
    expect(reassemble(sent).outline).toEqual(Array(3).fill([name, true, 2]));
  });

  test("the halves of different pairs are not joined", () => {
    expect(reassemble(sent.toSpliced(1, 2)).outline).toEqual([
      [name, false, 1],
      [name, false, 1],
      [name, true, 2],
    ]);
  });
});

test("an HSB scan is its 26 minor frames, whatever comes between its packets", () => {
  const { groups } = reassemble([
    hsb({ count: 1, flags: 0b01 }),
    gird({ apid: 340 }, filler(52)),
    hsb({ count: 2, flags: 0b10 }),
  ]);
  expect(groups.map(({ data }) => [...data])).toEqual([[...filler(650, 1), ...filler(650, 2)]]);
});

test("CERES's continuation flag starts no group", () => {
  const sent = series(3, 0).map((count) => giis({ apid: 141, count, flags: 0b00 }, 0, filler(6979)));
  expect(reassemble(sent).groups).toEqual([]);
});

test("MODIS night packets stand alone", () => {
  expect(reassemble(series(3, 0).map((count) => modis({ count }, 1, series(171, 1)))).groups).toEqual([]);
});

describe("memory dumps", () => {
  /** A region's packets. A full one has 256 bytes, of which 238 are memory. */
  const dump = (address, memory, { apid = 930, count = 0 } = {}) =>
    series(Math.ceil(memory.length / 238), 0).map((i) => {
      const start = new Bits().put(32, address + 119 * i).bytes();
      return bus({ apid, count: count + i }, join(start, memory.slice(238 * i, 238 * (i + 1))));
    });
  const memory = filler(1024);

  test("a region of 512 words joins by word addresses", () => {
    const { groups, outline } = reassemble(dump(0x10fff0, memory));
    expect(outline).toEqual([["MemoryRegion", true, 5]]);
    expect([groups[0].packets[0].address, [...groups[0].data]]).toEqual([0x10fff0, memory]);
  });

  test("a short packet ends a region, even if the next one adjoins it", () => {
    const { outline } = reassemble([...dump(0x100000, memory), ...dump(0x100200, filler(2), { count: 5 })]);
    expect(outline).toEqual([
      ["MemoryRegion", true, 5],
      ["MemoryRegion", true, 1],
    ]);
  });

  test("two controllers can dump at once", () => {
    const other = dump(0x100000, filler(1024, 9), { apid: 636 });
    const { groups } = reassemble(dump(0x100000, memory).flatMap((packet, i) => [packet, other[i]]));
    expect(groups.map(({ apid, data }) => [apid, [...data]])).toEqual([
      [930, memory],
      [636, filler(1024, 9)],
    ]);
  });

  test("memory is never joined across a lost packet", () => {
    const { groups } = reassemble(dump(0x100000, memory).toSpliced(2, 1));
    expect(groups[0].complete).toBe(false);
    expect(groups.map(({ packets, data }) => [packets[0].address, [...data]])).toEqual([
      [0x100000, memory.slice(0, 476)],
      [0x100000 + 357, memory.slice(714)],
    ]);
  });

  test("a region without its last packet is incomplete", () => {
    expect(reassemble(dump(0x100000, memory).slice(0, 4)).outline).toEqual([["MemoryRegion", false, 4]]);
  });

  test("a log decodes from a slice of a region", () => {
    const log = words([0x8305, ...series(375, 1)]);
    const [{ packets, data }] = reassemble(dump(0x120000, join(filler(20), log, filler(30)))).groups;
    const start = (0x12000a - packets[0].address) * 2;
    const { overflow, index, totalCount, entries } = TmonLog.decode(data.subarray(start, start + 752));
    expect([overflow, index, totalCount, entries[0].data, entries[74].data]).toEqual([true, 3, 5, 5, 375]);
  });
});
