// An output file, which takes its own name once it is whole.

import { fdatasync, fstatSync, lstatSync, renameSync } from "node:fs";
import type { Sink } from "./sinks.js";
import { TemporaryFile } from "./temporary-file.js";

const SYNC_SIZE = 2 ** 25;

/** The ending that leaves `path` alone: none if nothing is there, or else the first of `.partial`, `.partial-2` and so on that is free. */
export function freeEnding(path: string): string {
  for (let n = 0; ; n++) {
    const ending = ["", ".partial"][n] ?? `.partial-${n}`;
    if (lstatSync(path + ending, { throwIfNoEntry: false }) === undefined) return ending;
  }
}

export class Draft extends TemporaryFile implements Sink {
  /** The name that it is to take. */
  readonly target: string;
  #unsynced = 0;
  #syncing: Promise<void> | undefined;
  #syncFailure: Error | null = null;

  constructor(path: string, target: string) {
    super(path);
    this.target = target;
  }

  write(pieces: readonly Uint8Array[]): void {
    for (const piece of pieces) {
      this.append(piece);
      this.#unsynced += piece.length;
    }
    if (this.#unsynced >= SYNC_SIZE) this.#syncing ??= this.#sync();
  }

  /** Has the disk take what is written while more is made, so that little is left to wait for at the end. */
  async #sync(): Promise<void> {
    this.#unsynced = 0;
    const failure = await new Promise<Error | null>((resolve) => fdatasync(this.descriptor, resolve));
    // The system tells of a lost write only once.
    this.#syncFailure ??= failure;
    this.#syncing = undefined;
  }

  /** Puts a longer `head` in place of the first `size` bytes. The rest moves up from its end backwards, so that it needs no second file. */
  growHead(size: number, head: Uint8Array): void {
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let end = fstatSync(this.descriptor).size; end > size; end -= buffer.length) {
      const start = Math.max(end - buffer.length, size);
      const piece = buffer.subarray(0, end - start);
      if (!this.readAt(piece, start)) throw new Error("the file was cut short");
      this.writeAt(piece, start + head.length - size);
    }
    this.writeAt(head, 0);
  }

  async close(): Promise<void> {
    await this.#syncing;
    if (this.#syncFailure !== null) throw this.#syncFailure;
    this.finish();
  }

  /** Takes its name, with `ending` after it. */
  publish(ending: string): void {
    renameSync(this.path, this.target + ending);
  }
}
