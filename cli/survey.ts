// Runs inputs through a stream decoder, and keeps account of what they held.

import type { ApidStatistics } from "../runtime/stream/counters.js";
import type { DecoderOptions, Statistics, StreamDecoder } from "../runtime/stream/decoder.js";
import type { Problem, ProblemCode } from "../runtime/stream/problems.js";
import type { AnyPacket } from "./codecs.js";
import { inputName, readInput } from "./input.js";
import type { Progress } from "./progress.js";

/** Problems beyond these are only counted, so that memory does not grow with the input. */
const MAX_LISTED_PER_CODE = 10_000;
const HEAD_SIZE = 2 ** 17;

export interface ListedProblem extends Omit<Problem, "bytes"> {
  readonly file: string;
}

export interface Consumer extends Omit<DecoderOptions<AnyPacket>, "onProblem"> {
  /** Takes the packets of each chunk. */
  readonly onPackets?: (packets: readonly AnyPacket[]) => Promise<void>;
}

function addUp<T extends Record<string, number>>(total: T | undefined, part: T): T {
  const sums = new Map(Object.entries(total ?? {}));
  for (const [key, value] of Object.entries(part)) sums.set(key, (sums.get(key) ?? 0) + value);
  return Object.fromEntries(sums) as T;
}

/** The statistics of several inputs together. Each is a stream of its own, so no gap is counted between two. */
export class Survey implements Statistics {
  bytes: Statistics["bytes"] = { total: 0, decoded: 0, unknown: 0, idle: 0, rejected: 0, skipped: 0 };
  apids: ApidStatistics[] = [];
  kinds: Statistics["kinds"] = {};
  readonly problems: ListedProblem[] = [];
  readonly problemCounts: Partial<Record<ProblemCode, number>> = {};
  /** The start of the first input that is not empty. */
  head: Uint8Array = new Uint8Array(0);

  get packets(): number {
    return Object.values(this.kinds).reduce((sum, count) => sum + count, 0);
  }

  async read(
    path: string,
    Decoder: new (options: DecoderOptions<AnyPacket>) => StreamDecoder<AnyPacket>,
    progress: Progress,
    { onPackets, ...options }: Consumer = {},
  ): Promise<void> {
    const onProblem = ({ code, offset, length, message }: Problem): void => {
      const count = (this.problemCounts[code] = (this.problemCounts[code] ?? 0) + 1);
      if (count <= MAX_LISTED_PER_CODE) this.problems.push({ code, offset, length, message, file: inputName(path) });
    };
    const decoder = new Decoder({ ...options, onProblem });
    try {
      for await (const chunk of readInput(path, (size) => progress.advance(size))) {
        if (this.bytes.total === 0 && this.head.length < HEAD_SIZE) this.head = Buffer.concat([this.head, chunk]);
        const packets = decoder.push(chunk);
        await onPackets?.(packets);
      }
    } finally {
      progress.clear();
    }
    const packets = decoder.end();
    await onPackets?.(packets);
    this.#add(decoder.statistics);
  }

  #add({ bytes, apids, kinds }: Statistics): void {
    this.bytes = addUp(this.bytes, bytes);
    this.kinds = addUp(this.kinds, kinds);
    const known = new Map(this.apids.map((each) => [each.apid, each]));
    for (const each of apids)
      known.set(each.apid, {
        ...addUp({ ...(known.get(each.apid) ?? {}) }, { ...each }),
        apid: each.apid,
      } as ApidStatistics);
    this.apids = [...known.values()].sort((a, b) => a.apid - b.apid);
  }
}

/** The first few problems of each code, a line each, and how many more there are. */
export function problemLines({ problems, problemCounts }: Survey, perCode: number): string[] {
  return Object.entries(problemCounts).flatMap(([code, count]) => {
    const shown = problems.filter((problem) => problem.code === code).slice(0, perCode);
    const lines = shown.map(({ file, offset, message }) => `${file}: byte ${offset}: ${code}: ${message}`);
    return count > shown.length ? [...lines, `... and ${count - shown.length} more of ${code}`] : lines;
  });
}
