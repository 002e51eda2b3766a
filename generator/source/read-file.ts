import { closeSync, openSync, readSync } from "node:fs";

const MEBIBYTE = 2 ** 20;

/** Far above any real dictionary: 20,000 parameters take about 2 MiB. */
export const MAX_DICTIONARY_SIZE: number = 16 * MEBIBYTE;

/** Reads a file or a descriptor, and stops as soon as it proves too large, since a pipe or a device states no size. */
export function readBounded(file: string | number, maxSize: number): Uint8Array {
  const descriptor = typeof file === "number" ? file : openSync(file, "r");
  const pieces: Uint8Array[] = [];
  try {
    for (let total = 0; total <= maxSize;) {
      const piece = Buffer.allocUnsafe(2 ** 16);
      const size = readSync(descriptor, piece);
      if (size === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, size));
      total += size;
    }
  } finally {
    if (descriptor !== file) closeSync(descriptor);
  }
  throw Object.assign(new Error(`it is larger than the limit of ${maxSize / MEBIBYTE} MiB`), { code: "EFBIG" });
}

export function readDictionaryFile(path: string): Uint8Array {
  return readBounded(path, MAX_DICTIONARY_SIZE);
}
