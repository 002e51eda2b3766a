// Packets laid out from the tables of ePOP-5024 revision A.

import { expect } from "vitest";
import { Decoder, packets } from "../../generated/epop/index.js";
import { Bits, crc16, join, withCrc16 } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";
import { plain } from "../support/plain.js";
import { ramp } from "../support/values.js";

export const PIDS = { GAP: 0x35, FAI: 0x65, IRM: 0x95, MGF: 0xa5, NMS: 0xc5, RRI: 0xe5, SEI: 0xf5 };

export const words = (values) => new Bits().put(16, ...values).bytes();

export function epop(instrument, data, id = 77) {
  const header = new Bits().put(8, 0x10, 0x02, PIDS[instrument]).put(16, data.length + 10, 0);
  return withCrc16(join(header.put(8, id).bytes(), data));
}

/** The time is so many `seconds` after the example of section 1. */
export function wrapped(packet, { count = 9001, crc = 0, uncompressed = packet.length + 9, seconds = 0 } = {}) {
  const header = new Bits().put(3, 0).put(1, 0, 1).put(11, 0x123).put(2, 3).put(14, count);
  return join(
    header
      .put(16, packet.length + 9, uncompressed, crc)
      .put(32, 1452284303 + seconds)
      .put(16, 964)
      .bytes(),
    packet,
  );
}

/** Checks every field of a packet, alone and in a stream, bare and wrapped, and that it encodes to the same bytes. */
export function expectPacket(kind, instrument, data, size, fields) {
  const bare = epop(instrument, data);
  expect(bare.length).toBe(size);
  const common = { kind, dle: 16, stx: 2, pid: instrument, length: size, measurementId: 77 };
  const expected = { ...common, ...fields, crc: crc16(bare.subarray(0, -2)) };
  const wrapper = {
    ...{ version: 0, packetType: 0, secondaryFlag: 1, apid: 0x123, groupFlags: 3, sequenceCount: 9001 },
    ...{ dataLength: size + 9, uncompressedLength: size + 9, dataCrc: 0, time: "2014-05-31T20:18:23.086760Z" },
  };
  const type = packets[kind];
  for (const [bytes, whole] of [
    [bare, expected],
    [wrapped(bare), { wrapper, ...expected }],
  ]) {
    const stream = decodeAll(Decoder, bytes);
    expect([plain(stream.packets), stream.problems]).toEqual([[whole], []]);
    expect(plain(type.decode(bytes))).toEqual(whole);
    expect(type.encode(type.decode(bytes))).toEqual(bytes);
    expect(type.encodeRaw(type.decodeRaw(bytes))).toEqual(bytes);
  }
}

/** Bytes 9 to 64 of an IRM packet, then three sample pairs. */
export function irmHeader(mode) {
  const settings = new Bits().put(8, mode, 21).put(16, 2200).put(8, 23, 1, 25, 26).put(16, 1795).put(32, 3e9);
  return join(words(ramp(19, 0x801)), settings.put(16, 40000, 3, 101, 102, 103, 201, 202, 203).bytes());
}

/** The 64 bytes of an FAI header. */
export function faiCamera() {
  const bits = new Bits().put(24, 0x464149).put(8, 1, 0x42, 3).put(16, 1795).put(32, 4e9, 3e9, 70001, 70101);
  bits.put(8, 11, 12).put(16, 256, 280).put(8, 13, 14, 15, 16).put(16, 1000).put(32, 100000);
  return bits.put(16, 2000, 2100, 2200, 2300, 501, 502, 331, 4000, 1202, 2403, 40001, 17).bytes();
}

export const faiHeader = () => join(faiCamera(), new Uint8Array(64));
export const faiTrailer = () => new Bits().put(16, 40001, 0).put(32, 0x00454e44).bytes();
