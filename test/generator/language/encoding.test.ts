// What an encoder refuses, since the bytes would decode as something else, and what it must go on taking.

import { describe, expect, test } from "vitest";
import { EncodeError } from "../../../runtime/index.js";
import { hex, join, spacePacket } from "../../support/bits.js";
import { build, packetOf } from "../../support/dictionaries.js";

const packet = (data, apid = 1) => spacePacket({ apid }, hex(data));
const field = (keys) => packetOf([`{ name: x, ${keys} }`]);

describe("kinds", () => {
  const { HeaterOn, HeaterOff, Timed, Command, Relay, Other, Fill, Idle } = build(`
packets:
  Command: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: code, type: u8 }] }
  HeaterOn: { extends: Command, when: { code: 1 } }
  HeaterOff: { extends: Command, when: { code: 2 } }
  Timed: { extends: SpacePacket, when: { apid: 2 }, fields: [{ name: command, type: HeaterOn }] }
  Relay: { extends: SpacePacket, when: { apid: 3 }, fields: [{ name: command, type: Command }] }
  Other: { extends: SpacePacket, fallback: true, when: apid & 1 == 1, fields: [{ name: x, type: u8 }] }
  Fill: { extends: SpacePacket, embedded: true, fields: [{ name: data, type: bytes, length: rest }] }
  Idle: { extends: SpacePacket, embedded: true, when: { apid: 0x7FF }, fields: [{ name: x, type: u8 }] }`);
  const off = packet("02");

  test.each([
    ["another kind", { kind: "HeaterOff" }, 'Timed.command.kind at bit 48: is "HeaterOff", but only "HeaterOn" can'],
    ["another kind with these values", { ...HeaterOff.decode(off), code: 1 }, "Timed.command.kind"],
    ["another kind's bytes", off, "an array is not an object of fields"],
    ["a map", new Map([["kind", "HeaterOff"]]), "is not an object of fields"],
    ["a name", "HeaterOff", "is not an object of fields"],
  ])("a field of a packet type refuses %s", (_, command, message) => {
    expect(() => Timed.encode({ command })).toThrow(message);
  });

  test("a field of a packet type takes that kind, named or not, whatever a stream would call its bytes", () => {
    for (const command of [{}, { kind: "HeaterOn" }])
      expect(Timed.encode({ command })).toEqual(spacePacket({ apid: 2 }, packet("01")));
    expect(Relay.encode({ command: { code: 2 } })).toEqual(spacePacket({ apid: 3 }, off));
  });

  test("a class refuses another `kind`, unless the values select this one themselves", () => {
    expect(() => HeaterOn.encode({ kind: "HeaterOff" })).toThrow("HeaterOn.kind");
    expect(() => HeaterOn.encode({ kind: "HeaterOff", apid: 1 })).toThrow("HeaterOn.kind");
    expect(() => HeaterOn.encode(HeaterOff.decode(off))).toThrow("this kind needs code == 1");
    expect(() => HeaterOn.encodeRaw({ ...HeaterOff.decodeRaw(off), code: 1 })).toThrow("HeaterOn.kind");
    expect(HeaterOn.encode({ ...HeaterOff.decode(off), code: 1 })).toEqual(packet("01"));
  });

  test("a parent or a fallback refuses values that select another kind, or none", () => {
    expect(() => Command.encode({ code: 2 })).toThrow(
      "Command: these values would decode as HeaterOff, since apid == 1 && code == 2",
    );
    expect(() => Other.encode({ apid: 1, x: 9 })).toThrow("would decode as Command");
    expect(() => Other.encode({ apid: 0x7ff, x: 9 })).toThrow("make an idle packet");
    expect([Command.encode({ code: 3 }), Other.encode({ apid: 5, x: 9 })]).toEqual([packet("03"), packet("09", 5)]);
  });

  test("fill can still be made, and `encodeRaw` gives back whatever its `decodeRaw` took", () => {
    const { Any } = build(
      "packets: { Any: { extends: SpacePacket, fields: [{ name: data, type: bytes, length: rest }] } }",
    );
    for (const bytes of [Any.encode({ apid: 0x7ff, data: [0] }), Fill.encode({ apid: 0x7ff, data: [0] })])
      expect(bytes).toEqual(packet("00", 0x7ff));
    expect(Idle.encode({ x: 0 })).toEqual(packet("00", 0x7ff));
    expect(Command.encodeRaw(Command.decodeRaw(off))).toEqual(off);
  });

  test("the kind is chosen after the stream's prefix", () => {
    const { Parent } = build(`
stream: { prefix: 2 }
packets:
  Parent: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: code, type: u8 }] }
  Child: { extends: Parent, when: { code: 1 } }`);
    expect(Parent.encode({ code: 2 })).toEqual(join([0, 0], packet("02")));
    expect(() => Parent.encode({ code: 1 })).toThrow("would decode as Child");
  });
});

