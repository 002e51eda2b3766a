// Gzip (RFC 1952), a member at a time. Node's own reader stops in silence at a zero after a member, and drops the end
// of a member that anything else follows, so it gets only deflate data, or members that another is seen to follow.

import * as zlib from "node:zlib";
import { counted, describeFailure } from "../run/failure.js";
import { GZIP_MAGIC } from "./chunks.js";
import { GzipCursor } from "./gzip-cursor.js";
import { inflate } from "./inflate.js";

/** The most that members are inflated to in one call, and the pieces in which that is given. */
const MAX_BATCH_SIZE = 2 ** 22;
const PIECE_SIZE = 2 ** 16;

const HEADER_SIZE = 10;
const TRAILER_SIZE = 8;
const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16, reserved: 0xe0 } as const;

async function passHeader(cursor: GzipCursor): Promise<void> {
  const start = cursor.offset;
  await cursor.hold(GZIP_MAGIC.length);
  if (cursor.held.subarray(0, GZIP_MAGIC.length).some((byte, i) => byte !== GZIP_MAGIC[i])) {
    await cursor.seek(() => false);
    const rest = counted(cursor.offset - start, "byte");
    throw new Error(`what follows its gzip data at byte ${start} is not gzip, so ${rest} went undecoded`);
  }
  const flags = (await cursor.take(HEADER_SIZE))[3]!;
  if (flags & FLAGS.reserved) throw new Error(`its gzip data is damaged (unknown flags at byte ${start + 3})`);
  if (flags & FLAGS.extra) await cursor.take((await cursor.take(2)).readUint16LE());
  for (const text of [FLAGS.name, FLAGS.comment]) {
    if (!(flags & text)) continue;
    await cursor.seek((byte) => byte === 0);
    await cursor.take(1);
  }
  if (flags & FLAGS.headerCrc) await cursor.take(2);
}

/**
 * The data of the members that are held before the last, if all are sound. A file may have one for each packet, and a
 * stream for each would be slow.
 */
function inflateBatch(cursor: GzipCursor): Uint8Array | undefined {
  const end = cursor.held.lastIndexOf(Uint8Array.from(GZIP_MAGIC));
  if (end <= 0) return undefined;
  try {
    const options = { info: true, chunkSize: PIECE_SIZE, maxOutputLength: MAX_BATCH_SIZE };
    const { buffer, engine } = zlib.gunzipSync(cursor.held.subarray(0, end), options) as unknown as {
      buffer: Buffer;
      engine: zlib.Zlib;
    };
    cursor.pass(engine.bytesWritten);
    return buffer;
  } catch {
    return undefined;
  }
}

/** Node has had a CRC-32 since 20.15. Before that, the trailer of a member that stores the bytes states theirs. */
function crc32(bytes: Uint8Array, earlier: number): number {
  if ((zlib as Partial<typeof zlib>).crc32 !== undefined) return zlib.crc32(bytes, earlier);
  // To go on from an earlier CRC is to start afresh with that CRC mixed into the first four bytes.
  const mixed = Uint8Array.from(bytes);
  for (let i = 0; i < Math.min(4, mixed.length); i++) mixed[i]! ^= earlier >>> (8 * i);
  const member = zlib.gzipSync(mixed, { level: 0 });
  return (
    (member.readUint32LE(member.length - TRAILER_SIZE) ^ (mixed.length < 4 ? earlier >>> (8 * mixed.length) : 0)) >>> 0
  );
}

/**
 * The data of all the members, with any zeros that pad them passed over. If some bytes cannot be inflated or fail their
 * check, it gives all that it can and then throws.
 */
export async function* gunzip(chunks: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
  const cursor = new GzipCursor(chunks);
  const faults: string[] = [];
  // Bytes that have failed as a batch are not tried as one again.
  let tried = 0;
  try {
    while (await cursor.seek((byte) => byte !== 0)) {
      const start = cursor.offset;
      const batch = start < tried ? undefined : inflateBatch(cursor);
      if (batch !== undefined) {
        for (let at = 0; at < batch.length; at += PIECE_SIZE) yield batch.subarray(at, at + PIECE_SIZE);
        continue;
      }
      tried = Math.max(tried, start + cursor.held.length);
      await passHeader(cursor);
      let [crc, size] = [0, 0];
      for await (const piece of inflate(cursor)) {
        [crc, size] = [crc32(piece, crc), size + piece.length];
        yield piece;
      }
      const trailer = await cursor.take(TRAILER_SIZE);
      if (faults.length === 0 && (trailer.readUint32LE(0) !== crc || trailer.readUint32LE(4) !== size % 2 ** 32))
        faults.push(`its gzip data is damaged (the member at byte ${start} fails its check, so its data may be wrong)`);
    }
  } catch (error) {
    faults.push(describeFailure(error));
  }
  if (faults.length > 0) throw new Error(faults.join("; "));
}
