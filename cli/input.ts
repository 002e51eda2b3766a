import { createReadStream, statSync } from "node:fs";
import { Readable } from "node:stream";
import { describeFailure, Failure, fileFailure } from "./status.js";

export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b, 0x08];

/** Whether an input is a socket's address. */
export function isLive(path: string): boolean {
  return /^(tcp|udp):\/\//i.test(path);
}

/** The name of an input in messages. */
export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Fails at once for an input that is not there, and gives the size of them all if that is known. */
export function checkInputs(paths: readonly string[]): number | undefined {
  if (paths.filter((path) => path === "-").length > 1)
    throw new Failure("standard input can be read only once; give - once");
  if (paths.length > 1 && paths.some(isLive))
    throw new Failure(`${paths.find(isLive)} has no end to go on from; give it as the only input`);
  const sizes = paths.map((path) => {
    try {
      const stats = path === "-" || isLive(path) ? undefined : statSync(path);
      if (stats?.isDirectory()) throw new Failure(`cannot read ${path}: it is a folder; name the files in it`);
      return stats?.isFile() ? stats.size : NaN;
    } catch (error) {
      throw fileFailure("read", path, error);
    }
  });
  return sizes.reduce((sum, size) => sum + size, 0) || undefined;
}

/** The same chunks, the first of which has at least `size` bytes unless the whole input is shorter. */
export async function* withHead(chunks: AsyncIterable<Uint8Array>, size: number): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of chunks) {
    const joined: Uint8Array = head?.length ? Buffer.concat([head, chunk]) : chunk;
    head = head !== undefined && joined.length < size ? joined : undefined;
    if (head === undefined) yield joined;
  }
  if (head?.length) yield head;
}

async function* gunzip(path: string, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const { createGunzip } = await import("node:zlib");
  const inflater = createGunzip({ chunkSize: 2 ** 16 });
  const pieces: Uint8Array[] = [];
  let failure: unknown;
  let wake = (): void => undefined;
  let done = false;
  // Iterating the stream would discard what it had inflated before an error, so its output is taken as it comes.
  inflater.on("data", (piece: Uint8Array) => {
    if (pieces.push(piece) > 8) inflater.pause();
    wake();
  });
  inflater.on("error", (error) => (failure = error));
  inflater.on("close", () => {
    done = true;
    wake();
  });
  const source = Readable.from(chunks).on("error", (error) => inflater.destroy(error));
  source.pipe(inflater);
  try {
    while (!done || pieces.length > 0) {
      if (pieces.length > 0) yield* pieces.splice(0);
      else await new Promise<void>((resolve) => ((wake = resolve), inflater.resume()));
    }
  } finally {
    source.destroy();
  }
  if (failure === undefined) return;
  for (let piece: unknown = inflater.read(); piece instanceof Uint8Array; piece = inflater.read()) yield piece;
  throw new Failure(`cannot read all of ${inputName(path)}: its gzip data is damaged (${describeFailure(failure)})`);
}

/** The bytes of a socket, a file or standard input, the last two decompressed if they are gzip. `onRead` is told of each chunk as stored. */
export async function* readInput(path: string, onRead: (size: number) => void): AsyncGenerator<Uint8Array> {
  if (isLive(path)) {
    for await (const chunk of (await import("./live.js")).readLive(path)) {
      onRead(chunk.length);
      yield chunk;
    }
    return;
  }
  const stream = path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 2 ** 18 });
  const stored = withHead(stream, GZIP_MAGIC.length);
  async function* from(first: Uint8Array): AsyncGenerator<Uint8Array> {
    onRead(first.length);
    yield first;
    for await (const chunk of stored) {
      onRead(chunk.length);
      yield chunk;
    }
  }
  try {
    const first = await stored.next();
    if (first.done === true) return;
    const isGzip = GZIP_MAGIC.every((byte, i) => first.value[i] === byte);
    yield* isGzip ? gunzip(path, from(first.value)) : from(first.value);
  } catch (error) {
    throw fileFailure("read", inputName(path), error);
  } finally {
    stream.destroy();
  }
}
