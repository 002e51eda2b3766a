// A file that is written under a temporary name, and takes its own once it is whole.

import {
  closeSync,
  fdatasync,
  fstatSync,
  fsyncSync,
  lstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import type { Sink } from "./sinks.js";

const SYNC_SIZE = 2 ** 25;

/** The ending that leaves `path` alone: none if nothing is there, or else the first of `.partial`, `.partial-2` and so on that is free. */
export function freeEnding(path: string): string {
  for (let n = 0; ; n++) {
    const ending = ["", ".partial"][n] ?? `.partial-${n}`;
    if (lstatSync(path + ending, { throwIfNoEntry: false }) === undefined) return ending;
  }
}

export class Draft implements Sink {
  /** The name that it is to take. */
  readonly target: string;
  readonly #path: string;
  readonly #descriptor: number;
  #isOpen = true;
  #unsynced = 0;
  #syncing: Promise<void> | undefined;
  #syncFailure: Error | null = null;

  /** Fails if something is at the temporary `path`. */
  constructor(path: string, target: string) {
    this.target = target;
    this.#path = path;
    this.#descriptor = openSync(path, "wx+");
  }

  write(pieces: readonly Uint8Array[]): void {
    for (const piece of pieces) {
      writeFileSync(this.#descriptor, piece);
      this.#unsynced += piece.length;
    }
    if (this.#unsynced >= SYNC_SIZE) this.#syncing ??= this.#sync();
  }

  /** Has the disk take what is written while more is made, so that little is left to wait for at the end. */
  async #sync(): Promise<void> {
    this.#unsynced = 0;
    const failure = await new Promise<Error | null>((resolve) => fdatasync(this.#descriptor, resolve));
    // The system tells of a lost write only once.
    this.#syncFailure ??= failure;
    this.#syncing = undefined;
  }

  /** Puts a longer `head` in place of the first `size` bytes. The rest moves up from its end backwards, so that it needs no second file. */
  growHead(size: number, head: Uint8Array): void {
    const descriptor = this.#descriptor;
    const writeAt = (bytes: Uint8Array, at: number): void => {
      for (let done = 0; done < bytes.length;)
        done += writeSync(descriptor, bytes, done, bytes.length - done, at + done);
    };
    const buffer = Buffer.allocUnsafe(2 ** 20);
    for (let end = fstatSync(descriptor).size; end > size; end -= buffer.length) {
      const start = Math.max(end - buffer.length, size);
      const piece = buffer.subarray(0, end - start);
      if (readSync(descriptor, piece, 0, piece.length, start) < piece.length) throw new Error("the file was cut short");
      writeAt(piece, start + head.length - size);
    }
    writeAt(head, 0);
  }

  async close(): Promise<void> {
    await this.#syncing;
    if (this.#syncFailure !== null) throw this.#syncFailure;
    // Otherwise a machine that fails could leave an empty file under the final name.
    fsyncSync(this.#descriptor);
    this.#isOpen = false;
    closeSync(this.#descriptor);
  }

  /** Takes its name, with `ending` after it. */
  publish(ending: string): void {
    renameSync(this.#path, this.target + ending);
  }

  /** Removes it, unless it was published. */
  discard(): void {
    try {
      if (this.#isOpen) closeSync(this.#descriptor);
    } catch {
      // Its contents no longer matter.
    }
    this.#isOpen = false;
    rmSync(this.#path, { force: true });
  }
}
