// One call of the library: what it reads and writes, and what it tells its caller.

import { setImmediate } from "node:timers/promises";
import type { Diagnostic } from "../../generator/diagnostics.js";
import { Inputs, isLive } from "../inputs/inputs.js";
import { Claims } from "../outputs/claims.js";
import { Outputs } from "../outputs/outputs.js";
import { Failure } from "./failure.js";

/** How far a call has come. */
export interface Progress {
  readonly done: number;
  /** Undefined where it is not known, as for a socket. */
  readonly total: number | undefined;
  /** Bytes are those of the inputs, as they are stored. */
  readonly unit: "bytes" | "packets" | "dictionaries";
}

/** What every call takes. */
export interface CallOptions {
  /** Stops the call, which then rejects and leaves no file. A live input it ends instead, and the call goes on to finish. */
  readonly signal?: AbortSignal | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Is given each warning and piece of advice, as a line of text. */
  readonly onMessage?: ((line: string) => void) | undefined;
}

/** What a command line adds to that. */
export interface Host extends CallOptions {
  /** Resolves when a live input is to end. */
  readonly untilStopped?: () => Promise<void>;
  /** Is called before a temporary file is made. */
  readonly beforeWriting?: () => void;
  /** A failure of its own, which keeps the run from replacing files. */
  readonly failure?: () => Failure | undefined;
}

export function untilAborted(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) =>
    signal?.aborted ? resolve() : signal?.addEventListener("abort", () => resolve(), { once: true }),
  );
}

export class Run {
  readonly host: Host;
  readonly claims: Claims = new Claims();
  readonly outputs: Outputs;
  /** Those of the dictionaries that it has compiled. */
  readonly diagnostics: Diagnostic[] = [];
  #inputs = new Inputs([]);

  constructor(host: Host = {}) {
    this.host = host;
    this.outputs = new Outputs(this.claims, host.beforeWriting);
  }

  /** `paths` are the inputs of data. Any other file that the run reads must be added to {@link claims}. */
  open(paths: readonly string[], readsAll = true): Inputs {
    const { signal, onProgress, untilStopped } = this.host;
    const ending = untilStopped === undefined ? "" : " Ctrl-C ends the input.";
    this.#inputs = new Inputs(paths, {
      signal,
      untilStopped: untilStopped ?? (() => untilAborted(signal)),
      onListening: (address) => this.tell([`Listening on ${address}.${ending}`]),
      onRead: (done) => onProgress?.({ done, total: readsAll ? this.#inputs.size : undefined, unit: "bytes" }),
    });
    this.claims.reads(paths.filter((path) => !isLive(path)).map((path) => (path === "-" ? 0 : path)));
    return this.#inputs;
  }

  tell(lines: readonly string[]): void {
    for (const line of lines) this.host.onMessage?.(line);
  }

  /** Lets other work take a turn, and throws if the caller has stopped the run. */
  async pause(progress?: Progress): Promise<void> {
    if (progress !== undefined) this.host.onProgress?.(progress);
    await setImmediate();
    if (!this.#inputs.paths.some(isLive)) this.host.signal?.throwIfAborted();
  }

  /** What has gone wrong so far. */
  get failures(): Failure[] {
    return [...this.#inputs.failures, this.host.failure?.() ?? []].flat();
  }

  /** Ends the outputs. It throws if there is a `finding`, or if something was not read or written whole. `moreNotes` then follow the message. */
  async finish(finding?: Failure, moreNotes: readonly string[] = []): Promise<void> {
    // A message that could not be written is known by the next turn.
    await this.pause();
    const known = [...this.failures, finding ?? []].flat();
    const { failures, notes } = await this.outputs.finish(known.length > 0).catch((error: unknown) => {
      if (error instanceof Failure) return { failures: [error], notes: [] };
      throw error;
    });
    const all = [...known, ...failures];
    if (all.length > 0) throw Failure.of(all, [...moreNotes, ...notes]);
  }
}
