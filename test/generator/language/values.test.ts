import { describe, expect, test } from "vitest";
import { Bits, hex, spacePacket } from "../../support/bits.js";
import { packetOf } from "../../support/dictionaries.js";

const packet = (data) => spacePacket({ apid: 1 }, data instanceof Bits ? data.bytes() : data);

describe("enums", () => {
  test("code 0 has its label, and a code that is not listed stays a number while decoding goes on", () => {
    const Test = packetOf([
      "{ name: modes, type: u8, count: 4, enum: { 0: SAFE, 0x23: FINE, 4..6: RESERVED } }",
      "{ name: after, type: u8 }",
    ]);
    expect(Test.decode(packet([0, 0x23, 5, 7, 9]))).toMatchObject({ modes: ["SAFE", "FINE", "RESERVED", 7], after: 9 });
    expect(Test.encode({ modes: ["SAFE", "FINE", "RESERVED", 7], after: 9 })).toEqual(packet([0, 0x23, 4, 7, 9]));
    expect(() => Test.encode({ modes: ["SAFE", "toString", 0, 0], after: 9 })).toThrow(
      'Test.modes[1] at bit 56: "toString" is not a code or one of "SAFE", "RESERVED", "FINE"',
    );
  });

  test("labels that YAML could take for something else stay text", () => {
    const labels = ["on", "off", "no", "null", "1", "true", "~", "1.10", "0x10", "1e3", "007"];
    const Test = packetOf([
      `{ name: x, type: u8, count: ${labels.length}, enum: { ${labels.map((label, code) => `${code}: ${label}`)} } }`,
    ]);
    const bytes = packet(labels.map((_, code) => code));
    expect(Test.decode(bytes).x).toEqual(labels);
    expect(Test.encode({ x: labels })).toEqual(bytes);
  });

  test("another field chooses the enum", () => {
    const Test = packetOf([
      "{ name: m, type: u4, enum: { 1: A } }",
      "{ name: x, type: u4, cases: [{ when: { m: A }, enum: { 1: LOW } }, { when: m == 2, enum: { 1: HIGH, 2: LOW } }] }",
    ]);
    expect([0x11, 0x21, 0x31, 0x12].map((byte) => Test.decode(packet([byte])).x)).toEqual(["LOW", "HIGH", 1, 2]);
    expect(Test.encode({ m: 2, x: "LOW" })).toEqual(packet([0x22]));
    expect(() => Test.encode({ m: "A", x: "HIGH" })).toThrow("Test.x");
  });
});

describe("calibrations", () => {
  test.each([
    ["lsb: -20", 65535, -1310700],
    ["lsb: -20", 0, 0],
    ["polynomial: [0, -20]", 40000, -800000],
    ["lsb: 1/100, bias: -5", 830, 3.3],
    ["lsb: 0.1", 3, 0.3],
    ["lsb: 2^-31 * 3", 1024, 3 / 2 ** 21],
    ["bias: -273.15", 300, 26.85],
    ["polynomial: [1, 2, 3]", 10, 321],
    ["polynomial: [10000, -200, 1]", 40, 3600],
    ["table: [[0, 100], [10, 50], [20, 45]]", 14, 48],
    ["table: [[0, 100], [10, 50], [20, 45]]", 20, 45],
    ["table: [[0, 100], [10, 50]], extrapolate: true", 30, -50],
    ["table: [[0, 1], [10, 2], [20, 4]], interpolation: step", 10, 2],
  ])("with %s, a u16 of %i is %d", (keys, raw, x) => {
    const Test = packetOf([`{ name: x, type: u16, ${keys} }`]);
    expect(Test.decode(packet(new Bits().put(16, raw))).x).toBe(x);
    expect(Test.decode(Test.encode({ x })).x).toBe(x);
  });

  test("every piece of a piecewise calibration applies, and a raw value in none is NaN", () => {
    const Test = packetOf([
      "{ name: x, type: u8, count: 7, piecewise: [{ range: 100..199, polynomial: [0, 0, 1] }, { range: 0..99, lsb: 2 }, { range: 250.., bias: -1000 }] }",
    ]);
    expect([...Test.decode(packet([0, 99, 100, 199, 200, 250, 255])).x]).toEqual([
      0,
      198,
      10000,
      39601,
      NaN,
      -750,
      -745,
    ]);
    expect(Test.encode({ x: [0, 198, 10000, 39601, 4.9, -750, -745] })).toEqual(packet([0, 99, 100, 199, 2, 250, 255]));
  });

  test("another field chooses the calibration, and with none chosen the count does not pass for a value", () => {
    const Test = packetOf([
      "{ name: gain, type: u8 }",
      "{ name: x, type: i8, cases: [{ when: { gain: 0 }, lsb: 0.5 }, { when: { gain: 1..3 }, lsb: 10 }] }",
      "{ name: twice, derived: x * 2 }",
    ]);
    expect([0, 2, 4].map((gain) => Test.decode(packet([gain, 0xfe])).twice)).toEqual([-2, -40, NaN]);
    expect(Test.encode({ gain: 3, x: 70 })).toEqual(packet([3, 7]));
  });

  test.each([
    ["lsb: 0.1", 25.6, "does not fit u8"],
    ["lsb: 0.1", NaN, "not a finite number"],
    ["polynomial: [0, 0, 1]", -4, "no raw value calibrates to -4"],
    ["polynomial: [0, 0, 1]", 66000, "no raw value calibrates to 66000"],
    ["table: [[10, 1], [20, 2]]", 2.2, "no raw value calibrates to 2.2"],
  ])("with %s, an encoder refuses %d", (keys, x, message) => {
    expect(() => packetOf([`{ name: x, type: u8, ${keys} }`]).encode({ x })).toThrow(message);
  });

  test("a float takes a polynomial both ways", () => {
    const Test = packetOf(["{ name: x, type: f32, polynomial: [1, 0, 0, 2] }"]);
    expect(Test.decode(packet(hex("3FC00000"))).x).toBe(7.75);
    expect(Test.encode({ x: 7.75 })).toEqual(packet(hex("3FC00000")));
  });
});

