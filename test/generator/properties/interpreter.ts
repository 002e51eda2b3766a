// Decodes a random dictionary's packet one bit at a time, from docs/dictionary.md. It shares no code with the product.

import { crc16 } from "../../support/bits.js";

export class Rejected extends Error {}

const HEADER = [
  { name: "version", type: "u3" },
  { name: "packetType", type: "u1", enum: { 0: "telemetry", 1: "telecommand" } },
  { name: "hasSecondaryHeader", type: "bool" },
  { name: "apid", type: "u11" },
  { name: "sequenceFlags", type: "u2", enum: { 0: "continuation", 1: "first", 2: "last", 3: "unsegmented" } },
  { name: "sequenceCount", type: "u14" },
  { name: "dataLength", type: "u16" },
];

const range = (start, count) => Array.from({ length: count }, (_, i) => start + i);
const widthOf = ({ type, spare }) =>
  spare ?? (type === "bool" ? 1 : Number(/\d\d?$/.exec(type.replace("1750a", ""))[0]));
const signedValue = (bits) => BigInt(`0b${bits}`) - (bits[0] === "1" ? 1n << BigInt(bits.length) : 0n);

function ieee(bits) {
  const exponentBits = bits.length === 32 ? 8 : 11;
  const exponent = parseInt(bits.slice(1, 1 + exponentBits), 2);
  const fraction = parseInt(bits.slice(1 + exponentBits), 2) / 2 ** (bits.length - 1 - exponentBits);
  const sign = bits[0] === "1" ? -1 : 1;
  if (exponent === 2 ** exponentBits - 1) return fraction === 0 ? sign * Infinity : NaN;
  return (
    sign * (exponent === 0 ? fraction : 1 + fraction) * 2 ** (Math.max(exponent, 1) - (2 ** (exponentBits - 1) - 1))
  );
}

function mil1750a(bits) {
  const cut = Math.min(bits.length - 8, 24);
  const mantissa = bits.slice(0, cut) + bits.slice(cut + 8);
  return Number(signedValue(mantissa)) * 2 ** (Number(signedValue(bits.slice(cut, cut + 8))) - mantissa.length + 1);
}

/** Puts the positions of whole bytes in order of significance. */
function inOrder(positions, byteOrder) {
  const size = positions.length / 8;
  if (byteOrder === "big" || !Number.isInteger(size)) return positions;
  const ranks = byteOrder === "little" ? range(1, size).reverse() : [...byteOrder].map(Number);
  return range(1, size).flatMap((rank) => positions.slice(ranks.indexOf(rank) * 8).slice(0, 8));
}

/** With `mend`, constants and checksums are written into `bytes` in place of being checked. */
export function interpret(dictionary, bytes, { raw = false, mend = false } = {}) {
  const { Base, Test } = dictionary.packets;
  let cursor = 0;
  let limit = bytes.length * 8 - Base.trailer.reduce((sum, row) => sum + widthOf(row), 0);
  const bitsAt = (positions) => positions.map((bit) => (bytes[bit >> 3] >> (7 - (bit % 8))) & 1).join("");

  function take(count) {
    if (cursor + count > limit) throw new Rejected();
    return range((cursor += count) - count, count);
  }

  function demand(positions, value) {
    const bits = value.toString(2).padStart(positions.length, "0");
    if (!mend && bitsAt(positions) !== bits) throw new Rejected();
    positions.forEach(
      (bit, i) => (bytes[bit >> 3] = (bytes[bit >> 3] & ~(128 >> (bit % 8))) | (Number(bits[i]) << (7 - (bit % 8)))),
    );
  }

  function number(row, positions, known, path) {
    if (row.const !== undefined) demand(positions, row.const);
    if (row.checksum !== undefined) demand(positions, crc16(bytes.subarray(0, -2)));
    const bits = bitsAt(positions);
    if (/^[fm]/.test(row.type)) return row.type[0] === "f" ? ieee(bits) : mil1750a(bits);
    const value = row.type?.[0] === "i" ? signedValue(bits) : BigInt(`0b${bits}`);
    known.set(path, value);
    const x = Number(value);
    if (raw) return bits.length > 53 ? value : x;
    if (row.type === "bool") return x === 1;
    if (row.lsb !== undefined) return x * row.lsb + row.bias;
    if (row.polynomial !== undefined)
      return row.polynomial.reduce((sum, coefficient, power) => sum + coefficient * x ** power, 0);
    return row.enum?.[x] ?? (bits.length > 53 ? value : x);
  }

  /** A packed struct's bits are lined up first, and its fields then take them from one end. */
  function packedSource({ size, word, byteOrder, bitOrder }) {
    const line = inOrder(take(size * 8), word ? byteOrder : "little");
    return (width) => (bitOrder === "lsb-first" ? line.splice(-width) : line.splice(0, width));
  }

  function element(row, order, source, known, path) {
    const struct = dictionary.structs[row.type];
    if (struct !== undefined) {
      const inner = new Map();
      const value = layout(struct.fields, struct.byteOrder ?? order, inner, struct.size && packedSource(struct));
      for (const [name, each] of inner) known.set(`${path}.${name}`, each);
      return value;
    }
    if (row.length === undefined && !(row.spare > 53 && row.spare % 8 === 0)) {
      return number(
        row,
        source?.(widthOf(row)) ?? inOrder(take(widthOf(row)), row.spare ? "big" : (row.byteOrder ?? order)),
        known,
        path,
      );
    }
    const length = row.spare ? row.spare / 8 : sizeOf(row.length, known);
    const codes = range(0, length).map(() => parseInt(bitsAt(take(8)), 2));
    if (row.type !== "string") return codes;
    return raw ? String.fromCharCode(...codes) : String.fromCharCode(...codes).split("\0")[0];
  }

  function sizeOf(count, known) {
    return typeof count === "number" ? count : Number(count.run((path) => known.get(path)));
  }

  function layout(rows, order, known, source) {
    const values = {};
    for (const row of rows) {
      const level = (counts, path) =>
        counts.length === 0
          ? element(row, order, source, known, path)
          : range(0, sizeOf(counts[0], known)).map((i) => level(counts.slice(1), `${path}[${i}]`));
      if (row.if !== undefined && sizeOf(row.if, known) === 0) continue;
      if (row.derived !== undefined) {
        if (!raw) values[row.name] = { exact: row.derived.run((path) => known.get(path)) };
        continue;
      }
      const rest = () =>
        Math.max(Math.floor((limit - cursor - (rows.at(-1).name === "footer" ? 16 : 0)) / widthOf(row)), 0);
      const value = level(row.count === "rest" ? [rest()] : [row.count ?? []].flat(), row.name);
      if (raw || row.spare === undefined) values[row.name] = value;
    }
    return values;
  }

  const known = new Map();
  const order = Base.byteOrder ?? "big";
  const packet = {
    kind: "Test",
    ...layout(HEADER, "big", known),
    ...layout([...Base.fields, ...Test.fields], order, known),
  };
  const padBits = parseInt(bitsAt(take((limit - cursor) % 8)) || "0", 2);
  const extraBytes = range(0, (limit - cursor) / 8).map(() => parseInt(bitsAt(take(8)), 2));
  limit = bytes.length * 8;
  return {
    ...packet,
    ...layout(Base.trailer, order, known),
    ...(raw && padBits ? { padBits } : {}),
    ...(extraBytes.length > 0 ? { extraBytes } : {}),
  };
}
