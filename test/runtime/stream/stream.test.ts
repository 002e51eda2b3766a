import { describe, expect, test } from "vitest";
import * as ccsds from "../../../generated/ccsds/index.js";
import { Bits, hex, join, spacePacket, withCrc16 } from "../../support/bits.js";
import { build } from "../../support/dictionaries.js";
import { decodeAll, spans } from "../../support/streams.js";

const { Decoder, RawDecoder, Test } = build(
  "packets: { Test: { extends: SpacePacket, when: { apid: 1..2 }, fields: [{ name: a, type: u16 }, { name: b, type: u32 }] } }",
);
const good = (count, apid = 1) => spacePacket({ apid, count }, new Bits().put(16, count).put(32, 0xdeadbeef).bytes());
const run = (from, to) => join(...Array.from({ length: to - from }, (_, i) => good(from + i)));
const countsOf = ({ packets }) => packets.map(({ sequenceCount }) => sequenceCount);

describe("framing", () => {
  test("length fields 0, 255, 256, 511 and 65535 give sizes 7, 262, 263, 518 and 65542", () => {
    const sizes = [7, 262, 263, 518, 65542];
    const { packets, problems, held } = decodeAll(
      ccsds.Decoder,
      join(...sizes.map((size, count) => spacePacket({ apid: 9, count }, new Uint8Array(size - 6).fill(0x55)))),
    );
    expect(packets.map(({ dataLength, data }) => [dataLength, data.length + 6])).toEqual(
      [0, 255, 256, 511, 65535].map((length, i) => [length, sizes[i]]),
    );
    expect([problems, held]).toEqual([[], 0]);
  });

  test.each([1, 2, 3, 4, 5, 6, 11])("%i bytes of a last packet are reported with their offset", (size) => {
    const result = decodeAll(Decoder, join(run(0, 3), good(3).subarray(0, size)));
    expect([countsOf(result), spans(result.problems), result.held]).toEqual([[0, 1, 2], [["truncated", 36, size]], 0]);
  });

  test("garbage in the middle is skipped and reported, and the packets after it are not held back", () => {
    const garbage = Buffer.from("\xff\x00\x01 this is not telemetry \x00\x00", "latin1");
    const result = decodeAll(Decoder, join(run(0, 3), garbage, run(3, 6)));
    expect([countsOf(result), spans(result.problems), result.held]).toEqual([
      [0, 1, 2, 3, 4, 5],
      [["garbage", 36, garbage.length]],
      0,
    ]);
    expect(result.undecoded).toEqual(join(garbage));
  });

  test.each([0, 2, 6, 7, 17, 29, 300, 65535])("a length field damaged to %i costs only its own packet", (length) => {
    const bytes = run(0, 8);
    bytes.set([length >> 8, length & 0xff], 24 + 4);
    const result = decodeAll(Decoder, bytes);
    expect([countsOf(result), result.undecoded, result.held]).toEqual([[0, 1, 3, 4, 5, 6, 7], bytes.slice(24, 36), 0]);
    expect(result.problems[0].offset).toBe(24);
  });

  test("an APID with no definition is unknown and its bytes are at hand, and an idle packet is no problem", () => {
    const [stranger, idle] = [spacePacket({ apid: 77 }, [1, 2, 3]), spacePacket({ apid: 0x7ff }, [0])];
    const { packets, problems, bytes } = decodeAll(Decoder, join(stranger, good(0), idle, good(1)));
    expect(packets).toHaveLength(2);
    expect(problems).toEqual([
      {
        code: "unknown-packet",
        offset: 0,
        length: 9,
        bytes: stranger,
        message: "no definition matches a packet of 9 bytes with APID 77",
      },
    ]);
    expect(bytes).toEqual({ total: 40, decoded: 24, unknown: 9, idle: 7, rejected: 0, skipped: 0 });
  });

  test("packets longer than their definition decode, keep their extra bytes, and warn once", () => {
    const long = [0, 1, 2].map((count) => spacePacket({ apid: 1, count }, hex("0001 00000002 AABB")));
    const { packets, problems, held } = decodeAll(RawDecoder, join(...long));
    expect(packets).toMatchObject(Array(3).fill({ a: 1, b: 2, extraBytes: hex("AABB") }));
    expect([spans(problems), held]).toEqual([[["extra-bytes", 0, 14]], 0]);
    expect(Test.encodeRaw(packets[1])).toEqual(long[1]);
  });

  test("a packet shorter than its definition is rejected by the name of the field", () => {
    const { packets, problems, bytes } = decodeAll(Decoder, join(spacePacket({ apid: 1 }, [0, 1, 2]), good(1)));
    expect(problems).toMatchObject([
      { code: "too-short", offset: 0, length: 9, message: expect.stringContaining("Test.b at bit 64") },
    ]);
    expect([packets.length, bytes.rejected]).toEqual([1, 9]);
  });

  test("packets of another version decode once their successors bear them out", () => {
    const bytes = join(...[0, 1, 2].map((count) => spacePacket({ apid: 5, version: 1, flags: 0, count }, [1, 2])));
    expect(countsOf(decodeAll(ccsds.Decoder, bytes))).toEqual([0, 1, 2]);
  });

  test("records with a sync word are found among garbage", () => {
    const records = build(`
packets:
  Record:
    framing: { size: length + 5 }
    fields: [{ name: sync, type: u16, const: 0xEB90 }, { name: length, type: u8 }, { name: data, type: bytes, length: rest }]
    trailer: [{ name: crc, type: u16, checksum: crc16-ccitt }]`);
    const [first, second] = [withCrc16(hex("EB90 02 0102")), withCrc16(hex("EB90 01 03"))];
    const { packets, problems } = decodeAll(records.Decoder, join([1, 2], first, hex("EB90 F0"), second));
    expect(packets.map(({ data }) => [...data])).toEqual([[1, 2], [3]]);
    expect(spans(problems)).toEqual([
      ["garbage", 0, 2],
      ["truncated", 9, 3],
    ]);
    expect(records.Record.encode({ data: [1, 2] })).toEqual(first);
  });

  test("records of one size need no header", () => {
    const records = build("packets: { Record: { fields: [{ name: a, type: u16 }] } }");
    expect(decodeAll(records.Decoder, hex("0000 0102 03"))).toMatchObject({
      packets: [{ a: 0 }, { a: 258 }],
      problems: [{ code: "truncated", offset: 4 }],
    });
  });

  test("a header that is spelled out is framed as CCSDS", () => {
    const fields = [
      "ver, type: u3",
      "flags, type: u2",
      "id, type: u11",
      "seq, type: u16",
      "len, type: u16",
      "data, type: bytes, length: rest",
    ];
    const own = build(`packets: { Own: { fields: [${fields.map((field) => `{ name: ${field} }`)}] } }`);
    expect(decodeAll(own.Decoder, run(0, 2)).apids).toMatchObject([{ apid: 1, packets: 2 }]);
    expect(own.Own.encode({ ver: 0, flags: 0, id: 1, seq: 0xc000, data: [9] })).toEqual(spacePacket({ apid: 1 }, [9]));
  });

  test("a prefix belongs to the packet after it, both ways", () => {
    const prefixed = build(
      "stream: { prefix: 4 }\npackets: { Test: { extends: SpacePacket, fields: [{ name: a, type: u48 }] } }",
    );
    const records = [join(hex("60F06060"), good(0)), join(hex("01020304"), good(1))];
    const { packets, bytes } = decodeAll(prefixed.RawDecoder, join(...records));
    expect([packets.map(({ prefix }) => prefix), bytes.decoded]).toEqual([[hex("60F06060"), hex("01020304")], 32]);
    expect(packets.map(prefixed.Test.encodeRaw)).toEqual(records);
    expect(prefixed.Test.decode(records[1]).sequenceCount).toBe(1);
  });
});

