import { once } from "node:events";
import {
  closeSync,
  fdatasync,
  fstatSync,
  readSync,
  writeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { exitOnSignals } from "./signals.js";
import { Failure, fileFailure } from "./status.js";

const BATCH_SIZE = 2 ** 16;
const SYNC_SIZE = 2 ** 25;

/** Files that are still being written, under a name of their own. */
const drafts = new Set<string>();

function trackDraft(draft: string): void {
  if (drafts.size === 0) process.on("exit", () => drafts.forEach((each) => rmSync(each, { force: true })));
  exitOnSignals();
  drafts.add(draft);
}

/** A write for each small chunk would be slow, and so would a copy of each large one. */
function joinSmall(chunks: readonly Uint8Array[]): Uint8Array[] {
  const runs: Uint8Array[][] = [[]];
  for (const chunk of chunks) {
    if (chunk.length < BATCH_SIZE) runs.at(-1)!.push(chunk);
    else runs.push([chunk], []);
  }
  return runs.flatMap((run) => (run.length > 1 ? Buffer.concat(run) : run));
}

/** Moves the rest of a file up, from its end backwards, so that it needs no second file. */
function growHead(descriptor: number, size: number, head: Uint8Array): void {
  const writeAt = (bytes: Uint8Array, at: number): void => {
    for (let done = 0; done < bytes.length;) done += writeSync(descriptor, bytes, done, bytes.length - done, at + done);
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

/** Standard output, or a file that appears under its name only once it is whole. */
export class Output {
  readonly #path: string;
  readonly #file: { readonly descriptor: number; readonly draft?: string; readonly target: string } | undefined;
  #text = "";
  #chunks: Uint8Array[] = [];
  #unsynced = 0;
  #syncing: Promise<void> | undefined;
  #syncFailure: Error | null = null;
  #head: { readonly size: number; readonly bytes: Uint8Array } | undefined;

  /** A `path` of `-` is standard output. It may not be one of `inputs`. */
  constructor(path: string, inputs: readonly string[] = []) {
    this.#path = path;
    if (path === "-") return;
    if (/\.(gz|bz2|xz|zst|zip)$/i.test(path))
      throw new Failure(`${path} would not be compressed; write to - and pipe that through a compressor such as gzip`);
    try {
      const existing = statSync(path, { throwIfNoEntry: false });
      const target = existing?.isFile() ? realpathSync(path) : path;
      if (
        existing?.isFile() &&
        inputs.some((input) => statSync(input, { throwIfNoEntry: false }) && realpathSync(input) === target)
      ) {
        throw new Failure(`${path} is an input too, and would be lost; choose another output`);
      }
      // A device or a pipe cannot be replaced, so it is written as it is.
      if (existing !== undefined && !existing.isFile()) this.#file = { descriptor: openSync(path, "w"), target };
      else {
        const draft = `${target}.${process.pid}.tmp`;
        if (drafts.has(draft)) throw new Failure(`${path} is given for two outputs; choose another for one`);
        mkdirSync(dirname(target), { recursive: true });
        this.#file = { descriptor: openSync(draft, "w+"), draft, target };
        trackDraft(draft);
      }
    } catch (error) {
      throw fileFailure("write", path, error);
    }
  }

  /** Whether it is read while it is written, as standard output and a pipe are. */
  get isStream(): boolean {
    return this.#file?.draft === undefined;
  }

  /** Has the next {@link flush}, which must be a file's last, put longer `bytes` in place of its first `size`. */
  replaceHead(size: number, bytes: Uint8Array): void {
    this.#head = { size, bytes };
  }

  /** Adds to what the next {@link flush} writes. */
  add(data: string | Uint8Array): void {
    if (typeof data !== "string") {
      this.#encodeText();
      this.#chunks.push(data);
    } else if ((this.#text += data).length > BATCH_SIZE) this.#encodeText();
  }

  #encodeText(): void {
    if (this.#text !== "") this.#chunks.push(Buffer.from(this.#text));
    this.#text = "";
  }

  /** Writes what has been added, and waits for a slow reader. */
  async flush(): Promise<void> {
    this.#encodeText();
    const chunks = this.#chunks.splice(0);
    if (chunks.length === 0) return;
    const pieces = joinSmall(chunks);
    if (this.#file === undefined) {
      for (const data of pieces) if (data.length > 0) process.stdout.write(data);
      if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
      return;
    }
    try {
      for (const data of pieces) writeFileSync(this.#file.descriptor, data);
      if (this.#head !== undefined) growHead(this.#file.descriptor, this.#head.size, this.#head.bytes);
      this.#head = undefined;
      for (const { length } of pieces) this.#unsynced += length;
      if (!this.isStream && this.#unsynced >= SYNC_SIZE) this.#syncing ??= this.#sync(this.#file.descriptor);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
      throw fileFailure("write", this.#path, error);
    }
  }

  /** Has the disk take what is written while more is made, so that little is left to wait for at the end. */
  async #sync(descriptor: number): Promise<void> {
    this.#unsynced = 0;
    const failure = await new Promise<Error | null>((resolve) => fdatasync(descriptor, resolve));
    // The system tells of a lost write only once.
    this.#syncFailure ??= failure;
    this.#syncing = undefined;
  }

  async close(): Promise<void> {
    await this.flush();
    await this.#syncing;
    if (this.#file === undefined) return;
    const { descriptor, draft, target } = this.#file;
    try {
      if (this.#syncFailure !== null) throw this.#syncFailure;
      // Otherwise a machine that fails could leave an empty file under the final name.
      if (draft !== undefined) fsyncSync(descriptor);
      closeSync(descriptor);
      if (draft !== undefined) renameSync(draft, target);
    } catch (error) {
      throw fileFailure("write", this.#path, error);
    }
  }
}

/** Binary data would garble a terminal. */
export function binaryOutput(path: string, inputs: readonly string[] = []): Output {
  if (path === "-" && process.stdout.isTTY) throw new Failure("the output is binary; give --out a file, or pipe it");
  return new Output(path, inputs);
}
