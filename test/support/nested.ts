// Undamaged streams whose payloads are hostile: valid packets of the same dictionary, parts of them, sync words and zeros.

import { hex, join, spacePacket, withCrc16 } from "./bits.js";

export const NESTED = `
packets:
  Hk: { extends: SpacePacket, when: { apid: 100 }, fields: [{ name: volts, type: u16 }, { name: crc, type: u16, checksum: crc16-ccitt }] }
  Plain: { extends: SpacePacket, when: { apid: 101 }, fields: [{ name: value, type: u32 }] }
  Dump: { extends: SpacePacket, when: { apid: 200..202 }, fields: [{ name: data, type: bytes, length: rest }] }
  Block: { extends: SpacePacket, when: { apid: 210 }, fields: [{ name: data, type: bytes, length: 64 }] }
`;

export const RECORDS = `
packets:
  Record:
    abstract: true
    framing: { size: length + 4 }
    fields: [{ name: sync, type: u16, const: 0xEB90 }, { name: length, type: u16 }, { name: id, type: u8 }]
  Hk: { extends: Record, when: { id: 1 }, fields: [{ name: volts, type: u8 }, { name: crc, type: u16, checksum: crc16-ccitt }] }
  Dump: { extends: Record, when: { id: 2 }, fields: [{ name: data, type: bytes, length: rest }] }
`;

const noise = (integer, size) => Uint8Array.from({ length: size }, () => integer(0, 255));

function payload(integer, inner) {
  const filler = [
    () => new Uint8Array(integer(1, 40)),
    () => noise(integer, integer(1, 12)),
    () => hex("1ACFFC1D EB90"),
  ];
  const parts = inner ? [inner, inner, inner, inner, () => inner().subarray(0, integer(1, 9)), ...filler] : filler;
  return join(...Array.from({ length: integer(1, 6) }, () => parts[integer(0, parts.length - 1)]()));
}

/**
 * Space packets of {@link NESTED}. Their `counts` are `rising`, `zero` or `random`. Those of the packets inside are
 * `random`, `small`, or `next`: the very ones that the stream will go on with. With `odd`, version, type and flags are random.
 */
export function nestedPackets(integer, length, { counts, inner, odd = false }) {
  const own = new Map();
  const rising = (map, apid) => map.set(apid, ((map.get(apid) ?? 16370) + 1) % 16384).get(apid);
  function make(depth, ahead) {
    const apid = [100, 100, 101, 200, 200, integer(201, 202), 210][integer(0, 6)];
    const style = counts === "zero" || depth === 0 ? counts : inner;
    const count =
      { zero: () => 0, random: () => integer(0, 16383), small: () => integer(0, 20) }[style]?.() ??
      rising(ahead ?? own, apid);
    const next = ahead ?? new Map(own);
    const hostile = payload(integer, depth < 2 ? () => make(depth + 1, next) : undefined);
    const data = {
      100: noise(integer, 2),
      101: noise(integer, 4),
      210: join(hostile, new Uint8Array(64)).subarray(0, 64),
    }[apid];
    const bits = odd
      ? { version: integer(0, 7), type: integer(0, 1), secondary: integer(0, 1), flags: integer(0, 3) }
      : {};
    return spacePacket({ apid, count, crc: apid === 100, ...bits }, data ?? hostile);
  }
  return Array.from({ length }, () => make(0));
}

/** Records of {@link RECORDS}. */
export function nestedRecords(integer, length) {
  function make(depth) {
    if (integer(0, 1) === 0) return withCrc16(join(hex("EB90 0004 01"), [integer(0, 255)]));
    const data = payload(integer, depth < 2 ? () => make(depth + 1) : undefined);
    return join(hex("EB90"), [(data.length + 1) >> 8, (data.length + 1) & 0xff, 2], data);
  }
  return Array.from({ length }, () => make(0));
}
