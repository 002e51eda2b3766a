import { describe, expect, test } from "vitest";
import { Decoder } from "../../generated/epop/index.js";
import { join, toHex, withCrc16 } from "../support/bits.js";
import { decodeAll, spans } from "../support/streams.js";
import { ramp } from "../support/values.js";
import { epop, faiHeader, faiTrailer, irmHeader, words, wrapped } from "./epop-bytes.js";

const mgf = (id) => epop("MGF", [1, 2, 3, id], id);
const wrapAll = (packets) => packets.map((packet, count) => wrapped(packet, { count }));
const kinds = (packets) => packets.map(({ kind }) => kind);
const groupsOf = (packets) => decodeAll(Decoder, join(...packets), { groups: true });

describe("the wrapper", () => {
  test("has the time of the ICD's example", () => {
    const [{ wrapper }] = decodeAll(Decoder, wrapped(mgf(1))).packets;
    expect([wrapper.time.counts, wrapper.time.toISOString()]).toEqual([
      [1452284303, 964],
      "2014-05-31T20:18:23.086760Z",
    ]);
  });

  test("is one though its data CRC is not 0, or its second length lacks the 9", () => {
    const bytes = join(wrapped(mgf(1), { crc: 0xbeef, count: 1 }), wrapped(mgf(2), { uncompressed: 14, count: 2 }));
    const { packets, problems } = decodeAll(Decoder, bytes);
    expect([packets.map(({ wrapper }) => wrapper.dataCrc), problems]).toEqual([[0xbeef, 0], []]);
  });

  test.each([
    ["zeros", new Uint8Array(16)],
    ["lengths that disagree", wrapped(mgf(1), { uncompressed: 500 }).subarray(0, 16)],
  ])("is not made of %s", (_, garbage) => {
    const { packets, problems } = decodeAll(Decoder, join(garbage, mgf(1)));
    expect([packets.map(({ wrapper }) => wrapper), spans(problems)]).toEqual([[undefined], [["garbage", 0, 16]]]);
  });
});

test.each([[Infinity], [1]])("a damaged packet spoils no other, in chunks of %d", (size) => {
  const bytes = join(...wrapAll([1, 2, 3].map(mgf)));
  bytes[30 + 16 + 9] ^= 1;
  const { packets, problems } = decodeAll(Decoder, bytes, { sizes: [size] });
  expect([packets.map((packet) => packet.measurementId), spans(problems)]).toEqual([[1, 3], [["checksum", 30, 30]]]);
});

test("an unlisted PID is unknown", () => {
  const odd = withCrc16([0x10, 2, 0x15, 0, 12, 0, 0, 0, 1, 2]);
  const { packets, problems } = decodeAll(Decoder, join(mgf(1), odd, mgf(2)));
  expect([packets.length, spans(problems)]).toEqual([2, [["unknown-packet", 14, 12]]]);
});

test.each([
  ["an FAI header without its fill", epop("FAI", faiHeader().subarray(0, 64)), "size"],
  ["an IRM histogram that is cut short", epop("IRM", join(irmHeader(0x15), words(ramp(63, 1)))), "too-short"],
])("%s is rejected", (_, bad, code) => {
  const { packets, problems } = decodeAll(Decoder, join(mgf(1), bad, mgf(2)));
  expect([kinds(packets), spans(problems)]).toEqual([["Mgf", "Mgf"], [[code, 14, bad.length]]]);
});

describe.each([
  ["bare", (packets) => packets],
  ["wrapped", wrapAll],
])("groups of %s packets", (_, form) => {
  test("a long IRM measurement is joined, though its second segment has a mode's code at byte 47", () => {
    const first = join(irmHeader(0x12), words(ramp(16336, 20000)));
    const second = words(Array(100).fill(0x1234));
    const next = irmHeader(0x0f);
    const sent = [epop("IRM", first, 255), epop("IRM", second, 255), epop("IRM", next, 0)];
    const { groups, problems } = groupsOf(form(sent));
    expect([sent[0].length, sent[1][46], problems]).toEqual([32750, 0x12, []]);
    expect(groups.map(({ packets, data }) => [kinds(packets), toHex(data)])).toEqual([
      [["IrmAm", "IrmSegment"], toHex(join(first, second))],
      [["IrmHousekeeping"], toHex(next)],
    ]);
  });

  test.each([
    ["GAP", [7, 0, 1, 2], [2, 1, 3, 4], ["GapMemoryDump", "GapSegment"]],
    ["SEI", [...Array(38).fill(8), 9, 1], Array(900).fill(0x12), ["SeiOtherMode", "SeiSegment"]],
    ["NMS", [1, 2], [3, 4], ["Nms", "Nms"]],
  ])("a %s measurement is joined across another instrument's packet", (pid, first, second, expected) => {
    const { groups, problems } = groupsOf(form([epop(pid, first, 5), mgf(5), epop(pid, second, 5)]));
    expect([groups.map(({ packets, data }) => [kinds(packets), [...data]]), problems]).toEqual([
      [
        [expected, [...first, ...second]],
        [["Mgf"], [1, 2, 3, 5]],
      ],
      [],
    ]);
  });

  test("a group's data is whole even when a later segment starts as a GAP header would", () => {
    const { groups } = groupsOf(form([epop("GAP", [7, 0, 1, 2], 5), epop("GAP", [0, 0, 3, 4], 5)]));
    expect(groups.map(({ data }) => [...data])).toEqual([[7, 0, 1, 2, 0, 0, 3, 4]]);
  });

  test("an FAI exposure is ten packets, and a lost one spoils only its own", () => {
    const exposure = [faiHeader(), ...ramp(8, 0).map((i) => words(ramp(560, 560 * i))), faiTrailer()];
    const sent = [...exposure.toSpliced(3, 1), ...exposure.slice(1), ...exposure].map((data, id) =>
      epop("FAI", data, id),
    );
    const { groups, problems } = groupsOf(form(sent));
    expect(groups.map(({ name, complete, packets }) => [name, complete, packets.length])).toEqual([
      ["FaiExposure", false, 9],
      ["FaiExposure", false, 9],
      ["FaiExposure", true, 10],
    ]);
    expect(problems.map(({ code }) => code)).toEqual(["incomplete-group", "incomplete-group"]);
    expect(groups[2].packets.flatMap(({ pixels = [] }) => [...pixels])).toEqual(ramp(64 * 70, 0));
  });
});
