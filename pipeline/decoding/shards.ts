import { closeSync, openSync, readSync, statSync } from "node:fs";
import { GZIP_MAGIC } from "../inputs/chunks.js";
import { inputName, isLive } from "../inputs/inputs.js";
import { Failure, fileFailure } from "../run/failure.js";

export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** An input, or with a `range`, the packets that start within those offsets of it. */
export interface Slice {
  readonly path: string;
  readonly range?: readonly [from: number, to: number] | undefined;
}

/** About how many bytes a stored one becomes. Gzip states its size modulo 2^32; a wrong one only makes the shards uneven. */
function expansionOf(path: string, size: number): number {
  try {
    const ends = Buffer.alloc(8);
    const descriptor = openSync(path, "r");
    readSync(descriptor, ends, 0, 4, 0);
    readSync(descriptor, ends, 4, 4, Math.max(size - 4, 0));
    closeSync(descriptor);
    return GZIP_MAGIC.every((byte, i) => ends[i] === byte) ? Math.max(ends.readUint32LE(4) / size, 1) : 1;
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** What a shard decodes: its equal share of the bytes of all the inputs, taken one after another. */
export function slicesOf(paths: readonly string[], shard: Shard | undefined): Slice[] {
  if (shard === undefined) return paths.map((path) => ({ path }));
  const sizes = paths.map((path) => {
    const stats = path === "-" || isLive(path) ? undefined : statSync(path);
    if (stats?.isFile() !== true)
      throw new Failure(`--shard needs files, whose sizes are known; ${inputName(path)} is not one`);
    return stats.size;
  });
  const total = BigInt(sizes.reduce((sum, size) => sum + size, 0));
  let [from = 0, to = 0] = [shard.index, shard.index + 1].map((i) => Number((total * BigInt(i)) / BigInt(shard.count)));
  return paths.flatMap((path, i): Slice[] => {
    const size = sizes[i]!;
    const [start, end] = [Math.max(from, 0), Math.min(to, size)];
    from -= size;
    to -= size;
    if (start >= end) return [];
    if (start === 0 && end === size) return [{ path }];
    const scale = expansionOf(path, size);
    return [{ path, range: [Math.ceil(start * scale), end === size ? Infinity : Math.ceil(end * scale)] }];
  });
}
