import { describe, expect, test } from "vitest";
import * as ccsds from "../../../generated/ccsds/index.js";
import { hex, join, spacePacket, toHex } from "../../support/bits.js";
import { build, compileText, HEAD } from "../../support/dictionaries.js";
import { randomIntegers } from "../../support/faults.js";
import { NESTED, RECORDS } from "../../support/nested.js";
import { decodeAll, spans } from "../../support/streams.js";

const { Decoder } = build(NESTED);
const hk = (count) => spacePacket({ apid: 100, count, crc: true }, [count >> 8, count & 0xff]);
const hks = (from, length) => Array.from({ length }, (_, i) => hk(from + i));
const dump = (count) => spacePacket({ apid: 200, count }, join(...hks(count * 4, 4)));
const SENT = [...hks(500, 5), dump(0), dump(1), dump(2), ...hks(505, 5)];
const names = (packets) => packets.map(({ kind, sequenceCount }) => `${kind} ${sequenceCount}`);
const NAMES = [500, 501, 502, 503, 504, 0, 1, 2, 505, 506, 507, 508, 509].map((n) => `${n < 500 ? "Dump" : "Hk"} ${n}`);

describe("dumps that hold recorded packets", () => {
  test("are dumps", () => {
    const { packets, problems, apids } = decodeAll(Decoder, join(...SENT));
    expect([names(packets), problems, apids.map(({ missing }) => missing)]).toEqual([NAMES, [], [0, 0]]);
  });

  test("give nothing of what they hold, wherever the file is cut", () => {
    const bytes = join(...SENT);
    for (let size = 1; size < bytes.length; size++) {
      const whole = SENT.filter((_, i) => join(...SENT.slice(0, i + 1)).length <= size).length;
      expect(names(decodeAll(Decoder, bytes.subarray(0, size)).packets), `${size} bytes`).toEqual(
        NAMES.slice(0, whole),
      );
    }
  });

  test.each(SENT.map((_, i) => i))("stay whole with garbage before packet %i", (i) => {
    const garbage = Buffer.from("\xff\xfe no telemetry here", "latin1");
    const { packets, problems } = decodeAll(Decoder, join(...SENT.toSpliced(i, 0, garbage)));
    expect([names(packets), problems.map(({ length }) => length)]).toEqual([NAMES, [garbage.length]]);
  });

  test("are rejected whole if their checksum fails", () => {
    const checked = build(
      NESTED.replace(
        "length: rest }] }",
        "length: rest }], trailer: [{ name: crc, type: u16, checksum: crc16-ccitt }] }",
      ),
    );
    const spoilt = spacePacket({ apid: 200, crc: true }, join([1, 2], ...hks(0, 4))).fill(9, 6, 7);
    const { packets, problems } = decodeAll(checked.Decoder, join(...hks(500, 2), spoilt, ...hks(502, 2)));
    expect([names(packets), spans(problems)]).toEqual([NAMES.slice(0, 4), [["checksum", 20, 50]]]);
  });

  test("are unknown whole if the dictionary lacks them", () => {
    const stranger = spacePacket({ apid: 77, flags: 1 }, join(...hks(0, 4)));
    const { packets, problems } = decodeAll(Decoder, join(...hks(500, 2), stranger, ...hks(502, 2)));
    expect([names(packets), spans(problems)]).toEqual([NAMES.slice(0, 4), [["unknown-packet", 20, 46]]]);
  });
});

test.each([
  ["a dictionary of its kind", Decoder, 101, () => 4],
  ["a kind of any size", Decoder, 200, (integer) => integer(1, 90)],
  ["no dictionary of its own", ccsds.Decoder, 101, () => 4],
])("a file whose version, type and flag bits are random decodes with %s", (_, Class, apid, sizeOf) => {
  const integer = randomIntegers(5);
  for (const countOf of [(i) => i, () => integer(0, 16383)]) {
    const sent = Array.from({ length: 100 }, (_, i) => {
      const bits = { version: integer(0, 7), type: integer(0, 1), secondary: integer(0, 1), flags: integer(0, 3) };
      return spacePacket(
        { apid, count: countOf(i), ...bits },
        Array.from({ length: sizeOf(integer) }, () => integer(0, 255)),
      );
    });
    const { packets, problems } = decodeAll(Class, join(...sent));
    expect([packets.length, problems.filter(({ code }) => code !== "incomplete-group")]).toEqual([100, []]);
  }
});

