import { describe, expect, test } from "vitest";
import { EncodeError } from "../../../runtime/index.js";
import { Bits, hex, spacePacket } from "../../support/bits.js";
import { build, packetOf } from "../../support/dictionaries.js";

const packet = (data) => spacePacket({ apid: 1 }, typeof data === "string" ? hex(data) : data.bytes());

describe("integers", () => {
  test("an i24 of FF FF A8 is -88, and an unaligned i12 of 0x800 is -2048", () => {
    const Test = packetOf(["{ name: a, type: i24 }", "{ spare: 3 }", "{ name: b, type: i12 }", "{ spare: 1 }"]);
    expect(Test.decode(packet(new Bits().put(24, 0xffffa8).put(3, 7).put(12, 0x800).put(1, 1)))).toMatchObject({
      a: -88,
      b: -2048,
    });
  });

  test.each([0, 1, 2, 3, 4, 5, 6, 7])("every width, signed and not, at bit offset %i", (offset) => {
    const types = Array.from({ length: 64 }, (_, i) => [`u${i + 1}`, `i${i + 1}`])
      .flat()
      .filter((type) => type !== "i1");
    const width = (type) => Number(type.slice(1));
    const gaps = (type) => [offset + 8, 8 + (-(offset + width(type)) & 7)];
    const Test = packetOf(
      types.flatMap((type) => [
        `{ spare: ${gaps(type)[0]} }`,
        `{ name: ${type}, type: ${type} }`,
        `{ spare: ${gaps(type)[1]} }`,
      ]),
    );
    const patterns = [
      (n) => "1".repeat(n),
      (n) => "0".repeat(n),
      (n) => "1".padEnd(n, "0"),
      (n) => "0".padEnd(n, "1"),
      (n) => "1101000".repeat(10).slice(0, n),
    ];
    for (const pattern of patterns) {
      const [bits, expected] = [new Bits(), {}];
      for (const type of types) {
        const unsigned = BigInt(`0b${pattern(width(type))}`);
        const value = type[0] === "i" ? BigInt.asIntN(width(type), unsigned) : unsigned;
        bits.put(gaps(type)[0], -1).put(width(type), unsigned).put(gaps(type)[1], -1);
        expected[type] = width(type) > 53 ? value : Number(value);
      }
      expect(Test.decode(packet(bits))).toMatchObject(expected);
      expect(Test.encodeRaw(Test.decodeRaw(packet(bits)))).toEqual(packet(bits));
    }
  });

  test("a run of bit fields past 32 bits, and a 60-bit field", () => {
    const Test = packetOf(["u2", "u8", "u6", "u24", "u60", "u4"].map((type) => `{ name: ${type}, type: ${type} }`));
    const values = { u2: 2, u8: 0xa5, u6: 0x2b, u24: 0xfedcba, u60: 0xfedcba987654321n, u4: 9 };
    expect(Test.decode(packet("A96B FEDCBA FEDCBA9876543219"))).toMatchObject(values);
    expect(Test.encode(values)).toEqual(packet("A96B FEDCBA FEDCBA9876543219"));
  });

  test("a u64 is exact in objects and expressions", () => {
    const rows = [
      "{ name: t, type: u64 }",
      "{ name: next, derived: t + 1 }",
      "{ name: nanoseconds, derived: t % 1000000000 }",
      "{ name: odd, derived: t == 1740788879217424865 }",
    ];
    const decoded = packetOf(rows).decode(packet(new Bits().put(64, 1740788879217424864n)));
    expect(decoded).toMatchObject({
      t: 1740788879217424864n,
      next: 1740788879217424865n,
      nanoseconds: 217424864,
      odd: false,
    });
  });

  test.each([
    [{ a: 16, b: 0 }, "Test.a at bit 48: the raw value 16 does not fit u4 (0 to 15)"],
    [{ a: 1, b: -9 }, "Test.b at bit 52: the raw value -9 does not fit i4 (-8 to 7)"],
    [{ a: 1.5, b: 0 }, "Test.a at bit 48: 1.5 is not a whole number"],
    [{ a: "1", b: 0 }, 'Test.a at bit 48: "1" is not a whole number'],
    [{ a: 1 }, "Test.b at bit 52: is missing; expected a whole number"],
    [{ a: 1, b: 1, c: 2 ** 60 }, "is not a bigint, or a whole number below 2^53"],
    [{ a: 1, b: 1, c: 1n << 64n }, "does not fit u64 (0 to 18446744073709551615)"],
    [{ a: 1, b: 1, c: 0, apid: 2 }, "Test.apid at bit 5: this kind needs apid == 1"],
  ])("an encoder refuses %o", (values, message) => {
    const Test = packetOf(["{ name: a, type: u4 }", "{ name: b, type: i4 }", "{ name: c, type: u64 }"]);
    expect(() => Test.encode(values)).toThrow(EncodeError);
    expect(() => Test.encode(values)).toThrow(message);
  });
});

