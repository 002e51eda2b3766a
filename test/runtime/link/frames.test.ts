import { expect, test } from "vitest";
import { AnyPacket, Decoder } from "../../../generated/ccsds/index.js";
import { LinkDecoder, LinkEncoder } from "../../../runtime/link/index.js";
import { Bits, hex, join, spacePacket, toHex, withCrc16 } from "../../support/bits.js";
import { randomIntegers } from "../../support/faults.js";
import { plain } from "../../support/plain.js";
import { ramp } from "../../support/values.js";
import { aosFrame, randomPackets, receive, tmFrame, transmit, X_BAND } from "./downlinks.js";

// Both have 20 bytes of data.
const AOS = { frame: "aos", size: 28 };
const TM = { frame: "tm", size: 26 };
const KINDS = [
  { link: AOS, frame: aosFrame, counts: 2 ** 24 },
  { link: TM, frame: tmFrame, counts: 256 },
];
const packet = (size, first = 0, apid = 5) => spacePacket({ apid }, ramp(size - 6, first));
const idle = (size) => spacePacket({ apid: 0x7ff }, new Uint8Array(size - 6));
const [A, B, C] = [packet(20, 1), packet(20, 2), packet(20, 3)];
const hexes = (...packets) => packets.map(toHex);

// CCSDS 232.0-B, 4.2.1.
const CLCW = new Bits().put(1, 0).put(2, 0).put(3, 5).put(2, 1).put(6, 33).put(2, 0);
CLCW.put(1, 1, 0, 1, 0, 1).put(2, 2).put(1, 0).put(8, 200);
const clcw = {
  version: 0,
  status: 5,
  copInEffect: 1,
  virtualChannel: 33,
  noRfAvailable: true,
  noBitLock: false,
  lockout: true,
  wait: false,
  retransmit: true,
  farmBCounter: 2,
  reportValue: 200,
};
const ocf = parseInt(CLCW.text, 2);
const common = { offset: 0, correctedSymbols: 0, virtualChannel: 1, fill: false, firstHeaderPointer: 0, ocf, clcw };

test("an AOS frame with an insert zone, a CLCW and a CRC, in both directions", () => {
  const link = { frame: "aos", size: 37, insertZone: 3, ocf: true, fecf: true, spacecraft: 9 };
  const bytes = withCrc16(join(aosFrame({ count: 0xabcdef, signalling: 0x80, insert: [7, 8, 9] }, A), CLCW.bytes()));
  const { headers, hex: got } = receive(link, bytes);
  const own = { kind: "aos", spacecraft: 9, count: 0xabcdef, replay: true, insertZone: [7, 8, 9], data: [...A] };
  expect([plain(headers), got]).toEqual([[{ ...common, ...own }], hexes(A)]);
  const options = { firstCount: 0xabcdef, replay: true, insertZone: hex("070809"), ocf: () => ocf };
  expect(transmit(link, [A], options)).toEqual(bytes);
  expect(receive(AOS, aosFrame({ signalling: 0x4b }, A)).headers[0]).toMatchObject({ countCycle: 11, replay: false });
});

test("a TM frame's secondary header is one byte longer than its length field says, in both directions", () => {
  const link = { frame: "tm", size: 36, ocf: true, fecf: true, spacecraft: 680 };
  const bytes = withCrc16(tmFrame({ count: 77, secondary: [7, 8, 9], ocf: CLCW.bytes() }, A));
  expect(bytes[6]).toBe(3);
  const { headers, hex: got } = receive(link, bytes);
  const own = {
    kind: "tm",
    spacecraft: 680,
    count: 77,
    masterCount: 0,
    privateData: false,
    secondaryHeader: [7, 8, 9],
  };
  expect([plain(headers), got]).toEqual([[{ ...common, ...own, data: [...A] }], hexes(A)]);
  expect(transmit(link, [A], { firstCount: 77, secondaryHeader: hex("070809"), ocf: () => ocf })).toEqual(bytes);
});

test("a TM frame says itself whether it has an OCF, and an OCF of type 1 is no CLCW", () => {
  const short = packet(16);
  const bytes = join(tmFrame({ ocf: hex("80000000") }, short), tmFrame({ count: 1, master: 9 }, A));
  const { headers, hex: got } = receive(TM, bytes);
  expect(got).toEqual(hexes(short, A));
  expect(headers.map((each) => [each.ocf, each.clcw, each.masterCount])).toEqual([
    [0x80000000, undefined, 0],
    [undefined, undefined, 9],
  ]);
});

test("a frame that fails its CRC is dropped", () => {
  const bytes = join(...[A, B, C].map((data, count) => withCrc16(tmFrame({ count }, data))));
  bytes[28 + 15] ^= 1;
  const result = receive({ ...TM, size: 28, fecf: true }, bytes);
  expect(result).toMatchObject({
    hex: hexes(A, C),
    codes: ["uncorrectable", "frame-gap"],
    uncorrectable: 1,
    missing: 1,
  });
  expect(result.problems[0]).toMatchObject({ offset: 28, length: 28, message: "the frame fails its CRC" });
});

