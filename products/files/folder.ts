import * as fs from "node:fs";
import { join, parse } from "node:path";
import { TemporaryFile } from "../../pipeline/outputs/temporary-file.js";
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
export class ProductFile {
  /** The bytes added so far. */
  size = 0;
  /** A library may write the file by its path instead. */
  readonly temporary: TemporaryFile;
  readonly #folder: string;
  #pending: Uint8Array[] = [];
  #written = 0;

  constructor(path: string, folder: string) {
    this.temporary = writing(folder, () => new TemporaryFile(path));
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
    this.#flush(() => this.temporary.writeAt(Buffer.from(data), 0));
  }

  read(position: number, length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    this.#flush(() => {
      if (!this.temporary.readAt(bytes, position)) throw new Error("a temporary file was cut short");
    });
    return bytes;
  }

  close(): void {
    this.#flush(() => this.temporary.finish());
  }

  #flush(then?: () => void): void {
    writing(this.#folder, () => {
      if (this.#pending.length > 0) this.temporary.append(Buffer.concat(this.#pending.splice(0)));
      this.#written = this.size;
      then?.();
    });
  }
}

/** An output folder. Files grow in a hidden folder inside it, and move into place when all are whole. */
export class ProductFolder {
  readonly #path: string;
  readonly #overwrite: boolean;
  readonly #inputs: readonly string[];
  readonly #open = new Set<ProductFile>();
  /** The path of each finished draft, by its name. */
  readonly #kept = new Map<string, string>();
  readonly #onExit = (): void => this.discard();
  #staging: string | undefined;
  #drafts = 0;

  /** No file replaces one of the paths in `inputs`. */
  constructor(path: string, overwrite: boolean, inputs: readonly string[]) {
    this.#inputs = inputs;
    this.#path = path;
    this.#overwrite = overwrite;
  }

  newFile(): ProductFile {
    this.#staging ??= writing(this.#path, () => {
      fs.mkdirSync(this.#path, { recursive: true });
      process.on("exit", this.#onExit);
      return fs.mkdtempSync(join(this.#path, ".decom-"));
    });
    const draft = new ProductFile(join(this.#staging, String(this.#drafts++)), this.#path);
    this.#open.add(draft);
    return draft;
  }

  /** Names a finished draft, and gives that name. One that this run has used gets a number. */
  keep(draft: ProductFile, wished: string): string {
    let name = wished;
    for (let n = 2; this.#kept.has(name); n++) name = `${parse(wished).name}_${n}${parse(wished).ext}`;
    this.#checkFree(name);
    draft.close();
    this.#open.delete(draft);
    this.#kept.set(name, draft.temporary.path);
    return name;
  }

  write(name: string, data: string | Uint8Array): string {
    return this.keep(this.newFile().add(data), name);
  }

  #checkFree(name: string): void {
    const path = join(this.#path, name);
    if (fs.lstatSync(path, { throwIfNoEntry: false }) === undefined) return;
    if (!this.#overwrite) throw new ProductError("exists", `${path} exists, so nothing was written`);
    const [old, ...inputs] = [path, ...this.#inputs].map((each) =>
      fs.statSync(each, { bigint: true, throwIfNoEntry: false }),
    );
    if (old?.isDirectory()) throw new ProductError("output", `${path} is a folder, so nothing was written`);
    if (old?.ino && inputs.some((input) => input?.dev === old.dev && input.ino === old.ino))
      throw new ProductError("output", `${path} is an input too, and would be lost; choose another output`);
  }

  /** Moves the files to their paths, or to where `place` says, and gives those. */
  publish(place: (path: string) => string = (path) => path): string[] {
    for (const name of this.#kept.keys()) this.#checkFree(name);
    const moves = Array.from(this.#kept, ([name, draft]) => [draft, place(join(this.#path, name))] as const);
    for (const [draft, path] of moves) writing(this.#path, () => fs.renameSync(draft, path));
    return moves.map(([, path]) => path);
  }

  /** Removes whatever was not published. */
  discard(): void {
    process.off("exit", this.#onExit);
    for (const draft of this.#open) draft.temporary.discard();
    if (this.#staging !== undefined) fs.rmSync(this.#staging, { recursive: true, force: true });
  }
}