describe("calibrations", () => {
  const STEPS = "type: u8, table: [[0, 0], [10, 100], [20, 100], [30, 50]], interpolation: step";
  const PARABOLA = "type: u8, polynomial: [0, -20, 1]";
  const APART = "type: u8, piecewise: [{ range: 0..9, lsb: 1 }, { range: 10..19, bias: 90 }]";
  const KNEE = "type: u8, table: [[0, 0], [9.5, 0], [10.5, 100], [20, 100]]";

  test.each([
    [STEPS, [0, 50, 100], [199, 101, 99, 75, 49, 1, -1, NaN]],
    [PARABOLA, [-100, [-100.4, -100], [-99.4, -99], 59925], [-100.6, -101, 60200]],
    [APART, [9, [9.5, 9], [99.6, 100], 109], [9.6, 50, 99.4, 109.6]],
    [KNEE, [0, 50, [10, 0], [30, 50], [90, 100]], [-30, 130, 250]],
    ["type: u8, table: [[10.2, 0], [10.5, 100], [10.8, 0], [20, 0]]", [0], [90]],
    [
      "type: u8, lsb: 0.1",
      [
        [-0.04, 0],
        [25.54, 25.5],
      ],
      [-0.06, 25.56, Infinity],
    ],
    ["type: u8, table: [[0, 100], [9, 100], [9.5, 0], [10, 100]]", [100], [172]],
    ["type: f32, lsb: 2", [3, Infinity, NaN], [1e39]],
    ["type: f64, lsb: 1e-10", [0], [1e300]],
    ["type: f32, lsb: 1e-300", [0], [1e300]],
    ["type: f64, table: [[0, 0], [1, 1e-15]]", [1e-15], [5e-13]],
    ["type: f32, table: [[0, 1], [1, 2]], interpolation: step", [1, 2], [1.5]],
    [
      "type: f32",
      [
        [1e-50, 0],
        [16777217, 16777216],
      ],
      [3.5e38],
    ],
    ["type: m1750a32", [2 ** -129, 2 ** -140, -(2 ** -129), [2 ** -160, 0]], [2 ** 127]],
  ])("{ %s } takes what is within half a count, and no more", (keys, taken, refused) => {
    const Test = field(keys);
    for (const each of taken) {
      const [x, decoded = x] = [each].flat();
      expect(Test.decode(Test.encode({ x })).x).toBe(decoded);
    }
    for (const x of refused) expect(() => Test.encode({ x }), String(x)).toThrow(EncodeError);
  });

  test("a float is not rounded over the end of its piece", () => {
    // The f32 nearest to 0.1 is 3DCCCCCD, which is above it.
    expect(field("type: f32, table: [[0, 0], [0.1, 5]]").encode({ x: 5 })).toEqual(packet("3DCCCCCC"));
  });
});

