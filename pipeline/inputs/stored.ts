// The bytes of a file or of standard input, as they are stored.

import { close, fstatSync, open, read, statSync, type Stats } from "node:fs";
import { promisify } from "node:util";

const CHUNK_SIZE = 2 ** 18;

/** What the system knows of an input. `-` is standard input. */
export function statsOf(path: string): Stats {
  return path === "-" ? fstatSync(0) : statSync(path);
}

/** Gives the error and does not throw it, since a read ahead may fail while nothing waits for it. */
function readChunk(descriptor: number): Promise<Uint8Array | Error> {
  const buffer = Buffer.allocUnsafeSlow(CHUNK_SIZE);
  return new Promise((resolve) =>
    read(descriptor, buffer, 0, CHUNK_SIZE, null, (error, size) =>
      resolve(error ?? (size === CHUNK_SIZE ? buffer : Buffer.from(buffer.subarray(0, size)))),
    ),
  );
}

/**
 * Reads one chunk ahead. A stream of Node's would too, but it drops that chunk if the next read fails.
 * `size` is what a file had when the run began.
 */
export async function* readStored(path: string, size: number | undefined): AsyncGenerator<Uint8Array> {
  if (path === "-" && size === undefined && !statsOf(path).isBlockDevice()) {
    yield* process.stdin as AsyncIterable<Uint8Array>;
    return;
  }
  const descriptor = path === "-" ? 0 : await promisify(open)(path, "r");
  let next = readChunk(descriptor);
  try {
    for (let chunk = await next; chunk instanceof Error || chunk.length > 0; chunk = await next) {
      if (chunk instanceof Error) throw chunk;
      next = readChunk(descriptor);
      yield chunk;
    }
    const left = fstatSync(descriptor).size;
    if (size !== undefined && left < size) throw new Error(`it shrank from ${size} to ${left} bytes during the run`);
  } finally {
    if (path !== "-") void next.then(() => close(descriptor, () => undefined));
  }
}