test.each(KINDS)("$link.frame: a header may be split at any byte, and idle packets are left out", ({ link, frame }) => {
  for (let tail = 1; tail <= 7; tail++) {
    const [first, second] = [packet(20 - tail), packet(30 + tail)];
    const zones = join(first, second, idle(10));
    const bytes = [0, 0x7ff, 10].map((pointer, count) =>
      frame({ pointer, count }, zones.slice(count * 20, count * 20 + 20)),
    );
    expect(receive(link, join(...bytes))).toMatchObject({ hex: hexes(first, second), codes: [], packets: 2 });
  }
});

test.each(KINDS)("$link.frame: fill frames and a wrapping count are no loss", ({ link, frame, counts }) => {
  const long = packet(40);
  const fill = (channel, count) => frame({ channel, count, pointer: 0x7fe }, new Uint8Array(20).fill(0x78));
  const bytes = join(
    frame({ count: counts - 2 }, A),
    fill(7, 0),
    frame({ count: counts - 1 }, long.subarray(0, 20)),
    fill(7, 0),
    fill(7, 50),
    fill(1, 0),
    frame({ count: 1, pointer: 0x7ff }, long.subarray(20)),
  );
  expect(receive(link, bytes)).toMatchObject({ hex: hexes(A, long), codes: [], frames: 7, fill: 4, missing: 0 });
});

test("AOS channel 63 is fill, whatever stands in place of its pointer", () => {
  const fill = join(aosFrame({ channel: 63 }, []).subarray(0, 6), new Uint8Array(22).fill(0x78));
  expect(receive(AOS, join(fill, fill))).toMatchObject({ codes: [], fill: 2, packets: 0 });
});

test("an AOS fill frame gives no control word, and a TM frame of idle data keeps the one that it declares", () => {
  const controls = (link, bytes) => {
    const frames = [];
    new LinkDecoder(link, { onFrame: (frame) => frames.push(frame) }).push(bytes);
    return frames.map((frame) => [frame.fill, frame.ocf, frame.clcw]);
  };
  const pattern = join(aosFrame({ channel: 63 }, []).subarray(0, 6), new Uint8Array(26).fill(0x78));
  expect(controls({ ...AOS, size: 32, ocf: true }, pattern)).toEqual([[true, undefined, undefined]]);
  const declared = join(hex("0001 0000 1FFE"), new Uint8Array(20).fill(0x55), CLCW.bytes());
  expect(controls({ ...TM, size: 30 }, declared)).toEqual([[true, ocf, clcw]]);
});

test.each(KINDS)("$link.frame: an idle packet that a frame's end cuts is no loss", ({ link, frame }) => {
  for (const size of [2, 5, 6, 13]) {
    const first = packet(20 - size);
    const bytes = join(frame({}, join(first, idle(500).subarray(0, size))), frame({ count: 1 }, B));
    expect(receive(link, bytes)).toMatchObject({ hex: hexes(first, B), codes: [], channels: [{ droppedBytes: 0 }] });
  }
  const cut = join(frame({}, join(packet(10), packet(500).subarray(0, 10))), frame({ count: 1 }, B));
  expect(receive(link, cut).codes).toEqual(["bad-pointer", "cut-packet"]);
});

test.each(KINDS)("$link.frame: a packet cut by a lost frame is not spliced to a tail that fits", ({ link, frame }) => {
  const [first, second] = [packet(40, 1), packet(40, 101)];
  const bytes = join(
    frame({}, first.slice(0, 20)),
    frame({ count: 3, pointer: 0x7ff }, second.slice(20)),
    frame({ count: 4 }, A),
  );
  const result = receive(link, bytes);
  expect(result).toMatchObject({ hex: hexes(A), codes: ["frame-gap", "cut-packet"], missing: 2 });
  expect(result.channels).toMatchObject([{ virtualChannel: 1, frames: 3, missing: 2, packets: 1, droppedBytes: 40 }]);
});

test("nor is it spliced across 256 damaged TM frames, which the count cannot show", () => {
  const [head, tail] = [packet(40, 1).slice(0, 20), packet(40, 101).slice(20)];
  const frames = [tmFrame({}, head), tmFrame({ count: 1, pointer: 0x7ff }, tail)].map(withCrc16);
  const result = receive({ ...TM, size: 28, fecf: true }, join(frames[0], new Uint8Array(256 * 28), frames[1]));
  expect([result.hex, result.uncorrectable, result.codes.at(-1)]).toEqual([[], 256, "cut-packet"]);
});

test.each(KINDS)("$link.frame: a pointer past the data, or at odds with a length, is reported", ({ link, frame }) => {
  const head = frame({}, packet(30).slice(0, 20));
  const after = (pointer, data) =>
    receive(link, join(head, frame({ count: 1, pointer }, data), frame({ count: 2 }, A)));
  const codes = ["bad-pointer", "cut-packet"];
  expect(after(20, B)).toMatchObject({ hex: hexes(A), codes });
  expect(after(0x7ff, B)).toMatchObject({ hex: hexes(A), codes });
  for (const pointer of [0, 9, 11]) {
    const rest = packet(20 - pointer);
    expect(after(pointer, join(ramp(pointer, 0), rest))).toMatchObject({ hex: hexes(rest, A), codes });
  }
});