describe("other values", () => {
  test.each([
    ["type: string, length: 8", "on\0off", "has a NUL"],
    ["type: string, length: 8, encoding: latin1", "on\0off", "has a NUL"],
    ["type: string, length: 8", "a\ud800", "has a character outside utf-8"],
    ["type: string, length: 8, encoding: latin1", "€", "has a character outside latin1"],
    ["type: u64", 2 ** 53 + 2, "is not a bigint"],
    ["type: u8, const: 170", "170", 'must be 170, not "170"'],
    ["type: u8, const: 170", [170], "must be 170, not an array"],
    ["type: bytes, length: 1, const: '01'", [257], "does not fit u8"],
    ["type: bytes, length: 1, const: '01'", "1", "is not the 1 bytes 01"],
    ["type: u8, count: rest", { length: -1 }, "is not an array"],
  ])("{ %s } refuses %j", (keys, x, message) => {
    expect(() => field(keys).encode({ x })).toThrow(message);
  });

  test("text may bring its own padding, a pair of surrogates is one character, and raw text has any bytes", () => {
    const Test = field("type: string, length: rest");
    expect(Test.encode({ x: "a\0" })).toEqual(packet("6100"));
    expect(Test.encode({ x: "\u{1F6F0}" })).toEqual(packet("F09F9BB0"));
    expect(Test.encodeRaw(Test.decodeRaw(packet("610062")))).toEqual(packet("610062"));
  });

  test("text must agree with the field that it overlaps, in its end too", () => {
    const Test = packetOf(["{ name: a, type: u16 }", "{ name: x, type: string, length: 2, byte: 6, overlap: true }"]);
    expect(Test.encode({ a: 0x6100, x: "a" })).toEqual(packet("6100"));
    expect(() => Test.encode({ a: 0x6162, x: "a" })).toThrow("disagrees");
  });

  test("a field that overlaps a checksum must agree with the one that is computed", () => {
    const Test = packetOf([
      "{ name: a, type: u8 }",
      "{ name: sum, type: u8, checksum: sum8, covers: { from: 6 } }",
      "{ name: high, type: u4, byte: 7, overlap: true }",
    ]);
    for (const high of [undefined, 0x5]) expect(Test.encode({ a: 0x5a, high })).toEqual(packet("5A 5A"));
    expect(() => Test.encode({ a: 0x5a, high: 0 })).toThrow("Test.high at bit 56: disagrees");
  });

  test("rows that take the rest of the packet must come back as they were given", () => {
    const Test = packetOf(["{ name: n, type: u8 }", "{ name: x, type: u2, count: [rest, n] }"]);
    expect(Test.encode({ x: [[1, 2, 3]] })).toEqual(packet("03 6C"));
    expect(() => Test.encode({ x: [[1, 2]] })).toThrow("would decode as one more item");
    expect(() => Test.encode({ n: 4, x: [], extraBytes: [1] })).toThrow("would decode as one more item");
    expect(() => Test.encode({ x: [[], []] })).toThrow("has items that take no bits");
  });

  test("a count that no array shows must still be one", () => {
    const Test = packetOf(["{ name: n, type: u8 }", "{ name: x, type: u8, count: [0, n - 1] }"]);
    expect(() => Test.encode({ n: 0, x: [] })).toThrow("Test.x at bit 56: would not decode: its count comes out as -1");
  });

  test("`encodeRaw` refuses a wrong constant, and writes a wrong checksum, in a nested packet too", () => {
    const { Outer } = build(`
packets:
  Inner: { embedded: true, fields: [{ name: sync, type: u8, const: 7 }, { name: sum, type: u8, checksum: sum8 }] }
  Outer: { extends: SpacePacket, when: { apid: 1 }, fields: [{ name: inner, type: Inner }] }`);
    const raw = Outer.decodeRaw(packet("0707"));
    expect(Outer.encodeRaw({ ...raw, inner: { sync: 7, sum: 9 } })).toEqual(packet("0709"));
    expect(() => Outer.encodeRaw({ ...raw, inner: { sync: 8 } })).toThrow(
      "Outer.inner.sync at bit 48: would not decode",
    );
  });

  test("a changed packet gets a new length and checksum, and its derived values are passed over", () => {
    const Test = packetOf([
      "{ name: a, type: u8 }",
      "{ name: twice, derived: a * 2 }",
      "{ name: x, type: bytes, length: rest }",
      "{ name: sum, type: u8, checksum: sum8, covers: { from: 6 } }",
    ]);
    expect(Test.encode({ ...Test.decode(packet("01 02 03")), a: 2, x: [3, 4] })).toEqual(packet("02 0304 09"));
  });

  test("padding cannot take a packet past the largest size", () => {
    const Test = packetOf(["{ name: n, type: u32 }", "{ name: x, type: string, length: n, count: 1000 }"]);
    expect(() => Test.encode({ n: 2 ** 23, x: Array(1000).fill("") })).toThrow("past the limit of 16777216 bytes");
  });
});
