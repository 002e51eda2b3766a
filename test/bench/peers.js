// The peers' parsers, each built from one list of [name, type, count]. They read raw numbers, and check nothing.

import { createRequire } from "node:module";
import { Parser } from "binary-parser";

const require = createRequire(import.meta.url);

const METHODS = { u8: "uint8", u16: "uint16be", u32: "uint32be", i16: "int16be", i32: "int32be", f32: "floatbe" };
const KAITAI_TYPES = { u8: "u1", u16: "u2", u32: "u4", i16: "s2", i32: "s4", f32: "f4" };

/** A count of `rest` is for 12-bit words after 18 bytes. binary-parser has no array of those, so it reads pairs. */
export function binaryParser(fields) {
  const packet = new Parser();
  for (const [name, type, count] of fields) {
    if (count === "rest")
      packet.array(name, {
        type: new Parser().bit12("a").bit12("b"),
        length() {
          return (this.dataLength - 11) / 3;
        },
      });
    else if (count !== undefined) packet.array(name, { type: METHODS[type], length: count });
    else packet[METHODS[type] ?? `bit${type.slice(1)}`](name);
  }
  const parser = new Parser().array("packets", { type: packet, readUntil: "eof" });
  return (chunk) => parser.parse(chunk).packets;
}

export async function kaitai(fields) {
  const seq = fields.map(([name, type, count]) => ({
    id: name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
    type: KAITAI_TYPES[type] ?? `b${type.slice(1)}`,
    ...(count && { repeat: "expr", "repeat-expr": count === "rest" ? "(data_length - 11) / 3 * 2" : count }),
  }));
  const ksy = {
    meta: { id: "chunk", endian: "be" },
    seq: [{ id: "packets", type: "packet", repeat: "eos" }],
    types: { packet: { seq } },
  };
  const files = await require("kaitai-struct-compiler").compile("javascript", ksy, null, false);
  const exports = {};
  new Function("exports", "require", files["Chunk.js"])(exports, require);
  const KaitaiStream = require("kaitai-struct/KaitaiStream");
  return (chunk) => new exports.Chunk(new KaitaiStream(chunk)).packets;
}
