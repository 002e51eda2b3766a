import type { EnumColumn } from "../../runtime/columns/column.js";

/** A file's enum holds only text, so an unlisted code becomes its digits, or "code 1" where a label is "1". */
export function labelTexts({ labels }: EnumColumn, listed: readonly string[]): string[] {
  return labels.map((label) => {
    let text = Object.is(label, -0) ? "-0" : String(label);
    while (typeof label === "number" && listed.includes(text)) text = `code ${text}`;
    return text;
  });
}

/** A bit for each flag, the first in the lowest bit, as both Arrow and Parquet pack them. */
export function packFlags(flags: ArrayLike<number>): Uint8Array {
  const bits = new Uint8Array((flags.length + 7) >>> 3);
  for (let i = 0; i < flags.length; i++) bits[i >>> 3]! |= flags[i]! << (i & 7);
  return bits;
}
