import { Worker } from "node:worker_threads";
import type { Rows } from "../../runtime/columns/rows.js";
import { leapTableInUse, type LeapTable } from "../../runtime/leap-seconds.js";
import type { Piece, Plan } from "./plan.js";

export interface WorkerData {
  readonly plan: Plan;
  readonly leapSeconds: LeapTable;
}

/** What a thread gives for a batch. The batch's memory comes back, to carry another. */
export interface Answer {
  readonly pieces: Piece[];
  readonly spent: ArrayBuffer;
  /** Whether the thread has met a time past the expiry of the leap seconds. */
  readonly isPastExpiry: boolean;
}

const SETTINGS = {
  // The default of 48 MB lets a thread pile up dead batches before it collects them.
  resourceLimits: { maxYoungGenerationSizeMb: 6 },
  // The caller's flags, such as --input-type, are for its own entry and could keep a thread from starting.
  execArgv: [],
};

interface Thread {
  readonly worker: Worker;
  /** A thread answers in the order in which it is asked. */
  readonly waiting: { resolve(pieces: Piece[]): void; reject(error: unknown): void }[];
}

/** Threads that convert rows. One is started only when all the others are busy. */
export class Pool {
  readonly #data: WorkerData;
  readonly #size: number;
  readonly #threads: Thread[] = [];
  readonly #spare: ArrayBuffer[] = [];

  constructor(plan: Plan, size: number) {
    this.#data = { plan, leapSeconds: leapTableInUse() };
    this.#size = size;
  }

  #start(): Thread {
    const thread: Thread = {
      worker: new Worker(new URL("worker.js", import.meta.url), { workerData: this.#data, ...SETTINGS }),
      waiting: [],
    };
    const fail = (error: unknown): void => {
      this.#threads.splice(0, Infinity, ...this.#threads.filter((each) => each !== thread));
      for (const each of thread.waiting.splice(0)) each.reject(error);
    };
    thread.worker
      .on("message", ({ pieces, spent, isPastExpiry }: Answer) => {
        this.#data.leapSeconds.isPastExpiry ||= isPastExpiry;
        this.#spare.push(spent);
        thread.waiting.shift()?.resolve(pieces);
      })
      .on("error", fail)
      .on("exit", () => fail(new Error("a thread stopped before its work was done")));
    this.#threads.push(thread);
    return thread;
  }

  convert({ length, bytes, places }: Rows): Promise<Piece[]> {
    const [freest] = this.#threads.toSorted((a, b) => a.waiting.length - b.waiting.length);
    const thread =
      freest === undefined || (freest.waiting.length > 0 && this.#threads.length < this.#size) ? this.#start() : freest;
    const size = places.byteLength + bytes.length;
    const spare = this.#spare.pop();
    const buffer = spare !== undefined && spare.byteLength >= size ? spare : new ArrayBuffer(Math.ceil(size * 1.1));
    const copy = {
      length,
      places: new Int32Array(buffer, 0, places.length),
      bytes: new Uint8Array(buffer, places.byteLength, bytes.length),
    };
    copy.places.set(places);
    copy.bytes.set(bytes);
    thread.worker.postMessage(copy, [buffer]);
    const result = new Promise<Piece[]>((resolve, reject) => thread.waiting.push({ resolve, reject }));
    // If the run fails for another reason, nothing comes to wait for this.
    result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()));
  }
}
