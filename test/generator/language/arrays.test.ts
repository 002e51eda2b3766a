import { expect, test } from "vitest";
import { Simulator } from "../../../tools/simulate/simulator.js";
import { Bits, hex, join, spacePacket } from "../../support/bits.js";
import { build, HEAD, modelOf, packetOf } from "../../support/dictionaries.js";
import { plain } from "../../support/plain.js";
import { decodeAll } from "../../support/streams.js";

const packet = (data) => spacePacket({ apid: 1 }, data instanceof Bits ? data.bytes() : data);

test.each([1, 2, 3, 4, 5])("%i 12-bit words are exact, and the next field starts at the right bit", (count) => {
  const words = [0xabc, 0x001, 0xfff, 0x800, 0x7e5].slice(0, count);
  const bits = new Bits()
    .put(8, count)
    .put(12, ...words, ...words)
    .put(8, 0x5a);
  const Test = packetOf([
    "{ name: n, type: u8 }",
    `{ name: fixed, type: u12, count: ${count} }`,
    "{ name: counted, type: u12, count: n }",
    "{ name: next, type: u8 }",
  ]);
  expect(Test.decode(packet(bits))).toMatchObject({
    fixed: Uint16Array.from(words),
    counted: Uint16Array.from(words),
    next: 0x5a,
  });
  expect(Test.encode({ fixed: words, counted: words, next: 0x5a })).toEqual(packet(bits));
});

test("two counted arrays, a count of 0 and a count inside a struct carry no state between packets", () => {
  const Test = packetOf(
    [
      "{ name: n, type: u8 }",
      "{ name: m, type: u8 }",
      "{ name: a, type: u16, count: n }",
      "{ name: b, type: Record, count: m }",
      "{ name: end, type: u8 }",
    ],
    "structs: { Record: { fields: [{ name: k, type: u8 }, { name: items, type: i8, count: k * 2 }] } }",
  );
  const cases = [
    [
      "02 02 0001 0002 01 FF FE 00 09",
      {
        a: [1, 2],
        b: [
          { k: 1, items: [-1, -2] },
          { k: 0, items: [] },
        ],
        end: 9,
      },
    ],
    ["00 00 07", { a: [], b: [], end: 7 }],
    ["00 01 00 08", { a: [], b: [{ k: 0, items: [] }], end: 8 }],
  ];
  for (const [data, values] of [...cases, ...cases]) {
    expect(plain(Test.decode(packet(hex(data))))).toMatchObject(values);
    expect(Test.encode({ ...values, b: values.b.map(({ items }) => ({ items })) })).toEqual(packet(hex(data)));
  }
  expect(() => Test.decode(packet(hex("00 02 00 05 01")))).toThrow(
    "Test.b[1].items at bit 80: a count of 10 needs 80 bits, but the packet has 8 left",
  );
  expect(() => Test.encode({ n: 3, a: [1], b: [], end: 0 })).toThrow("Test.a at bit 64: has 1 items, but must have 3");
});

test.each(["count: n", "count: [n, n]", "count: [n, 0]"])(
  "with %s, a count larger than the packet is rejected before anything is allocated",
  (count) => {
    const Test = packetOf(["{ name: n, type: u48 }", `{ name: a, type: f64, ${count} }`]);
    // An array of this size cannot be allocated at all, so trying would throw a RangeError.
    expect(() => Test.decode(packet(hex("FFFFFFFFFFFF 00")))).toThrow(
      expect.objectContaining({ code: "count", packet: "Test", field: "a", bitOffset: 96 }),
    );
  },
);