describe("expressions", () => {
  test("operators and functions give what the manual says", () => {
    const expected = {
      "a + 2 * 3": -1,
      "a / 2": -3.5,
      "div(a, 2)": -4,
      "a % 3": 2,
      "-2 ** 2 + a": -11,
      "a * 0": 0,
      "b & 4 == 4": true,
      "b << 40": 6 * 2 ** 40,
      "round(a / 2)": -4,
      "floor(v)": 1,
      "raw(v)": 3,
      "v > 1 && !(a > 0)": true,
      'm == "ON" ? "yes" : "no"': "yes",
      "sqrt(b + 3)": 3,
      "2 ** a": 2 ** -7,
      "pair[1] - pair[0]": 1,
      's == "ab"': true,
      "(a < 0) + 1": 2,
      "1 / (b - 6)": Infinity,
    };
    const rows = [
      "a, type: i8",
      "b, type: u8",
      "v, type: u8, lsb: 0.5",
      "m, type: u8, enum: { 1: ON }",
      "pair, type: u4, count: 2",
      "s, type: string, length: 3",
    ];
    const derived = Object.keys(expected).map((text, i) => `d${i}, derived: '${text}'`);
    const decoded = packetOf([...rows, ...derived].map((row) => `{ name: ${row} }`)).decode(
      packet([0xf9, 6, 3, 1, 0x45, 97, 98, 0]),
    );
    expect(Object.fromEntries(Object.keys(expected).map((text, i) => [text, decoded[`d${i}`]]))).toEqual(expected);
  });
});

describe("text, constants and conditions", () => {
  test("a string ends at its first NUL, and its raw form keeps every byte", () => {
    const Test = packetOf(["{ name: s, type: string, length: 6 }"]);
    const bytes = packet(hex("C2B0 43 00 FF 41"));
    expect(Test.decode(bytes).s).toBe("°C");
    expect(Test.encodeRaw(Test.decodeRaw(bytes))).toEqual(bytes);
    expect(Test.encode({ s: "°C" })).toEqual(packet(hex("C2B0 43 000000")));
    expect(() => Test.encode({ s: "°°°°" })).toThrow("takes 8 bytes, but there is room for 6");
  });

  test("constants are filled in and checked, digits in hex included", () => {
    const Test = packetOf([
      "{ name: a, type: bytes, length: 2, const: 0102 }",
      "{ name: b, type: string, length: 2, const: OK }",
      "{ name: c, type: u8, const: 0xAA }",
    ]);
    expect(Test.encode({})).toEqual(packet(hex("0102 4F4B AA")));
    expect(() => Test.decode(packet(hex("0102 4F4B AB")))).toThrow("Test.c at bit 80: found 171, expected 170");
    expect(() => Test.decode(packet(hex("0103 4F4B AA")))).toThrow('Test.a at bit 48: found "0103", expected "0102"');
    expect(() => Test.encode({ c: 1 })).toThrow("must be 170, not 1");
  });

  test("a field with `if` is there exactly when it should be", () => {
    const Test = packetOf([
      "{ name: has, type: bool }",
      "{ spare: 7 }",
      "{ name: x, type: u16, if: has }",
      "{ name: y, type: u8 }",
    ]);
    expect(Test.decode(packet([0x80, 1, 2, 3]))).toMatchObject({ x: 258, y: 3 });
    expect(Test.decode(packet([0, 3]))).toMatchObject({ x: undefined, y: 3 });
    expect(() => Test.encode({ has: true, y: 3 })).toThrow("Test.x at bit 56: is missing, and is needed when has");
    expect(() => Test.encode({ has: false, x: 1, y: 3 })).toThrow("is given, but is sent only when has");
  });

  test("an overlapping field is a second view, which must agree", () => {
    const Test = packetOf([
      "{ name: whole, type: u16 }",
      "{ name: part, type: u4, bit: 52, overlap: true }",
      "{ name: straddle, type: u16, byte: 7, overlap: true }",
    ]);
    expect(Test.decode(packet(hex("ABCDEF")))).toMatchObject({ whole: 0xabcd, part: 0xb, straddle: 0xcdef });
    expect(Test.encode({ whole: 0xabcd, straddle: 0xcdef })).toEqual(packet(hex("ABCDEF")));
    expect(() => Test.encode({ whole: 0xabcd, part: 1, straddle: 0xcdef })).toThrow("Test.part at bit 52: disagrees");
  });
});
