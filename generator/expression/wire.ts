// A reference as single bits on the wire, for reasoning about fields that share bits or swap bytes.

import { readUint } from "../../runtime/bits.js";
import { floatFromBits, floatToBits } from "../../runtime/floats.js";
import { readText, textBytes } from "../../runtime/text.js";
import { isNumber } from "../model/fields.js";
import type { Reference, Value } from "./tree.js";

/** Where each bit of a value is, the most significant first, given the position of its root field. */
export function wireBits({ element, offsetBits, sizeBits, word }: Reference, rootBit: number): number[] {
  const order = isNumber(element) ? element.order : "";
  const permute = (bit: number, digits: string): number => digits.indexOf(String((bit >> 3) + 1)) * 8 + (bit & 7);
  return Array.from({ length: sizeBits }, (_, i) => {
    const start = rootBit + offsetBits;
    const bit = order === "lsb" ? (start + sizeBits - 1 - i) ^ 7 : start + (order === "" ? i : permute(i, order));
    return word === undefined ? bit : rootBit + word.offsetBits + permute(bit - rootBit - word.offsetBits, word.order);
  });
}

/** The value of a reference's bits. */
export function fromPattern({ element, sizeBits }: Reference, pattern: bigint): Value {
  if (element.kind === "float") return floatFromBits(element.format, pattern);
  if (isNumber(element))
    return element.kind === "integer" && element.signed ? BigInt.asIntN(sizeBits, pattern) : pattern;
  const bytes = Uint8Array.from({ length: sizeBits / 8 }, (_, i) =>
    Number((pattern >> BigInt(sizeBits - 8 - i * 8)) & 0xffn),
  );
  return readText(new DataView(bytes.buffer), 0, bytes.length, element.kind === "string" ? element.encoding : "latin1");
}

/** The value of a reference in a packet, given the position of its root field. */
export function readFrom(view: DataView, reference: Reference, rootBit: number): Value {
  return fromPattern(
    reference,
    wireBits(reference, rootBit).reduce((bits, bit) => (bits << 1n) | BigInt(readUint(view, bit, 1)), 0n),
  );
}

/** The bits of a value, or undefined when the reference cannot hold that kind of value. */
export function toPattern({ element, sizeBits }: Reference, value: Value): bigint | undefined {
  if (typeof value === "string" || element.kind === "string") {
    const bytes =
      typeof value === "string" && element.kind === "string" ? textBytes(value, element.encoding) : undefined;
    if (bytes === undefined || bytes.length * 8 > sizeBits) return undefined;
    return bytes.reduce((pattern, byte) => (pattern << 8n) | BigInt(byte), 0n) << BigInt(sizeBits - bytes.length * 8);
  }
  if (element.kind === "float") return BigInt(floatToBits(element.format, Number(value)) ?? 0);
  if (typeof value === "number" && !Number.isFinite(value)) return undefined;
  return BigInt.asUintN(sizeBits, typeof value === "number" ? BigInt(Math.round(value)) : BigInt(value));
}