test("a length that is damaged to end at a later header costs only its packet, since the counts show the others missing", () => {
  const sent = Array.from({ length: 12 }, (_, count) => spacePacket({ apid: 9, count }, new Uint8Array(20).fill(0xaa)));
  sent[4][5] += 3 * 26;
  const { packets } = decodeAll(ccsds.Decoder, join(...sent));
  expect(packets.map(({ sequenceCount }) => sequenceCount)).toEqual([0, 1, 2, 3, 5, 6, 7, 8, 9, 10, 11]);
});

describe("a file header", () => {
  const header = join(Buffer.from("cFE1"), hk(7), new Uint8Array(126));
  const bytes = join(header, ...hks(0, 3));
  const stating = (text) =>
    build(`stream: { header: ${text} }
structs:
  FileHeader: { fields: [{ name: magic, type: string, length: 4, const: cFE1 }, { name: rest, type: bytes, length: 136 }] }${NESTED}`)
      .Decoder;

  test.each([
    ["skip", ccsds.Decoder, { skip: 140 }],
    ["a number in the dictionary", stating("140"), {}],
    ["a struct", stating("FileHeader"), {}],
    ["a struct with notes", stating("{ name: file, type: FileHeader, ref: Table 1 }"), {}],
    ["skip in place of the dictionary's", stating("20"), { skip: 140 }],
  ])("is passed over by %s, whatever it holds", (_, Class, options) => {
    for (const sizes of [[Infinity], [1], [139, 2]]) {
      const { packets, problems, undecoded, bytes: parts } = decodeAll(Class, bytes, { ...options, sizes });
      expect([packets.map(({ sequenceCount }) => sequenceCount), problems, undecoded]).toEqual([[0, 1, 2], [], header]);
      expect(parts).toMatchObject({ total: 170, decoded: 30, skipped: 140 });
    }
  });

  test.each([3, 20])("that lacks its constants is reported, and none of %i packets is lost", (length) => {
    const { packets, problems } = decodeAll(stating("FileHeader"), join(...hks(0, length)), { sizes: [7] });
    expect([packets.length, spans(problems)]).toEqual([length, [["constant", 0, 0]]]);
  });

  test("that is cut short is reported, and an empty input is not", () => {
    expect(spans(decodeAll(Decoder, header.subarray(0, 50), { skip: 140 }).problems)).toEqual([["truncated", 0, 50]]);
    expect(decodeAll(stating("FileHeader"), new Uint8Array(0)).problems).toEqual([]);
  });

  test("must have a fixed size", () => {
    const text = `${HEAD}stream: { header: H }\nstructs: { H: { fields: [{ name: n, type: u8 }, { name: a, type: u8, count: n }] } }${NESTED}`;
    expect(compileText(text).diagnostics).toMatchObject([
      { code: "bad-framing", line: 4, message: expect.stringContaining("a header must be") },
    ]);
    expect(() => new Decoder({ skip: -1 })).toThrow(RangeError);
  });
});

describe("without resync", () => {
  const unsearched = (Class, ...parts) => {
    const [whole, chunked] = [[Infinity], [1]].map((sizes) =>
      decodeAll(Class, join(...parts), { resync: false, sizes }),
    );
    expect([chunked.packets, chunked.problems]).toEqual([whole.packets, whole.problems]);
    return whole;
  };

  test("every length is believed, even a header of zeros, and a cut packet is reported", () => {
    const swallowing = join(hex("0065 C000 000D 01020304"), hk(1));
    const { packets, problems } = unsearched(Decoder, new Uint8Array(7), swallowing, hk(2), hk(3).subarray(0, 8));
    expect([names(packets), spans(problems)]).toEqual([
      ["Plain 0", "Hk 2"],
      [
        ["unknown-packet", 0, 7],
        ["extra-bytes", 7, 20],
        ["truncated", 37, 8],
      ],
    ]);
  });

  test("a wrong sync word costs its packet, and a length that cannot be costs the rest", () => {
    const record = hex("EB90 0002 02 AA");
    const sized = build(RECORDS.replace("length + 4", "length + 2")).Decoder;
    expect(unsearched(build(RECORDS).Decoder, hex("0000 0002 02 AA"), record)).toMatchObject({
      packets: [{ kind: "Dump" }],
      problems: [{ code: "constant", offset: 0, length: 6 }],
    });
    const good = hex("EB90 0004 02 AA");
    const { packets, problems } = unsearched(sized, good, hex("EB90 0000"), good);
    expect([packets.length, spans(problems)]).toEqual([1, [["garbage", 6, 10]]]);
  });
});