test("what is no space packet costs the rest of its frame", () => {
  const bytes = join(aosFrame({}, join(packet(8), Array(12).fill(0xe0))), aosFrame({ count: 1 }, A));
  expect(receive(AOS, bytes)).toMatchObject({ hex: hexes(packet(8), A), codes: ["bad-packet-header"] });
});

test("a repeated frame is left out, and a count that starts anew is not millions of lost frames", () => {
  const bytes = join(aosFrame({ count: 9 }, A), aosFrame({ count: 9 }, A), aosFrame({ count: 9 }, B), aosFrame({}, C));
  const codes = ["duplicate-frame", "frame-gap", "frame-gap"];
  expect(receive(AOS, bytes)).toMatchObject({ hex: hexes(A, B, C), codes, missing: 0 });
});

test.each([{ channel: 2 }, { spacecraft: 10 }, { signalling: 0x80 }])("frames with %j are followed apart", (other) => {
  const [first, second] = [packet(40, 1), packet(40, 101)];
  const bytes = join(
    aosFrame({ count: 5 }, first.slice(0, 20)),
    aosFrame({ ...other, count: 70 }, second.slice(0, 20)),
    aosFrame({ count: 6, pointer: 0x7ff }, first.slice(20)),
    aosFrame({ ...other, count: 71, pointer: 0x7ff }, second.slice(20)),
  );
  expect(receive(AOS, bytes)).toMatchObject({ hex: hexes(first, second), codes: [] });
});

test("live and replayed frames may share one count", () => {
  const bytes = join(...[A, B, C].map((data, count) => aosFrame({ count, signalling: count === 1 ? 0x80 : 0 }, data)));
  expect(receive(AOS, bytes)).toMatchObject({ hex: hexes(A, B, C), codes: [], channels: [{ replayed: 1 }] });
});

test("TM frames of private data, of too long a header or of another version give no packets", () => {
  const tooLong = tmFrame({ secondary: ramp(30, 0) }, []).slice(0, 26);
  const bytes = join(tmFrame({ sync: 1 }, A), tmFrame({ sync: 1, count: 1 }, B), tooLong, aosFrame({}, ramp(18, 0)));
  const codes = ["private-data", "bad-frame-header", "bad-frame-header"];
  expect(receive(TM, bytes)).toMatchObject({ hex: [], codes, frames: 4, rejected: 2 });
});

test.each([9, 14, 15, 28, 2048])("AOS frames of %i bytes carry packets of 7 to 65542, with fill between", (size) => {
  const packets = [packet(7), spacePacket({ apid: 1 }, new Uint8Array(65536).fill(1)), packet(8), packet(200)];
  const encoder = new LinkEncoder({ ...AOS, size });
  const bytes = join(...packets.flatMap((each) => [encoder.push(each), encoder.fill(), encoder.flush()]));
  expect(receive({ ...AOS, size }, bytes)).toMatchObject({ hex: hexes(...packets), codes: [], fill: 4 });
});

test("packets go on to a packet decoder by iteration or by Web Streams, and alias no input", async () => {
  const packets = randomPackets(5, randomIntegers(1));
  const bytes = transmit(X_BAND, packets);
  const wanted = packets.map((each) => AnyPacket.decode(each));
  const piped = new Blob([bytes]).stream().pipeThrough(new TransformStream(new LinkDecoder(X_BAND).transformer()));
  for (const source of [new LinkDecoder(X_BAND).decode([bytes]), piped]) {
    const decoded = [];
    for await (const each of new Decoder().decode(source)) decoded.push(each);
    expect(plain(decoded)).toEqual(plain(wanted));
  }
  const decoder = new LinkDecoder(X_BAND);
  const got = decoder.push(bytes);
  bytes.fill(0);
  decoder.end();
  expect(hexes(...got)).toEqual(hexes(...packets));
  expect(() => decoder.push(bytes)).toThrow("after end()");
});

test.each([
  [() => new LinkDecoder({ ...X_BAND, size: 1028 }), "the full code has a size of 1024"],
  [() => new LinkDecoder({ ...X_BAND, lineCode: "nrzm" }), "lineCode must be one of"],
  [() => new LinkEncoder({ ...X_BAND, reedSolomon: { interleave: 9 } }), "1 to 8"],
  [() => new LinkEncoder(AOS, { secondaryHeader: hex("00") }), "in a TM frame"],
  [() => new LinkEncoder(AOS, { insertZone: hex("00") }), "has 0 bytes, not 1"],
  [() => new LinkEncoder(AOS).push(A, 63), "0 to 62"],
  [() => new LinkEncoder(AOS).push(join(A, B)), "not exactly one"],
])("a wrong call is refused (%#)", (call, message) => {
  expect(call).toThrow(message);
});
