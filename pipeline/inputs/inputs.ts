// The inputs of a run. One that fails ends there, so that all that came before it is decoded as at any other end.

import { Failure, fileFailure } from "../run/failure.js";
import { GZIP_MAGIC, withHead } from "./chunks.js";
import type { Listening } from "./live.js";
import { readStored, statsOf } from "./stored.js";

/** Whether an input is a socket's address. */
export function isLive(path: string): boolean {
  return /^(tcp|udp):\/\//i.test(path);
}

/** The name of an input in messages. */
export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

function sizeOf(path: string): number | undefined {
  try {
    const stats = isLive(path) ? undefined : statsOf(path);
    if (stats?.isDirectory()) throw new Failure(`cannot read ${inputName(path)}: it is a folder; name the files in it`);
    return stats?.isFile() ? stats.size : undefined;
  } catch (error) {
    throw fileFailure("read", inputName(path), error);
  }
}

async function* inflated(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const rest = withHead(chunks, GZIP_MAGIC.length);
  async function* from(first: Uint8Array): AsyncGenerator<Uint8Array> {
    yield first;
    yield* rest;
  }
  try {
    const first = await rest.next();
    if (first.done === true) return;
    const isGzip = GZIP_MAGIC.every((byte, i) => first.value[i] === byte);
    yield* isGzip ? (await import("./gzip.js")).gunzip(from(first.value)) : from(first.value);
  } finally {
    await rest.return(undefined);
  }
}

/** The caller's part in reading. */
interface Watching extends Listening {
  /** Stops the reading of a file. */
  readonly signal?: AbortSignal | undefined;
  /** Is told the stored bytes of all the inputs that were read so far. */
  readonly onRead?: (done: number) => void;
}

export class Inputs {
  readonly paths: readonly string[];
  /** Why inputs were not read whole. */
  readonly failures: Failure[] = [];
  /** The stored bytes of all the inputs, if that is known. */
  readonly size: number | undefined;
  readonly #sizes: ReadonlyMap<string, number | undefined>;
  readonly #watching: Watching;
  #done = 0;

  /** Fails at once for an input that is not there. */
  constructor(paths: readonly string[], watching: Watching = {}) {
    if (paths.filter((path) => path === "-").length > 1)
      throw new Failure("standard input can be read only once; give - once");
    if (paths.length > 1 && paths.some(isLive))
      throw new Failure(`${paths.find(isLive)} has no end to go on from; give it as the only input`);
    this.paths = paths;
    this.#sizes = new Map(paths.map((path) => [path, sizeOf(path)]));
    this.#watching = watching;
    this.size = paths.reduce((sum, path) => sum + (this.#sizes.get(path) ?? NaN), 0) || undefined;
  }

  /**
   * The bytes of a socket, a file or standard input, the last two decompressed if they are gzip. It throws only if the
   * signal stops it, or if the one input of the run gives nothing, which leaves nothing to keep.
   */
  async *read(path: string): AsyncGenerator<Uint8Array> {
    for await (const chunk of this.#readToFailure(path)) {
      this.#watching.onRead?.(this.#done);
      if (!isLive(path)) this.#watching.signal?.throwIfAborted();
      yield chunk;
    }
  }

  async *#counting(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      this.#done += chunk.length;
      yield chunk;
    }
  }

  async *#readToFailure(path: string): AsyncGenerator<Uint8Array> {
    const before = this.#done;
    try {
      yield* isLive(path)
        ? this.#counting((await import("./live.js")).readLive(path, this.#watching))
        : inflated(this.#counting(readStored(path, this.#sizes.get(path))));
    } catch (error) {
      const isUnread = this.#done === before;
      const failure = fileFailure(isUnread ? "read" : "read all of", inputName(path), error);
      if (isUnread && this.#sizes.size === 1) throw failure;
      this.failures.push(failure);
    }
  }
}
