// What a decoded packet takes of memory. The figures are those of a 64-bit V8, rounded up.

import { Time } from "../../time.js";

const SLOT = 8;
const OBJECT = 48;
const BOXED = 24;
const TIME = 192;
/** A typed array and its buffer, without their contents. */
export const ARRAY_OVERHEAD = 256;

/**
 * Makes a packet fit to be held, and gives the bytes that it then takes. A small typed array is a view of a slab, all of
 * which it would keep alive, so each is replaced by a copy.
 */
export function prepareToHold(value: unknown): number {
  if (typeof value === "string") return BOXED + value.length * 2;
  if (typeof value === "number") return (value | 0) === value ? 0 : BOXED;
  if (typeof value !== "object" || value === null) return typeof value === "bigint" ? BOXED * 2 : 0;
  if (value instanceof Time) return TIME;
  const members = value as Record<string | number, unknown>;
  let size = OBJECT;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const member = members[key];
    // An array that grew has room to spare.
    size += typeof key === "number" ? SLOT * 1.5 : SLOT;
    if (!ArrayBuffer.isView(member)) size += prepareToHold(member);
    else {
      size += ARRAY_OVERHEAD + member.byteLength;
      if (member.byteLength < member.buffer.byteLength) Reflect.set(value, key, (member as Uint8Array).slice());
    }
  }
  return size;
}
