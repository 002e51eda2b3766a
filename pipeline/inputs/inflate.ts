// The deflate data (RFC 1951) of one gzip member.

import { createInflateRaw } from "node:zlib";
import { describeFailure } from "../run/failure.js";
import { GzipCursor } from "./gzip-cursor.js";

const PIECE_SIZE = 2 ** 16;
const MAX_WAITING_PIECES = 8;
/** The stored bytes of a member are kept up to this many, in case they prove invalid. */
const MAX_KEPT_SIZE = 2 ** 22;

/**
 * Node drops the piece in which it meets invalid data. So the `stored` bytes are inflated again, and one at a time after
 * the first `sound` of them. This gives what follows the `known` bytes of data, and throws as the first attempt did.
 */
async function* salvage(stored: Buffer, start: number, sound: number, known: number): AsyncGenerator<Uint8Array> {
  function* steps(): Generator<Uint8Array> {
    yield stored.subarray(0, sound);
    for (let at = sound; at < stored.length; at++) yield stored.subarray(at, at + 1);
  }
  for await (const piece of inflateInPieces(new GzipCursor(steps(), start), undefined)) {
    if (piece.length > known) yield piece.subarray(known);
    known = Math.max(known - piece.length, 0);
  }
}

/** `kept` gains the stored bytes, for {@link salvage}. */
async function* inflateInPieces(cursor: GzipCursor, kept: Buffer[] | undefined): AsyncGenerator<Uint8Array> {
  const start = cursor.offset;
  const inflater = createInflateRaw({ chunkSize: PIECE_SIZE });
  const pieces: Uint8Array[] = [];
  let failure: unknown;
  let size = 0;
  let [busy, ended] = [false, false];
  let wake = (): void => undefined;
  // Iterating the stream would discard what it had inflated before an error, so its output is taken as it comes.
  inflater
    .on("data", (piece: Uint8Array) => {
      size += piece.length;
      if (pieces.push(piece) > MAX_WAITING_PIECES) inflater.pause();
      wake();
    })
    .on("error", (error) => ((failure = error), wake()))
    .on("end", () => ((ended = true), wake()));
  try {
    for (let given = 0; pieces.length > 0 || (!ended && failure === undefined);) {
      // The inflater takes all that it is given, unless the member ends within it.
      const wantsMore = !busy && inflater.bytesWritten === given && inflater.readableLength === 0;
      if (pieces.length > 0) yield* pieces.splice(0);
      else if (wantsMore) {
        cursor.pass(start + given - cursor.offset);
        await cursor.need(1);
        [busy, given] = [true, given + cursor.held.length];
        if (given > MAX_KEPT_SIZE) kept = undefined;
        kept?.push(cursor.held);
        inflater.write(cursor.held, () => ((busy = false), wake()));
      } else await new Promise<void>((resolve) => ((wake = resolve), inflater.resume()));
    }
    const end = start + inflater.bytesWritten;
    if (failure === undefined) return cursor.pass(end - cursor.offset);
    if (kept !== undefined) yield* salvage(Buffer.concat(kept), start, inflater.bytesWritten, size);
    inflater.removeAllListeners("data");
    for (let piece: unknown = inflater.read(); piece instanceof Uint8Array; piece = inflater.read()) yield piece;
    throw new Error(`its gzip data is damaged (${describeFailure(failure)}), and is not decoded from byte ${end} on`);
  } finally {
    inflater.destroy();
  }
}

/** The data of the member at the cursor, which is left at the trailer. If it is cut or invalid, this gives all before that and throws. */
export function inflate(cursor: GzipCursor): AsyncGenerator<Uint8Array> {
  return inflateInPieces(cursor, []);
}
