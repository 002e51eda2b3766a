import { expect, test } from "vitest";
import { generate } from "../../../generator/generate.js";
import { hex, join, spacePacket } from "../../support/bits.js";
import { build, loadFiles, modelOf } from "../../support/dictionaries.js";
import { decodeAll } from "../../support/streams.js";

test("values, lists, ranges, labels, text and expressions select a kind, and the most specific wins", () => {
  const { Decoder } = build(`
packets:
  Base: { extends: SpacePacket, abstract: true, fields: [{ name: a, type: u8, enum: { 9: NINE } }, { name: tag, type: string, length: 2 }] }
  Other: { extends: Base, fallback: true, when: { apid: 1..5 } }
  RevisionA: { extends: Base, when: { apid: 1, a: [1, 3..4] } }
  RevisionB: { extends: Base, when: { apid: 1, a: NINE } }
  Tagged: { extends: RevisionB, when: { tag: OK } }
  Even: { extends: Base, when: apid == 2 && a % 2 == 0 }
  Odd: { extends: Base, when: apid == 2 && a % 2 == 1 }
  Listed: { extends: Base, apids: { 3: { name: Three }, 6..7: {} } }`);
  const cases = [
    [1, 1, "RevisionA"],
    [1, 4, "RevisionA"],
    [1, 2, "Other"],
    [1, 9, "RevisionB"],
    [2, 8, "Even"],
    [2, 7, "Odd"],
    [3, 0, "Listed"],
    [7, 0, "Listed"],
    [5, 0, "Other"],
  ];
  const bytes = join(
    ...cases.map(([apid, a]) => spacePacket({ apid }, [a, 0, 0])),
    spacePacket({ apid: 1 }, [9, 79, 75]),
  );
  expect(decodeAll(Decoder, bytes).packets.map(({ kind }) => kind)).toEqual([
    ...cases.map((each) => each[2]),
    "Tagged",
  ]);
});

test("decode names the field at fault", () => {
  const { Test } = build(
    "packets: { Test: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: a, type: u16 }, { name: b, type: u32 }] } }",
  );
  const good = spacePacket({ apid: 1 }, hex("0001 00000002"));
  expect(Test.decode(good)).toBeInstanceOf(Test);
  expect(() => Test.decode(spacePacket({ apid: 2 }, hex("0001 00000002")))).toThrow(
    "Test.apid at bit 5: this kind needs apid == 1",
  );
  expect(() => Test.decode(good.subarray(0, 10))).toThrow(
    "Test.b at bit 64: the packet has 10 bytes, too few to hold this field",
  );
  expect(() => Test.decode(good.subarray(0, 1))).toThrow("Test.apid at bit 5");
  expect(() => Test.decode(new Uint8Array(0))).toThrow("Test.version at bit 0");
  expect(() => Test.decode(join(good, [0]))).toThrow(
    "Test.dataLength at bit 32: the packet should have 12 bytes, but 13 were given",
  );
});

test("a packet can hold a packet", () => {
  const { Outer, Inner } = build(`
packets:
  Inner: { extends: SpacePacket, embedded: true, when: { apid: 2 }, fields: [{ name: data, type: bytes, length: rest }], trailer: [{ name: crc, type: u16, checksum: crc16-ccitt }] }
  Outer: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: inner, type: Inner }, { name: after, type: u8 }] }`);
  const bytes = spacePacket({ apid: 1 }, join(spacePacket({ apid: 2, crc: true }, [7, 8]), [9]));
  expect(Outer.decode(bytes)).toMatchObject({ inner: { kind: "Inner", data: hex("0708") }, after: 9 });
  expect(Outer.decode(bytes).inner).toBeInstanceOf(Inner);
  expect(Outer.encode({ inner: { data: [7, 8] }, after: 9 })).toEqual(bytes);
  expect(Outer.encodeRaw(Outer.decodeRaw(bytes))).toEqual(bytes);
  bytes[12] ^= 1;
  expect(() => Outer.decode(bytes)).toThrow("Outer.inner.crc at bit 112: found 0x");
  expect(() => Outer.encode({ inner: { data: [256] }, after: 9 })).toThrow("Outer.inner.data[0] at bit 96");
});

test("an import brings names and no packets, and a file's own names hide imported ones", () => {
  const other =
    "decom: 1\nname: other\nimports: [ccsds]\nenums: { Mode: { 1: THEIRS } }\npackets: { Theirs: { extends: SpacePacket, fields: [{ name: a, type: u8, enum: Mode }] } }";
  const text =
    "decom: 1\nname: test\nimports: [sub/other.yaml]\nenums: { Mode: { 1: OURS } }\npackets: { Ours: { extends: Theirs, when: { apid: 1 }, fields: [{ name: b, type: u8, enum: Mode }] } }";
  const { Decoder, Mode, OtherMode } = loadFiles(generate(modelOf(text, { "sub/other.yaml": other })));
  const { packets, bytes } = decodeAll(Decoder, join(spacePacket({ apid: 1 }, [1, 1]), spacePacket({ apid: 2 }, [1])));
  expect(packets).toMatchObject([{ kind: "Ours", a: "THEIRS", b: "OURS" }]);
  expect([bytes.unknown, Mode, OtherMode]).toEqual([7, { OURS: 1 }, { THEIRS: 1 }]);
});

test("anchors and merge keys give what writing them out does", () => {
  const packet = (rows) => `packets: { Test: { extends: SpacePacket, fields: [${rows}] } }`;
  const merged = build(
    `anchors: [&volts { type: u8, lsb: 0.5, unit: V }]\n${packet("{ name: a, <<: *volts }, { <<: *volts, name: b, lsb: 2 }")}`,
  );
  expect(merged.Test.decode(spacePacket({ apid: 1 }, [3, 3]))).toMatchObject({ a: 1.5, b: 6 });
});