describe("sequence counts", () => {
  test.each([
    ["wrap-around", [16382, 16383, 0, 1], { gaps: 0, missing: 0, duplicates: 0 }],
    ["a gap across the wrap", [16382, 1], { gaps: 1, missing: 2, duplicates: 0 }],
    ["a repeated packet", [5, 6, 6, 7], { gaps: 0, missing: 0, duplicates: 1 }],
    ["an older packet again", [5, 6, 7, 5, 8], { gaps: 0, missing: 0, duplicates: 1 }],
    ["a late packet", [5, 7, 6, 8], { gaps: 1, missing: 0, duplicates: 0 }],
    ["a late packet at the very start", [6, 5, 7], { gaps: 0, missing: 0, duplicates: 0 }],
    ["a long gap", [0, 10000], { gaps: 1, missing: 9999, duplicates: 0 }],
  ])("%s", (_, counts, expected) => {
    expect(decodeAll(Decoder, join(...counts.map((count) => good(count)))).apids).toEqual([
      { apid: 1, packets: counts.length, ...expected },
    ]);
  });

  const valued = (count, value, size = 6) =>
    spacePacket({ apid: 1, count }, new Uint8Array(size).fill(7).fill(value, 3, 4));

  test.each([
    ["a restart", [0, 1, 2, 0, 1, 2, 3], { gaps: 1, missing: 0, duplicates: 0 }],
    ["a count that is not in use", [0, 0, 0, 0], { gaps: 0, missing: 0, duplicates: 0 }],
  ])("other bytes under the same count are no duplicate: %s", (_, counts, expected) => {
    expect(decodeAll(Decoder, join(...counts.map((count, i) => valued(count, i)))).apids).toMatchObject([expected]);
  });

  test.each([[[Infinity]], [[1000]], [[61]]])(
    "bytes are compared however much has come since, in chunks of %j",
    (sizes) => {
      const others = (from) =>
        Array.from({ length: 300 }, (_, i) => spacePacket({ apid: 2, count: from + i }, new Uint8Array(1500).fill(9)));
      const early = [0, 1, 2].map((count) => valued(count, 1, 101));
      const bytes = join(...early, ...others(0), early[0], early[1], ...others(300), early[2], valued(1, 2, 101));
      expect(decodeAll(ccsds.Decoder, bytes, { sizes }).apids[0]).toEqual({
        apid: 1,
        packets: 7,
        gaps: 1,
        missing: 0,
        duplicates: 3,
      });
    },
  );

  test("a sound copy of a rejected packet is neither a duplicate nor a restart", () => {
    const short = spacePacket({ apid: 1, count: 2 }, [1, 2, 3]);
    const { apids } = decodeAll(Decoder, join(run(0, 2), short, good(3), good(2), good(4)));
    expect(apids).toEqual([{ apid: 1, packets: 6, gaps: 0, missing: 0, duplicates: 0 }]);
  });

  test("interleaved APIDs count apart, unless they share a counter", () => {
    const shared = build(
      "stream: { counter: shared }\npackets: { Test: { extends: SpacePacket, fields: [{ name: a, type: u48 }] } }",
    );
    const gaps = (decoder, counts) =>
      decodeAll(decoder, join(...counts.map((count, i) => good(count, 1 + (i % 2))))).apids.map((each) => each.gaps);
    expect(gaps(Decoder, [0, 50, 1, 51])).toEqual([0, 0]);
    expect(gaps(Decoder, [0, 1, 2, 3])).toEqual([1, 1]);
    expect(gaps(shared.Decoder, [0, 1, 2, 3])).toEqual([0, 0]);
  });

  test("sequence flags 00, 01, 10 and 11 are continuation, first, last and unsegmented", () => {
    const flags = [0, 1, 2, 3].map(
      (each) => ccsds.AnyPacket.decode(spacePacket({ apid: 1, flags: each }, [0])).sequenceFlags,
    );
    expect(flags).toEqual(["continuation", "first", "last", "unsegmented"]);
  });
});

describe("sources", () => {
  const chunks = () => [run(0, 2).subarray(0, 7), run(0, 2).subarray(7)];
  const web = () =>
    new ReadableStream({
      start: (controller) => (chunks().forEach((chunk) => controller.enqueue(chunk)), controller.close()),
    });
  async function* slowly() {
    yield* chunks();
  }

  test.each([
    ["an iterable", () => new Decoder().decode(chunks())],
    ["an async iterable", () => new Decoder().decode(slowly())],
    ["a Web stream", () => new Decoder().decode(web())],
    ["a TransformStream", () => web().pipeThrough(new TransformStream(new Decoder().transformer()))],
  ])("%s", async (_, packets) => {
    const counts = [];
    for await (const packet of packets()) counts.push(packet.sequenceCount);
    expect(counts).toEqual([0, 1]);
  });

  test("the caller can reuse its chunk, down to one byte", () => {
    const [decoder, chunk] = [new Decoder(), new Uint8Array(1)];
    expect([...run(0, 3)].flatMap((byte) => decoder.push(chunk.fill(byte))).map(({ a }) => a)).toEqual([0, 1, 2]);
  });
});
