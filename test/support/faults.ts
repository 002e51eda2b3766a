// Seeded damage to a list of packets, and the check that a decoder comes through it.

import fc from "fast-check";
import { expect } from "vitest";
import { join, toHex } from "./bits.js";
import { plain } from "./plain.js";
import { decodeAll } from "./streams.js";

/** Gives integers from `min` to `max`. */
export function randomIntegers(seed) {
  let [values, batches] = [[], 0];
  return (min, max) => {
    if (values.length === 0)
      values = fc.sample(fc.nat(), { seed: seed * 4096 + batches++, numRuns: 4096, unbiased: true });
    return min + (values.pop() % (max - min + 1));
  };
}

function withLength(packet, length, at) {
  const copy = packet.slice();
  copy.set([length >> 8, length & 0xff], at);
  return copy;
}

/**
 * Each fault gives what takes the place of one packet; the packet itself stands for no change to it.
 * `lengthAt` is where the length field is.
 */
function faultsOf(integer, lengthAt = 4) {
  const noise = (size) => Uint8Array.from({ length: size }, () => integer(0, 255));
  const length = (packet) => packet[lengthAt] * 256 + packet[lengthAt + 1];
  return {
    noise: (packet) => [noise(integer(1, 3000)), packet],
    fewBytes: (packet) => [noise(integer(1, 7)), packet],
    fill: (packet) => [new Uint8Array(integer(1, 2000)).fill(integer(0, 1) * 0xff), packet],
    strayTail: (packet) => [packet.subarray(integer(lengthAt + 4, packet.length - 1)), packet],
    falseHeader: (packet) => [packet.subarray(0, lengthAt + integer(2, 16)), packet],
    cutShort: (packet) => [packet.subarray(0, integer(1, packet.length - 1))],
    cutByLittle: (packet) => [packet.subarray(0, -integer(1, 20))],
    headLost: (packet) => [packet.subarray(integer(lengthAt + 2, packet.length - 1))],
    anyLength: (packet) => [withLength(packet, (length(packet) + integer(1, 65535)) % 65536, lengthAt)],
    lengthBit: (packet) => [withLength(packet, length(packet) ^ (1 << integer(0, 15)), lengthAt)],
    lengthToLaterHeader: (packet) => [withLength(packet, length(packet) + packet.length * integer(1, 5), lengthAt)],
    // The top bit of a 12-bit word, since MODIS's checksum drops the low four bits of its sum.
    dataBit: (packet) => [packet.map((byte, i) => (i === lengthAt + 14 + 3 * 20 ? byte ^ 0x80 : byte))],
    dropped: () => [],
  };
}

/** A stream with `count` faults among its packets, and the packets that are still whole in it. */
export function damage(packets, { seed, count, only = undefined, lengthAt = 4, apart = 1 }) {
  const integer = randomIntegers(seed);
  const faults = Object.entries(faultsOf(integer, lengthAt)).filter(([name]) => only?.includes(name) ?? true);
  const chosen = new Map();
  while (chosen.size < count)
    chosen.set(integer(0, Math.floor((packets.length - 1) / apart)) * apart, faults[chosen.size % faults.length][1]);
  const pieces = packets.flatMap((packet, i) => chosen.get(i)?.(packet) ?? [packet]);
  const originals = new Set(packets);
  return { bytes: join(...pieces), untouched: pieces.filter((piece) => originals.has(piece)) };
}

/** Every untouched packet is recovered, none is invented, every byte is accounted for, and chunking changes nothing. */
export function expectRecovery({ RawDecoder, packets: classes }, { bytes, untouched }) {
  const result = decodeAll(RawDecoder, bytes);
  const decoded = result.packets.map((packet) => toHex(classes[packet.kind].encodeRaw(packet)));
  const [wanted, got] = [new Set(untouched.map(toHex)), new Set(decoded)];
  const heads = (packets) => packets.map((packet) => `${packet.slice(0, 16)}, ${packet.length / 2} bytes`);
  expect(heads([...wanted].filter((packet) => !got.has(packet))), "lost").toEqual([]);
  expect(heads(decoded.filter((packet) => !wanted.has(packet))), "invented").toEqual([]);
  expect(decoded.length).toBe(untouched.length);

  const size = untouched.reduce((sum, packet) => sum + packet.length, 0);
  const { total, unknown, idle, rejected, skipped } = result.bytes;
  expect([total, result.bytes.decoded, unknown + idle + rejected + skipped, result.undecoded.length]).toEqual([
    bytes.length,
    size,
    bytes.length - size,
    bytes.length - size,
  ]);
  expect(result.problems.reduce((sum, { length }) => sum + length, 0)).toBe(unknown + rejected + skipped);
  const chunked = decodeAll(RawDecoder, bytes, { sizes: [1, 700, 13, 5000, 2] });
  expect([chunked.packets.length, plain(chunked.problems), chunked.bytes]).toEqual([
    decoded.length,
    plain(result.problems),
    result.bytes,
  ]);
}
