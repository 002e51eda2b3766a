// From the positions that a source states to rows in wire order.

import type { Row } from "./draft.js";
import { Fault, type Place } from "./findings.js";

/** The fields of the built-in `SpacePacket`, with their widths. */
export const PRIMARY_HEADER: readonly (readonly [name: string, sizeBits: number])[] = [
  ["version", 3],
  ["packetType", 1],
  ["hasSecondaryHeader", 1],
  ["apid", 11],
  ["sequenceFlags", 2],
  ["sequenceCount", 14],
  ["dataLength", 16],
];

export const PRIMARY_HEADER_BITS = 48;

/** Whether these are the widths of the primary header's fields. More may follow. */
export function spellsPrimaryHeader(widths: readonly (number | undefined)[]): boolean {
  return PRIMARY_HEADER.every(([, sizeBits], i) => widths[i] === sizeBits);
}

/** A spare of over 64 bits must be whole bytes, so it may take two rows. */
export function spares(sizeBits: number, at: Place): Row[] {
  const parts = sizeBits > 64 ? [sizeBits % 8, sizeBits - (sizeBits % 8)] : [sizeBits];
  return parts.filter((spare) => spare > 0).map((spare) => ({ at, spare, sizeBits: spare }));
}

interface Arranged {
  readonly rows: Row[];
  /** Undefined after a row of varying size. */
  readonly endBits: number | undefined;
}

/**
 * Sorts rows by `start`, fills gaps with spares and declares overlaps. A row without a start stays behind the one before it.
 * No other row states its position, so that a field that is added later changes one line.
 */
export function arrange(given: readonly Row[], startBits: number | undefined): Arranged {
  let key = -1;
  const keyed = given.map((row) => ({ row, key: (key = row.start ?? key) }));
  const rows: Row[] = [];
  let end = startBits;
  for (const { row } of keyed.sort((a, b) => a.key - b.key)) {
    const { start = end, sizeBits, at } = row;
    const fixed = sizeBits !== undefined && (row.if === undefined || sizeBits === 0);
    if (start !== undefined && start !== end) {
      if (end === undefined) throw new Fault(at, `${row.name} has a fixed position after a field of varying size`);
      if (start < end && !fixed)
        throw new Fault(at, `${row.name} overlaps earlier fields, but is not always the same size`);
      if (start > end) rows.push(...spares(start - end, at));
      else Object.assign(row, { bit: start, overlap: true });
    }
    rows.push(row);
    end = fixed && start !== undefined ? Math.max(end!, start + sizeBits) : undefined;
  }
  return { rows, endBits: end };
}
