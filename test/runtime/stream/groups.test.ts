import { expect, test } from "vitest";
import * as ccsds from "../../../generated/ccsds/index.js";
import { hex, join, spacePacket, toHex } from "../../support/bits.js";
import { build } from "../../support/dictionaries.js";
import { decodeAll } from "../../support/streams.js";

const segments = (...rows) =>
  join(
    ...rows.map(([flags, count, data, apid = 1]) => spacePacket({ apid, flags, count, secondary: flags & 1 }, data)),
  );
const groupsOf = (bytes) => decodeAll(ccsds.Decoder, bytes, { groups: true });
const brief = ({ groups }) => groups.map(({ complete, data }) => [complete, [...data]]);

test("later segments with no secondary header are joined without losing bytes, across other APIDs and repeats", () => {
  const result = groupsOf(segments([1, 0, [1, 2]], [3, 0, [9], 2], [0, 1, [3]], [0, 1, [3]], [2, 2, [4, 5]]));
  expect([brief(result), result.problems]).toEqual([
    [
      [true, [9]],
      [true, [1, 2, 3, 4, 5]],
    ],
    [],
  ]);
});

test.each([
  [1, "its last packet is missing"],
  [0, "its first packet is missing"],
  [2, "its first packet is missing"],
])("a lone segment with flags %i is incomplete", (flags, reason) => {
  const result = groupsOf(segments([3, 0, [8]], [flags, 1, [7]], [3, 2, [9]]));
  expect(brief(result)).toEqual([
    [true, [8]],
    [false, [7]],
    [true, [9]],
  ]);
  expect(result.problems).toMatchObject([
    { code: "incomplete-group", offset: 7, length: 7, message: expect.stringContaining(reason) },
  ]);
});

test("data is never joined across a lost packet", () => {
  expect(brief(groupsOf(segments([3, 0, [0]], [1, 1, [1]], [2, 3, [3]])))).toEqual([
    [true, [0]],
    [false, [1]],
    [false, [3]],
  ]);
});

test("where nothing marks a first packet, the group after a loss is not called complete", () => {
  const dump = build(
    "packets: { Dump: { extends: SpacePacket, when: { apid: 1 }, group: { data: data, address: at, last: end }, fields: [{ name: at, type: u7 }, { name: end, type: bool }, { name: data, type: bytes, length: rest }] } }",
  );
  const bytes = segments(
    [3, 0, [0 << 1, 1, 2]],
    [3, 2, [(4 << 1) | 1, 5]],
    [3, 3, [20 << 1, 6]],
    [3, 4, [(21 << 1) | 1, 7]],
  );
  expect(brief(decodeAll(dump.Decoder, bytes, { groups: true }))).toEqual([
    [false, [1, 2]],
    [false, [5]],
    [true, [6, 7]],
  ]);
});

const [FIRST, MIDDLE, LAST, ALONE] = [1, 0, 2, 3];
const pair = (count, value) => [
  [FIRST, count, [value]],
  [LAST, count + 1, [value + 1]],
];
const outline = (result) => result.groups.map(({ complete, data }) => (complete ? "" : "?") + toHex(data));

test.each([
  ["a group that comes late", [...pair(0, 0xa0), ...pair(4, 0xc0), ...pair(2, 0xb0)], ["a0a1", "c0c1", "b0b1"]],
  [
    "a counter that starts anew",
    [...pair(0, 0xa0), ...pair(2, 0xb0), ...pair(0, 0xc0), ...pair(2, 0xd0), ...pair(4, 0xe0)],
    ["a0a1", "b0b1", "c0c1", "d0d1", "e0e1"],
  ],
  [
    "the last two segments swapped",
    [
      [FIRST, 0, [3, 0, 1]],
      [LAST, 2, [2, 0, 3]],
      [MIDDLE, 1, [0]],
    ],
    ["03000100020003"],
  ],
  ["the first two of a stream swapped", pair(0, 0xa0).reverse(), ["a0a1"]],
  [
    "a swap across the wrap",
    [
      [FIRST, 16382, [1]],
      [LAST, 0, [3]],
      [MIDDLE, 16383, [2]],
    ],
    ["010203"],
  ],
  [
    "a swap between two groups",
    [
      [FIRST, 0, [1]],
      [FIRST, 2, [3]],
      [LAST, 1, [2]],
      [LAST, 3, [4]],
    ],
    ["0102", "0304"],
  ],
  ["a whole group again", [...pair(0, 0xa0), ...pair(2, 0xb0), ...pair(0, 0xa0)], ["a0a1", "b0b1"]],
  [
    "a restart within a group",
    [
      [ALONE, 0, [1]],
      [FIRST, 1, [2]],
      [LAST, 0, [3]],
    ],
    ["01", "?02", "?03"],
  ],
  [
    "a restart that seems to fill a hole",
    [[LAST, 1, [0xa1]], ...pair(2, 0xb0), ...pair(0, 0xc0)],
    ["?a1", "b0b1", "c0c1"],
  ],
  [
    "a segment that comes too late",
    [[FIRST, 0, [1]], ...Array.from({ length: 20 }, (_, i) => [ALONE, 2 + i, [9]]), [LAST, 1, [2]]],
    ["?01", ...Array(20).fill("09"), "?02"],
  ],
])("%s", (_, rows, expected) => {
  const result = groupsOf(segments(...rows));
  expect(outline(result)).toEqual(expected);
  expect(result.problems.map(({ code }) => code)).toEqual(
    expected.filter((each) => each[0] === "?").map(() => "incomplete-group"),
  );
});

