import { expect, test } from "vitest";
import * as ccsds from "../../../generated/ccsds/index.js";
import * as cpr from "../../../generated/earthcare-cpr/index.js";
import { Bits, join, spacePacket } from "../../support/bits.js";
import { build } from "../../support/dictionaries.js";
import { damage, expectRecovery, randomIntegers } from "../../support/faults.js";
import { simulated } from "../../support/simulated.js";
import { decodeAll } from "../../support/streams.js";

const SEEDS = Array.from({ length: Number(process.env.DECOM_DAMAGE_SEEDS ?? 3) }, (_, i) => i + 1);
const packets = simulated("earthcare-cpr", 1200);

test.each(SEEDS)("simulated CPR data comes through 400 mixed faults (seed %i)", (seed) => {
  expectRecovery(cpr, damage(packets, { seed, count: 400 }));
});

test.each(SEEDS)("an L0 data block comes through 200 faults in its packets (seed %i)", (seed) => {
  const annotation = new Bits().put(32, 9000, 43200, 5, 9000, 50000, 7).put(16, 235, 1, 0, 0, 0, 0).put(32, 0).bytes();
  const records = packets.map((packet) => join(annotation, packet));
  const only = ["noise", "fewBytes", "fill", "anyLength", "lengthBit", "lengthToLaterHeader", "dataBit", "dropped"];
  expectRecovery(cpr, damage(records, { seed, count: 200, only, lengthAt: 44 }));
});

/** Packets with no checksum, of three APIDs that each count their own. */
function unchecked(seed, sizeOf) {
  const integer = randomIntegers(seed);
  return Array.from({ length: 1500 }, (_, i) => {
    const data = Uint8Array.from({ length: sizeOf(i % 3, integer) }, () => integer(0, 255));
    return spacePacket({ apid: 100 + (i % 3), count: (16000 + Math.floor(i / 3)) % 16384 }, data);
  });
}

// Without a checksum, a packet that is cut and then filled up by garbage is beyond telling, so faults are kept apart.
test.each(SEEDS)("packets with no checksum come through by their sizes and counts (seed %i)", (seed) => {
  const rows = [0, 1, 2].map(
    (i) =>
      `  P${i}: { extends: SpacePacket, when: { apid: ${100 + i} }, fields: [{ name: data, type: bytes, length: ${100 + i * 22} }] }`,
  );
  const only = [
    "noise",
    "fewBytes",
    "fill",
    "strayTail",
    "falseHeader",
    "headLost",
    "anyLength",
    "lengthBit",
    "lengthToLaterHeader",
    "dropped",
  ];
  const stream = damage(
    unchecked(seed, (i) => 100 + i * 22),
    { seed, count: 250, only, apart: 3 },
  );
  expectRecovery(build(`packets:\n${rows.join("\n")}`), stream);
});

test.each(SEEDS)("packets of any size come through garbage with no dictionary of their own (seed %i)", (seed) => {
  const stream = unchecked(seed, (_, integer) => integer(80, 400));
  const { bytes, untouched } = damage(stream.slice(6), {
    seed,
    count: 200,
    only: ["noise", "fewBytes", "fill", "headLost", "dropped"],
    apart: 3,
  });
  expectRecovery(ccsds, {
    bytes: join(...stream.slice(0, 6), bytes),
    untouched: [...stream.slice(0, 6), ...untouched],
  });
});

/** The same decoder, on a framing that counts how often a header is read. */
function headerReads(Decoder, framing, bytes, sizes) {
  const { rank } = framing;
  let reads = 0;
  framing.rank = (view, at) => (reads++, rank(view, at));
  try {
    const result = decodeAll(Decoder, bytes, { sizes });
    expect(result.bytes.total).toBe(bytes.length);
    return { reads, packets: result.packets.length };
  } finally {
    framing.rank = rank;
  }
}

const integer = randomIntegers(1);
const HOSTILE = {
  zeros: () => 0,
  ones: () => 0xff,
  noise: () => integer(0, 255),
  ramp: (_, i) => (i % 2 === 0 ? 0 : (i >> 1) % 256),
  "longest headers, back to back": (_, i) => [0x0c, 0xcc, 0xc0, 0x00, 0xff, 0xff, 0x10, 240, 2][i % 9],
  "true headers, back to back": (_, i) => packets[1][i % 10],
};

test.each(Object.entries(HOSTILE))("work is linear, and no packet is invented, on %s", async (_, byteAt) => {
  const { SPACE_PACKET_FRAMING } = await import("../../../generated/earthcare-cpr/framing.js");
  const bytes = Uint8Array.from({ length: 150_000 }, byteAt);
  for (const sizes of [[Infinity], [1]]) {
    const { reads, packets } = headerReads(cpr.Decoder, SPACE_PACKET_FRAMING, bytes, sizes);
    expect(packets).toBe(0);
    expect(reads).toBeGreaterThan(0);
    expect(reads).toBeLessThan(bytes.length * 12);
  }
});

test.each(["zeros", "ones", "noise"])("the generic dictionary finds no packet in %s", (name) => {
  expect(decodeAll(ccsds.Decoder, Uint8Array.from({ length: 1_000_000 }, HOSTILE[name])).packets).toEqual([]);
});
