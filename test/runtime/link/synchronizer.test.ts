import { expect, test } from "vitest";
import { hex, join, spacePacket, toHex } from "../../support/bits.js";
import { randomIntegers } from "../../support/faults.js";
import { spans } from "../../support/streams.js";
import { inverted, randomBytes, randomPackets, receive, S_BAND, spliceBits, transmit, X_BAND } from "./downlinks.js";

const integer = randomIntegers(1);
/** One for each X-band frame. */
const packets = Array.from({ length: 8 }, (_, count) => spacePacket({ apid: 5, count }, randomBytes(878, integer)));
const clean = transmit(X_BAND, packets);
const without = (...lost) => packets.filter((_, i) => !lost.includes(i)).map(toHex);
const BARE = { frame: "aos", size: 896, sync: "1ACFFC1D" };

function withMarkers(mask, ...frames) {
  const bytes = clean.slice();
  for (const frame of frames) hex(mask).forEach((byte, i) => (bytes[frame * 1024 + i] ^= byte));
  return bytes;
}

test("markers with 3 wrong bits are found, and the flywheel bridges three that are destroyed", () => {
  for (const bytes of [
    withMarkers("80100100", 0, 1, 2, 3, 4, 5, 6, 7),
    withMarkers("5a5a5a5a", 2, 3, 4),
    withMarkers("5a5a5a5a", 0, 7),
  ])
    expect(receive(X_BAND, bytes)).toMatchObject({ hex: without(), codes: [] });
});

test("the polarity may change between frames", () => {
  expect(receive(X_BAND, join(clean.subarray(0, 3072), inverted(clean.subarray(3072))))).toMatchObject({
    hex: without(),
    codes: [],
  });
});

test.each([
  [1, "", "1 bit early"],
  [0, "101", "3 bits late"],
  [8 * 300, "", "300 bytes early"],
])("a slip of -%i +%j bits costs its frame alone, with checks or without", (removed, added, message) => {
  for (const link of [X_BAND, BARE]) {
    const result = receive(link, spliceBits(transmit(link, packets), (3 * link.size + 400) * 8, removed, added));
    expect(result).toMatchObject({ hex: without(3), codes: ["uncorrectable", "slip", "frame-gap"], missing: 1 });
    expect(result.problems[1].message).toBe(`a marker comes ${message}`);
  }
});

test("a frame that slipped by whole bytes is not corrected into a rotated one", () => {
  // With no spacecraft id to hold it against, a quarter of such frames would have a valid header.
  const link = { ...X_BAND, spacecraft: undefined };
  for (let size = 1; size <= 40; size++) {
    const [before, after] = [clean.subarray(0, 3072 + 14), clean.subarray(3072 + 14)];
    for (const bytes of [join(before, after.subarray(size)), join(before, randomBytes(size, integer), after)])
      expect(receive(link, bytes), `${size}`).toMatchObject({ hex: without(3), uncorrectable: 1, rejected: 0 });
  }
});

test("bytes before, between and after frames are reported with their places", () => {
  const bytes = join(
    randomBytes(100, integer),
    clean.subarray(0, 2048),
    new Uint8Array(5000),
    clean.subarray(2048, -24),
  );
  const result = receive(X_BAND, bytes);
  expect([result.hex, result.skippedBytes]).toEqual([without(7), 6100]);
  expect(spans(result.problems)).toEqual([
    ["no-frame", 0, 100],
    ["no-frame", 2148, 5000],
    ["truncated-frame", 7148 + 5 * 1024, 1000],
  ]);
});

test.each([4, 20, 512, 1024])("a station's annotation of %i bytes before each frame is skipped", (size) => {
  const frames = packets.map((_, i) => join(randomBytes(size, integer), clean.subarray(i * 1024, i * 1024 + 1024)));
  for (const frame of frames.slice(2)) frame[size + 4] ^= 1;
  expect(receive(X_BAND, join(...frames))).toMatchObject({ hex: without(), correctedSymbols: 6 });
});

test("markers inside the data of frames that are not randomised do not take the lock", () => {
  const link = { ...X_BAND, randomized: false };
  const tricky = packets.map((packet) => join(packet.subarray(0, 500), hex("1acffc1d"), packet.subarray(504)));
  expect(receive(link, transmit(link, tricky).subarray(100)).hex).toEqual(tricky.slice(1).map(toHex));
});

test.each(["EB90", "FAF320", "034776C7272895B0"])("the marker %s is found at any bit", (sync) => {
  const link = { frame: "tm", size: 300, sync, fecf: true };
  const bytes = spliceBits(join(randomBytes(3000, integer), transmit(link, packets)), 0, 3);
  expect(receive(link, inverted(bytes))).toMatchObject({ hex: without(), codes: ["no-frame"] });
});

test("noise, zeros and ones hold no frame", () => {
  const bytes = join(randomBytes(200_000, integer), new Uint8Array(5000), new Uint8Array(5000).fill(255));
  for (const link of [X_BAND, S_BAND, BARE])
    expect(receive(link, bytes)).toMatchObject({ frames: 0, skippedBytes: 210_000 });
});

test.each([X_BAND, S_BAND, { ...BARE, fecf: true }])(
  "a wrong randomiser setting or spacecraft id is named (%#)",
  (base) => {
    const first = (sent, taken) =>
      receive({ ...base, ...taken }, transmit({ ...base, ...sent }, packets)).problems[0].message;
    expect(first({ randomized: true }, { randomized: false })).toBe(
      "the frame is randomised, but the link says that it is not",
    );
    expect(first({ randomized: false }, { randomized: true })).toBe(
      "the frame is not randomised, but the link says that it is",
    );
    expect(first({ spacecraft: 157 }, { spacecraft: 154 })).toBe(
      "the frame is from spacecraft 157 (0x9D), not 154 (0x9A)",
    );
  },
);

const SEEDS = Number(process.env.DECOM_DAMAGE_SEEDS ?? 12);

test.each([X_BAND, S_BAND, { frame: "tm", size: 200, sync: "EB90", fecf: true }])(
  "under seeded damage no untouched frame is lost, no packet is invented, and chunking changes nothing (%#)",
  (link) => {
    for (let seed = 0; seed < SEEDS; seed++) {
      const integer = randomIntegers(seed + 10);
      const sent = randomPackets(Math.ceil(link.size / 10), integer, 500);
      let bytes = transmit(link, sent);
      const total = bytes.length / link.size;
      const touched = [];
      for (let frame = total - 3; frame > 0; frame -= integer(3, 6)) {
        const removed = [0, 1, 8, 8 * integer(1, 40), integer(1, link.size * 8)][integer(0, 4)];
        const added = [0, 1, 8 * integer(1, 40), integer(1, 20_000)][integer(0, 3)];
        const bit = frame * link.size * 8 + [integer(0, 200), integer(0, link.size * 8 - 1)][integer(0, 1)];
        bytes = spliceBits(bytes, bit, removed, Array.from({ length: added }, () => integer(0, 1)).join(""));
        touched.push(frame, Math.floor((bit + removed) / link.size / 8));
      }
      const result = receive(link, bytes);
      const counts = result.headers.map(({ count }) => count);
      const lost = [...Array(total).keys()].filter((frame) => !touched.includes(frame) && !counts.includes(frame));
      const known = new Set(sent.map(toHex));
      expect([lost, result.hex.filter((each) => !known.has(each))], `seed ${seed}`).toEqual([[], []]);
      const chunked = receive(link, bytes, { sizes: seed % 2 ? [1] : [700, 13, 5000, 2] });
      expect([chunked.hex, chunked.problems]).toEqual([result.hex, result.problems]);
    }
  },
);
