import { Worker } from "node:worker_threads";
import type { Rows } from "../../runtime/columns/rows.js";
import { getLeapSeconds, type LeapSecond } from "../../runtime/leap-seconds.js";
import type { Piece, Plan } from "./plan.js";

export interface WorkerData {
  readonly plan: Plan;
  readonly leapSeconds: readonly LeapSecond[];
}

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

  constructor(plan: Plan, size: number) {
    this.#data = { plan, leapSeconds: getLeapSeconds() };
    this.#size = size;
  }

  #start(): Thread {
    const thread: Thread = {
      worker: new Worker(new URL("worker.js", import.meta.url), { workerData: this.#data }),
      waiting: [],
    };
    const fail = (error: unknown): void => {
      this.#threads.splice(0, Infinity, ...this.#threads.filter((each) => each !== thread));
      for (const each of thread.waiting.splice(0)) each.reject(error);
    };
    thread.worker
      .on("message", (pieces: Piece[]) => thread.waiting.shift()?.resolve(pieces))
      .on("error", fail)
      .on("exit", () => fail(new Error("a thread stopped before its work was done")));
    this.#threads.push(thread);
    return thread;
  }

  convert({ length, bytes, places }: Rows): Promise<Piece[]> {
    const [freest] = this.#threads.toSorted((a, b) => a.waiting.length - b.waiting.length);
    const thread =
      freest === undefined || (freest.waiting.length > 0 && this.#threads.length < this.#size) ? this.#start() : freest;
    const copy = { length, bytes: bytes.slice(), places: places.slice() };
    thread.worker.postMessage(copy, [copy.bytes.buffer, copy.places.buffer]);
    const result = new Promise<Piece[]>((resolve, reject) => thread.waiting.push({ resolve, reject }));
    // If the run fails for another reason, nothing comes to wait for this.
    result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await Promise.all(this.#threads.map(({ worker }) => worker.terminate()));
  }
}
