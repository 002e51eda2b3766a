// Frames laid out from the standards' tables, and damage to them. It shares no code with the product.

import { LinkDecoder, LinkEncoder } from "../../../runtime/link/index.js";
import { Bits, join, spacePacket, toHex } from "../../support/bits.js";

export const X_BAND = {
  frame: "aos",
  size: 1024,
  sync: "1ACFFC1D",
  randomized: true,
  reedSolomon: { interleave: 4 },
  spacecraft: 0x9a,
};
export const S_BAND = { ...X_BAND, size: 256, reedSolomon: { interleave: 1 }, ocf: true };

/** CCSDS 732.0-B, 4.1.2 and 4.1.4.2. */
export function aosFrame({ spacecraft = 9, channel = 1, count = 0, signalling = 0, insert = [], pointer = 0 }, data) {
  const header = new Bits().put(2, 1).put(8, spacecraft).put(6, channel).put(24, count).put(8, signalling);
  return join(header.add(insert).put(5, 0).put(11, pointer).bytes(), data);
}

/** CCSDS 132.0-B, 4.1.2 and 4.1.3. */
export function tmFrame({ channel = 1, count = 0, master = 0, pointer = 0, sync = 0, secondary = [], ocf = [] }, data) {
  const header = new Bits().put(2, 0).put(10, 680).put(3, channel).put(1, Math.sign(ocf.length));
  header.put(8, master, count).put(1, Math.sign(secondary.length), sync, 0).put(2, 3).put(11, pointer);
  if (secondary.length > 0) header.put(2, 0).put(6, secondary.length).add(secondary);
  return join(header.bytes(), data, ocf);
}

export function randomBytes(size, integer) {
  return Uint8Array.from({ length: size }, () => integer(0, 255));
}

export function randomPackets(count, integer, most = 700) {
  return Array.from({ length: count }, (_, i) =>
    spacePacket({ apid: 5, count: i }, randomBytes(integer(1, most), integer)),
  );
}

export function transmit(link, packets, options = {}) {
  const encoder = new LinkEncoder(link, options);
  return join(...packets.map((packet) => encoder.push(packet, 1)), encoder.flush());
}

/** Decodes in chunks whose sizes `sizes` gives in turn, and collects all that the decoder says. */
export function receive(link, bytes, { sizes = [Infinity], webAssembly = true } = {}) {
  const [packets, problems, headers] = [[], [], []];
  const onProblem = (problem) => problems.push(problem);
  const decoder = new LinkDecoder(link, { onProblem, onFrame: (frame) => headers.push(frame), webAssembly });
  for (let at = 0, turn = 0; at < bytes.length; at += sizes[turn++ % sizes.length])
    packets.push(...decoder.push(bytes.subarray(at, at + sizes[turn % sizes.length])));
  packets.push(...decoder.end());
  const codes = problems.map(({ code }) => code);
  return { ...decoder.statistics, hex: packets.map(toHex), data: Buffer.concat(packets), problems, codes, headers };
}

/** Takes `removed` bits out at `bit`, and puts the bits of the text `added` there. */
export function spliceBits(bytes, bit, removed, added = "") {
  const bits = new Bits().add(bytes);
  bits.text = bits.text.slice(0, bit) + added + bits.text.slice(bit + removed);
  return bits.bytes();
}

export const inverted = (bytes) => bytes.map((byte) => ~byte);

/** Makes `errors` symbols wrong, in place, among the `size` that lie `stride` apart from `first`. */
export function spoilCodeword(bytes, first, stride, size, errors, integer) {
  const places = new Set();
  while (places.size < errors) places.add(integer(0, size - 1));
  for (const place of places) bytes[first + place * stride] ^= integer(1, 255);
}
