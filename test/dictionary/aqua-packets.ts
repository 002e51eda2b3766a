// The five Aqua packet formats, laid out from the ICD's figures, and the check that each kind of packet gets.

import { expect } from "vitest";
import * as aqua from "../../generated/aqua/index.js";
import { Time } from "../../runtime/index.js";
import { Bits, join, spacePacket, toHex } from "../support/bits.js";
import { decodeAll } from "../support/streams.js";

/** The CUC count of 1993-01-01T00:00:00Z: 12784 days and 27 leap seconds. */
export const COUNT_1993 = 1104537627;

/** `count` numbers from `first` on. */
export function series(count, first, step = 1) {
  return Array.from({ length: count }, (_, i) => first + i * step);
}

/** Bytes with a period of 251, so that a slip of any field's size shows. */
export function filler(count, seed = 1) {
  return series(count, seed, 7).map((value) => value % 251);
}

export function words(values) {
  return new Bits().put(16, ...values).bytes();
}

/** Figure 5.5.1-1, note 8. */
export function cuc(coarse = COUNT_1993 + 3723, fine = 0x4400, leapSeconds = 27) {
  const pField = new Bits().put(1, 1).put(3, 0b010).put(2, 0b11, 0b10).put(1, 0).put(7, leapSeconds);
  return pField.put(32, coarse).put(16, fine).bytes();
}

/** Figure 5.6.7-1, note 8. */
export function cds(day = 12785, millisecond = 3723004, microsecond = 567) {
  return new Bits().put(16, day).put(32, millisecond).put(16, microsecond).bytes();
}

// What each format's header holds, unless a test gives another time.
export const BUS = { time: "1993-01-01T01:02:03.265625Z" };
export const GIRD = { ...BUS, quickLook: true, userFlags: 0b100110 };
export const GIIS = { time: "1993-01-02T01:02:03.004567Z", quickLook: true };

export function surom(header, data) {
  return spacePacket({ count: 9001, ...header }, data);
}

export function bus(header, data, time = cuc()) {
  return surom({ secondary: 1, ...header }, join(time, data));
}

export function gird(header, data, userFlags = GIRD.userFlags) {
  return bus(header, data, join(new Bits().put(1, 0, 1).put(6, userFlags).bytes(), cuc()));
}

export function giis(header, userFlags, data, time = cds()) {
  return bus(header, data, join(time, new Bits().put(1, 1).put(7, userFlags).bytes()));
}

/** Figure 5.6.3.2-1. The low byte of the fine time starts the data field. */
export function amsr(header, data) {
  const flags = new Bits().put(1, 0, 1).put(6, GIRD.userFlags);
  const pField = flags.put(8, 0).put(1, 0).put(3, 0b010).put(2, 0b11, 0b01);
  const secondary = pField.put(32, COUNT_1993 + 3723).put(8, 0x41, 0);
  return bus({ apid: 402, ...header }, join([0x20], data), secondary.bytes());
}

/** A MODIS packet of 12-bit `samples`, whose checksum is bits 4 to 15 of their sum. */
export function modis(header, content, samples, source = 1234) {
  const sum = samples.reduce((a, b) => a + b) % 65536;
  const data = new Bits().put(12, source).put(10, 0x2a5).put(1, 1, 0);
  return giis({ apid: 64, ...header }, (content << 4) | (5 << 1) | 1, data.put(12, ...samples, sum >> 4).bytes());
}

/** A decoded value with lists for its typed arrays and text for its times. */
export function plain(value) {
  if (value instanceof Time) return value.toISOString();
  if (typeof value !== "object") return value;
  if (Symbol.iterator in value) return Array.from(value, plain);
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, plain(part)]));
}

/** The primary header that {@link bus} gives a packet of `size` bytes. */
export function primary(size) {
  const fixed = { version: 0, packetType: "telemetry", hasSecondaryHeader: true, sequenceFlags: "unsegmented" };
  return { ...fixed, sequenceCount: 9001, dataLength: size - 7 };
}

/** Checks that `bytes` are `size` long, decode to exactly `fields`, and encode back. */
export function expectAlone(kind, size, bytes, fields) {
  const type = aqua[kind];
  expect(bytes.length).toBe(size);
  expect(plain(type.decode(bytes))).toEqual({ kind, ...fields });
  expect(toHex(type.encode(type.decode(bytes)))).toBe(toHex(bytes));
  expect(toHex(type.encodeRaw(type.decodeRaw(bytes)))).toBe(toHex(bytes));
}

/** As {@link expectAlone} with the primary header added, and that a stream finds the kind without a warning. */
export function expectPacket(kind, size, bytes, fields) {
  expectAlone(kind, size, bytes, { ...primary(size), ...fields });
  const { packets, problems } = decodeAll(aqua.Decoder, bytes);
  expect([packets.map((packet) => packet.kind), problems]).toEqual([[kind], []]);
}