test("a whole group after a gap does not wait for the missing one", () => {
  const groups = [];
  new ccsds.Decoder({ onGroup: (group) => groups.push(group) }).push(
    join(
      ...[...pair(0, 0xa0), ...pair(4, 0xc0)].map(([flags, count, data]) =>
        spacePacket({ apid: 1, flags, count }, data),
      ),
    ),
  );
  expect(outline({ groups })).toEqual(["a0a1", "c0c1"]);
});

test("a segment that differs in any one byte from one long before is no duplicate", () => {
  const data = new Uint8Array(300).fill(0xee);
  const others = Array.from({ length: 100 }, (_, count) =>
    spacePacket({ apid: 2, count }, new Uint8Array(4000).fill(0xee)),
  );
  for (let i = 0; i <= data.length; i += 5) {
    const groups = [];
    const decoder = new ccsds.Decoder({ onGroup: ({ apid }) => apid === 1 && groups.push(apid) });
    const [first, again] = [data, data.slice().fill(0, i, i + 1)].map((each) => spacePacket({ apid: 1 }, each));
    for (const packet of [first, ...others, again]) decoder.pushPacket(packet);
    decoder.end();
    expect(groups.length, `byte ${i}`).toBe(i < data.length ? 2 : 1);
  }
});

test("a group holds the very packets that were returned", () => {
  const { packets, groups } = groupsOf(segments(...pair(0, 0xa0)));
  expect(groups[0].packets.map((packet, i) => packet === packets[i])).toEqual([true, true]);
});

const RECORDS = `
packets:
  Record:
    framing: { size: "6" }
    group: { same: id, data: data }
    fields: [{ name: sync, type: u24, const: 0xEB90FA }, { name: id, type: u8 }, { name: data, type: bytes, length: 2 }]`;

test("without a counter, skipped bytes may have been a segment", () => {
  const bytes = hex("EB90FA01 0102 FFFFFF01 0304 EB90FA01 0506 EB90FA02 0708 EB90FA03 090A EB90");
  expect(outline(decodeAll(build(RECORDS).Decoder, bytes, { groups: true }))).toEqual([
    "?0102",
    "?0506",
    "0708",
    "?090a",
  ]);
});

test("a gap in a shared counter spoils the groups of every APID on both sides of it", () => {
  const { Decoder } = build(`
stream: { counter: shared }
packets: { P: { extends: SpacePacket, group: { same: id, data: data }, fields: [{ name: id, type: u8 }, { name: data, type: u8 }] } }`);
  const bytes = segments([3, 0, [1, 0xa0], 1], [3, 1, [1, 0xb0], 2], [3, 3, [1, 0xb1], 2], [3, 4, [1, 0xa2], 1]);
  expect(outline(decodeAll(Decoder, bytes, { groups: true })).sort()).toEqual(["?a0", "?a2", "?b0", "?b1"]);
});

test.each([
  ["bytes", "{ name: data, type: bytes, length: rest }", "", ""],
  ["words", "{ name: data, type: u16, count: rest }", "", ""],
  [
    "a counted array before another field",
    "{ name: n, type: u8 }, { name: data, type: u8, count: n }, { name: end, type: u8 }",
    "02",
    "FF",
  ],
  ["a fixed field", "{ name: pad, type: u8 }, { name: data, type: u16 }, { name: end, type: u8 }", "EE", "FF"],
  ["structs of varying size", "{ name: data, type: Item, count: rest }", "", ""],
])("segments of which only the first has a secondary header are joined: %s", (_, fields, before, after) => {
  const code = build(`
structs:
  Item: { fields: [{ name: n, type: u8 }, { name: data, type: u8, count: n }] }
packets:
  P:
    extends: SpacePacket
    group: { data: data }
    fields: [{ name: stamp, type: u32, if: hasSecondaryHeader }, ${fields}]`);
  const bytes = segments(
    [FIRST, 0, hex(`AABBCCDD ${before} 0102 ${after}`)],
    [LAST, 1, hex(`${before} 0104 ${after}`)],
  );
  for (const Decoder of [code.Decoder, code.RawDecoder])
    expect(outline(decodeAll(Decoder, bytes, { groups: true }))).toEqual(["01020104"]);
});

test("a group that never ends is given up in parts, none of them whole, and spares a small one", () => {
  const { Decoder } = build(
    "packets: { P: { extends: SpacePacket, group: { same: id, data: data }, fields: [{ name: id, type: u8 }, { name: data, type: bytes, length: rest }] } }",
  );
  const [groups, problems] = [[], []];
  const decoder = new Decoder({
    onGroup: ({ apid, complete, packets }) => groups.push([apid, complete, packets.length]),
    onProblem: ({ message }) => problems.push(message),
  });
  const data = new Uint8Array(60_000).fill(0xff);
  for (let count = 0; count < 700; count++) {
    decoder.pushPacket(spacePacket({ apid: 1, count }, data));
    decoder.pushPacket(spacePacket({ apid: 2, count }, [1, 2]));
  }
  decoder.end();
  const [[, , first], [, , second]] = groups.filter(([apid]) => apid === 1);
  expect(groups.toSorted()).toEqual(
    [
      [1, false, first],
      [1, false, second],
      [2, true, 700],
    ].toSorted(),
  );
  expect([first + second, problems[0]]).toEqual([700, expect.stringContaining("limit of 64 MiB")]);
});