test.each([
  // A packet of 11 bytes may have 11 x 64 = 704.
  ["type: u8, count: [n, m]", 704],
  ["type: string, length: m, count: n", 704],
  ["type: u8, count: [n, 3, m]", 176],
  ["type: Half, count: 2, with: { n: n, m: m }", 352],
])("with { %s }, the empty items of a whole packet are bounded by its size", (keys, most) => {
  const nested = keys.includes("Half");
  const Test = packetOf(
    ["{ name: n, type: u16 }", "{ name: m, type: u16 }", `{ name: a, ${keys} }`, nested ? [] : "{ spare: 8 }"].flat(),
    "structs: { Half: { parameters: [n, m], fields: [{ spare: 4 }, { name: a, type: u8, count: [n, m] }] } }",
  );
  const withRows = (n) => packet(new Bits().put(16, n, 0).put(8, 0));
  const { a } = Test.decode(withRows(most));
  expect((nested ? a[1].a : a).length).toBe(most);
  for (const method of ["decode", "decodeRaw"])
    expect(() => Test[method](withRows(most + 1))).toThrow("past the limit of 704 empty items for 11 bytes");
});

test("each packet of a stream has its own allowance of empty items, and the simulator keeps to it", () => {
  const text = `packets:
  Test:
    extends: SpacePacket
    fields: [{ name: n, type: u8 }, { name: m, type: u8 }, { name: a, type: u8, count: [n * 200, m & 0] }]`;
  const { Decoder } = build(text);
  const model = modelOf(HEAD + text);
  const simulator = new Simulator(model, 1);
  const { packets, problems } = decodeAll(
    Decoder,
    join(...Array.from({ length: 50 }, () => [...simulator.next(model.packets[0])]).flat()),
  );
  expect([packets.length, problems]).toEqual([50, []]);
  expect(new Set(packets.map(({ a }) => a.length))).toEqual(new Set([0, 200, 400]));
});

test("a count that is negative or fractional is rejected", () => {
  const Test = packetOf(["{ name: n, type: u8 }", "{ name: a, type: u8, count: (n - 2) / 2 }"]);
  expect(() => Test.decode(packet([0, 0, 0]))).toThrow("its count comes out as -1");
  expect(() => Test.decode(packet([3, 0, 0]))).toThrow("its count comes out as 0.5");
  expect(Test.encode({ a: [8, 9] })).toEqual(packet([6, 8, 9]));
});

test("`rest` leaves room for the fields after it", () => {
  const Test = packetOf(["{ name: a, type: u16, count: [rest, 2] }", "{ name: footer, type: u8 }"]);
  expect(plain(Test.decode(packet(hex("0001 0002 0003 0004 EE"))))).toMatchObject({
    a: [
      [1, 2],
      [3, 4],
    ],
    footer: 0xee,
  });
});

test("`rest` takes records of varying size, and a struct takes parameters", () => {
  const Test = packetOf(
    ["{ name: width, type: u8 }", "{ name: rows, type: Row, count: rest, with: { w: width } }"],
    "structs: { Row: { parameters: [w], fields: [{ name: n, type: u8 }, { name: text, type: string, length: n * w }] } }",
  );
  expect(plain(Test.decode(packet(hex("02 01 6162 00 02 63646566")))).rows).toEqual([
    { n: 1, text: "ab" },
    { n: 0, text: "" },
    { n: 2, text: "cdef" },
  ]);
});

test("a count can come from the length field", () => {
  const Test = packetOf(["{ name: a, type: u8, count: dataLength - 1 }", "{ name: b, type: u16 }"]);
  expect(Test.encode({ a: [1, 2, 3], b: 4 })).toEqual(hex("0001 C000 0004 010203 0004"));
});

test("an encoder refuses padding that would decode as one more item", () => {
  const Test = packetOf(["{ name: a, type: u4, count: rest }"]);
  expect(Test.encode({ a: [1, 2] })).toEqual(packet([0x12]));
  expect(() => Test.encode({ a: [1, 2, 3] })).toThrow("would decode as one more item");
});

test("a decoded packet does not alias the input, or another packet", () => {
  const Test = packetOf(["{ name: a, type: bytes, length: 40 }", "{ name: b, type: u8, count: rest }"]);
  const bytes = Buffer.from(packet(Array(44).fill(7)));
  const [first, second] = [Test.decode(bytes), Test.decode(bytes)];
  bytes.fill(0);
  second.a.fill(1);
  expect([...first.a, ...first.b]).toEqual(Array(44).fill(7));
});
