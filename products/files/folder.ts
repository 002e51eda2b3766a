import * as fs from "node:fs";
import { join, parse } from "node:path";
import { ProductError } from "../error.js";

const BUFFER_SIZE = 2 ** 18;

function writing<T>(folder: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof ProductError) throw error;
    throw new ProductError("output", `cannot write to ${folder}: ${(error as Error).message}`);
  }
}

/** A file that has no name yet, since most names state the time of the last record. */
export class Draft {
  readonly path: string;
  /** The bytes added so far. */
  size = 0;
  readonly #folder: string;
  #descriptor: number | undefined;
  #pending: Uint8Array[] = [];
  #written = 0;

  constructor(path: string, folder: string) {
    this.path = path;
    this.#folder = folder;
  }

  add(data: string | Uint8Array): this {
    const bytes = typeof data === "string" ? Buffer.from(data) : data;
    this.#pending.push(bytes);
    this.size += bytes.length;
    if (this.size - this.#written > BUFFER_SIZE) this.#flush();
    return this;
  }

  /** Replaces a header with another of the same size. */
  rewriteStart(data: string | Uint8Array): void {
    const descriptor = this.#flush();
    const bytes = Buffer.from(data);
    writing(this.#folder, () => fs.writeSync(descriptor, bytes, 0, bytes.length, 0));
  }

  read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    fs.readSync(this.#flush(), bytes, 0, length, position);
    return bytes;
  }

  #flush(): number {
    return writing(this.#folder, () => {
      this.#descriptor ??= fs.openSync(this.path, "w+");
      if (this.#pending.length > 0) fs.writeFileSync(this.#descriptor, Buffer.concat(this.#pending.splice(0)));
      this.#written = this.size;
      return this.#descriptor;
    });
  }

  close(): void {
    if (this.#pending.length > 0) this.#flush();
    this.abandon();
  }

  abandon(): void {
    if (this.#descriptor !== undefined) fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** An output folder. Files grow in a hidden folder inside it, and move into place when all are whole. */
export class Folder {
  readonly #path: string;
  readonly #overwrite: boolean;
  readonly #open = new Set<Draft>();
  /** The path of each finished draft, by its name. */
  readonly #kept = new Map<string, string>();
  readonly #onExit = (): void => this.discard();
  #staging: string | undefined;
  #drafts = 0;

  constructor(path: string, overwrite: boolean) {
    this.#path = path;
    this.#overwrite = overwrite;
  }

  draft(): Draft {
    this.#staging ??= writing(this.#path, () => {
      fs.mkdirSync(this.#path, { recursive: true });
      process.on("exit", this.#onExit);
      return fs.mkdtempSync(join(this.#path, ".decom-"));
    });
    const draft = new Draft(join(this.#staging, String(this.#drafts++)), this.#path);
    this.#open.add(draft);
    return draft;
  }

  /** Names a finished draft, and gives that name. One that this run has used gets a number. */
  keep(draft: Draft, wished: string): string {
    let name = wished;
    for (let n = 2; this.#kept.has(name); n++) name = `${parse(wished).name}_${n}${parse(wished).ext}`;
    this.#checkFree(name);
    draft.close();
    this.#open.delete(draft);
    this.#kept.set(name, draft.path);
    return name;
  }

  write(name: string, data: string | Uint8Array): string {
    return this.keep(this.draft().add(data), name);
  }

  #checkFree(name: string): void {
    const path = join(this.#path, name);
    if (!this.#overwrite && fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined)
      throw new ProductError("exists", `${path} exists, so nothing was written`);
  }

  publish(): string[] {
    for (const name of this.#kept.keys()) this.#checkFree(name);
    return Array.from(this.#kept, ([name, draft]) => {
      writing(this.#path, () => fs.renameSync(draft, join(this.#path, name)));
      return join(this.#path, name);
    });
  }

  /** Removes whatever was not published. */
  discard(): void {
    process.off("exit", this.#onExit);
    for (const draft of this.#open) draft.abandon();
    if (this.#staging !== undefined) fs.rmSync(this.#staging, { recursive: true, force: true });
  }
}