describe("pushPacket", () => {
  function pushEach(Class, records, options = {}) {
    const problems = [];
    const decoder = new Class({ ...options, onProblem: (problem) => problems.push(problem) });
    const given = records.map((record) => decoder.pushPacket(record));
    expect([decoder.end(), decoder.statistics.bytes.total]).toEqual([[], join(...records).length]);
    return { given, problems, ...decoder.statistics };
  }

  test("gives each packet at once, even one whose contents would fill a gap in the counts", () => {
    const own = spacePacket({ apid: 200, count: 1 }, join([1, 2], spacePacket({ apid: 200, count: 2 }, [3, 4])));
    const { given, problems, apids } = pushEach(Decoder, [
      spacePacket({ apid: 200 }, [1, 2]),
      own,
      spacePacket({ apid: 200, count: 3 }, [5]),
    ]);
    expect([given.map(names), problems, apids[0].missing]).toEqual([[["Dump 0"], ["Dump 1"], ["Dump 3"]], [], 1]);
  });

  test("a record that disagrees with its length, or is no packet, costs only itself", () => {
    const records = [
      hk(0),
      hk(1).subarray(0, 9),
      join(hk(2), hk(3)),
      hex("0064"),
      new Uint8Array(0),
      hex("0777 C000 0000 00"),
      hk(4),
    ];
    const { given, problems } = pushEach(Decoder, records);
    expect([names(given.flat()), spans(problems)]).toEqual([
      ["Hk 0", "Hk 4"],
      [
        ["too-short", 10, 9],
        ["size", 19, 20],
        ["truncated", 39, 2],
        ["unknown-packet", 41, 7],
      ],
    ]);
  });

  test("takes a prefix, and no file header", () => {
    const { given, problems } = pushEach(Decoder, [join([1, 2], hk(0))], { skipPrefix: 2, skip: 4 });
    expect([names(given.flat()), problems]).toEqual([["Hk 0"], []]);
  });

  test("is a boundary for the bytes that push has left", () => {
    const problems = [];
    const decoder = new Decoder({ onProblem: (problem) => problems.push(problem) });
    const packets = [
      decoder.push(join(hk(0), hk(1).subarray(0, 7))),
      decoder.pushPacket(hk(2)),
      decoder.push(hk(3)),
      decoder.end(),
    ];
    expect([packets.map(names), spans(problems)]).toEqual([[["Hk 0"], ["Hk 2"], ["Hk 3"], []], [["truncated", 10, 7]]]);
    expect(() => decoder.pushPacket(hk(4))).toThrow("after end()");
  });

  const BEACONS = `
packets:
  Beacon: { when: { id: 1 }, fields: [{ name: id, type: u8 }, { name: volts, type: u16 }] }
  Text: { when: { id: 2 }, fields: [{ name: id, type: u8 }, { name: text, type: string, length: rest }] }`;

  test("needs no length field", () => {
    const code = build(BEACONS);
    const { given, problems } = pushEach(code.Decoder, [
      hex("01 0102"),
      hex("02 6869"),
      hex("01 03"),
      hex("09"),
      hex("01 0000 FF"),
    ]);
    expect(given.flat()).toMatchObject([{ volts: 258 }, { text: "hi" }, { volts: 0 }]);
    expect([toHex(given[4][0].extraBytes), problems.map(({ code }) => code)]).toEqual([
      "ff",
      ["too-short", "unknown-packet", "extra-bytes"],
    ]);
    expect(() => new code.Decoder().push(hex("01 0102"))).toThrow("pushPacket");
  });

  test("such packets still need no `when`, and then have no Decoder", () => {
    const code = build(BEACONS.replaceAll(/when: \{ id: \d \}, /g, ""));
    expect([code.Decoder, code.Beacon.decode(hex("01 0102")).volts]).toEqual([undefined, 258]);
  });
});
