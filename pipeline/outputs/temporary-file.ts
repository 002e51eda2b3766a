// A file that is written under a temporary name. Whoever made it renames it once it is whole.

import { closeSync, fsyncSync, openSync, readSync, rmSync, writeFileSync, writeSync } from "node:fs";

/** It has a random part, since runs on other machines or in other containers may have the same process id. */
export function temporaryEnding(): string {
  return `.${process.pid}-${Math.random().toString(36).slice(2, 8)}.tmp`;
}

export class TemporaryFile {
  readonly path: string;
  protected readonly descriptor: number;
  #isOpen = true;

  /** Fails if something is at `path`. */
  constructor(path: string) {
    this.path = path;
    this.descriptor = openSync(path, "wx+");
  }

  append(bytes: Uint8Array): void {
    writeFileSync(this.descriptor, bytes);
  }

  writeAt(bytes: Uint8Array, at: number): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, at + done);
  }

  /** Fills `bytes`, and says whether the file held that many. */
  readAt(bytes: Uint8Array, at: number): boolean {
    return readSync(this.descriptor, bytes, 0, bytes.length, at) === bytes.length;
  }

  finish(): void {
    // The system may tell of a lost write only now, and a machine that fails could leave an empty file under the final name.
    fsyncSync(this.descriptor);
    this.#isOpen = false;
    closeSync(this.descriptor);
  }

  /** Removes it, unless it was renamed. */
  discard(): void {
    try {
      if (this.#isOpen) closeSync(this.descriptor);
    } catch {
      // Its contents no longer matter.
    }
    this.#isOpen = false;
    rmSync(this.path, { force: true });
  }
}