describe("byte order", () => {
  test("a little-endian packet keeps its big-endian header, and passes its order to its structs", () => {
    const { Test } = build(`
structs:
  Inner: { fields: [{ name: c, type: i16 }] }
packets:
  Test:
    extends: SpacePacket
    byteOrder: little
    when: { apid: 0x102 }
    fields: [{ name: a, type: u32 }, { name: b, type: Inner }, { name: d, type: Inner, byteOrder: big }]`);
    const bytes = hex("0102 C003 0007  78563412 FEFF FFFE");
    const values = { apid: 0x102, sequenceCount: 3, dataLength: 7, a: 0x12345678, b: { c: -2 }, d: { c: -2 } };
    expect(Test.decode(bytes)).toMatchObject(values);
    expect(Test.encode(values)).toEqual(bytes);
  });

  test.each([
    ["f32", '"3412"', "0FDB4049", Math.fround(Math.PI)],
    ["f32", "2143", "4940DB0F", Math.fround(Math.PI)],
    ["f64", '"78563412"', "2D18544421FB4009", Math.PI],
    ["u24", '"231"', "020301", 0x010203],
  ])("%s in the order %s", (type, order, data, value) => {
    const Test = packetOf([`{ name: x, type: ${type}, byteOrder: ${order} }`]);
    expect(Test.decode(packet(data)).x).toBe(value);
    expect(Test.encode({ x: value })).toEqual(packet(data));
  });

  test.each([
    ["word: true, byteOrder: little", { a: 0xc, b: 0xdab }],
    ["bitOrder: lsb-first", { a: 0xb, b: 0xcda }],
    ["word: true, bitOrder: lsb-first", { a: 0xd, b: 0xabc }],
  ])("bit fields of the bytes AB CD with %s", (keys, s) => {
    const Test = packetOf(
      ["{ name: s, type: S }", "{ name: b, derived: s.b }"],
      `structs: { S: { ${keys}, fields: [{ name: a, type: u4 }, { name: b, type: u12 }] } }`,
    );
    expect(Test.decode(packet("ABCD"))).toMatchObject({ s, b: s.b });
    expect(Test.encode({ s })).toEqual(packet("ABCD"));
  });
});

describe("floats", () => {
  // MIL-STD-1750A, tables III and IV. The vectors with a low word, and the short forms, follow from its definition.
  test.each([
    ["7FFFFF7F", (1 - 2 ** -23) * 2 ** 127],
    ["4000007F", 2 ** 126],
    ["50000004", 10],
    ["40000001", 1],
    ["40000000", 0.5],
    ["400000FF", 0.25],
    ["40000080", 2 ** -129],
    ["00000000", 0],
    ["80000000", -1],
    ["BFFFFF80", -(0.5 + 2 ** -23) * 2 ** -128],
    ["9FFFFF04", -(0.75 + 2 ** -23) * 16],
    ["4000007F0000", 2 ** 126],
    ["400000000000", 0.5],
    ["400000FF0000", 0.25],
    ["400000800000", 2 ** -129],
    ["8000007F0000", -(2 ** 127)],
    ["800000000000", -1],
    ["800000FF0000", -0.5],
    ["800000800000", -(2 ** -128)],
    ["000000000000", 0],
    ["A00000FF0000", -0.375],
    ["400000010001", 1 + 2 ** -38],
    ["80000000FFFF", -1 + 65535 * 2 ** -39],
    ["500104", 10 + 2 ** -11],
    ["4000000180", 1 + 2 ** -23],
  ])("MIL-STD-1750A %s is %d", (data, x) => {
    const Test = packetOf([`{ name: x, type: m1750a${data.length * 4} }`]);
    expect(Test.decode(packet(data)).x).toBe(x);
    expect(Test.encode({ x })).toEqual(packet(data));
  });

  test.each([
    ["m1750a32", 2 ** 127],
    ["m1750a32", NaN],
    ["m1750a48", -Infinity],
    ["f32", 1e39],
  ])("%s refuses %d", (type, x) => {
    expect(() => packetOf([`{ name: x, type: ${type} }`]).encode({ x })).toThrow(`does not fit ${type}`);
  });

  test.each([
    ["f32", "7FA00001", NaN],
    ["f64", "FFF0000000000123", NaN],
    ["m1750a32", "C0000001", -1],
    ["m1750a32", "00000005", 0],
  ])("%s of %s keeps its bits in a raw round trip", (type, data, x) => {
    const Test = packetOf([`{ name: x, type: ${type} }`]);
    const raw = Test.decodeRaw(packet(data));
    expect(raw.x).toBe(x);
    expect(Test.encodeRaw(raw)).toEqual(packet(data));
    expect(Test.decode(Test.encodeRaw({ ...raw, x: 0.5 })).x).toBe(0.5);
  });
});
