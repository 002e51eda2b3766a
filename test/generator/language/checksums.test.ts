import { expect, test } from "vitest";
import { Bits, crc16, hex, join, spacePacket } from "../../support/bits.js";
import { build, packetOf } from "../../support/dictionaries.js";

const DIGITS = Buffer.from("123456789");

// The CRCs' values are the check values of Greg Cook's catalogue of parametrised CRC algorithms.
test.each([
  ["crc8", 8, 0xf4],
  ["crc16-ccitt", 16, 0x29b1],
  ["crc16-xmodem", 16, 0x31c3],
  ["crc16-kermit", 16, 0x2189],
  ["crc16-x25", 16, 0x906e],
  ["crc16-arc", 16, 0xbb3d],
  ["crc16-modbus", 16, 0x4b37],
  ["crc32", 32, 0xcbf43926],
  ["crc32c", 32, 0xe3069283],
  ["{ width: 24, polynomial: 0x864CFB, init: 0xB704CE }", 24, 0x21cf02],
  ["{ width: 5, polynomial: 5, init: 0x1F, reflected: true, xorOut: 0x1F }", 5, 0x19],
  ["{ width: 16, polynomial: 0x1021, init: 0xB2AA, reflected: true }", 16, 0x63d0],
  ["{ width: 32, polynomial: 0x04C11DB7, init: 0xFFFFFFFF }", 32, 0x0376e6e7],
  ["sum8", 8, 477 % 256],
  ["xor8", 8, 0x31],
  ["sum16", 16, (0x3132 + 0x3334 + 0x3536 + 0x3738 + 0x3900) % 65536],
  ["{ wordBits: 8, width: 16, complement: twos }", 16, 65536 - 477],
  ["{ wordBits: 16, byteOrder: little, complement: ones }", 16, 0xffff - (0x3231 + 0x3433 + 0x3635 + 0x3837 + 0x39)],
])("%s of 123456789", (checksum, width, value) => {
  const Test = packetOf([
    "{ name: data, type: bytes, length: 9 }",
    `{ name: sum, type: u${width}, checksum: ${checksum}, covers: { from: data } }`,
  ]);
  const bytes = spacePacket({ apid: 1 }, new Bits().add(DIGITS).put(width, value).bytes());
  expect(Test.decode(bytes).sum).toBe(value);
  expect(Test.encode({ data: DIGITS })).toEqual(bytes);
  bytes[8] ^= 1;
  expect(() => Test.decode(bytes)).toThrow(expect.objectContaining({ code: "checksum", field: "sum", bitOffset: 120 }));
});

test.each([
  [415, 0xee6],
  [171, 0xaf5],
])("%i 12-bit words of all ones sum to %i after a shift of 4", (count, value) => {
  const Test = packetOf([
    `{ name: words, type: u12, count: ${count} }`,
    "{ name: sum, type: u12, checksum: { wordBits: 12, shift: 4 }, covers: { from: 6 } }",
  ]);
  expect(Test.decode(Test.encode({ words: Array(count).fill(0xfff) })).sum).toBe(value);
});

test("a checksum can come before what it covers", () => {
  const Test = packetOf([
    "{ name: sum, type: u16, checksum: crc16-ccitt, covers: { from: 8, to: end } }",
    "{ name: data, type: bytes, length: rest }",
  ]);
  const bytes = spacePacket({ apid: 1 }, join(hex("29B1"), DIGITS));
  expect(Test.encode({ data: DIGITS })).toEqual(bytes);
  expect(Test.decode(bytes).data).toEqual(join(DIGITS));
});

test("trailers nest, and a raw encoder writes a given checksum as it is", () => {
  const { Test } = build(`
packets:
  Base: { extends: SpacePacket, abstract: true, trailer: [{ name: crc, type: u16, checksum: crc16-ccitt }] }
  Test: { extends: Base, when: { apid: 1 }, fields: [{ name: a, type: u8 }], trailer: [{ name: b, type: u8, byte: 7 }] }`);
  const bytes = spacePacket({ apid: 1, crc: true }, [5, 6]);
  const raw = Test.decodeRaw(bytes);
  expect(raw).toMatchObject({ a: 5, b: 6, crc: crc16(bytes.subarray(0, 8)) });
  expect(Test.encodeRaw({ ...raw, crc: 0x1234 }).subarray(8)).toEqual(hex("1234"));
  expect(Test.encodeRaw({ ...raw, a: 9, crc: undefined })).toEqual(spacePacket({ apid: 1, crc: true }, [9, 6]));
});
