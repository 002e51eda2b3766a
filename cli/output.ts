import { once } from "node:events";
import {
  closeSync,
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
import { Failure, fileFailure } from "./status.js";

const BATCH_SIZE = 2 ** 16;

/** Files that are still being written, under a name of their own. */
const drafts = new Set<string>();

let stoppers: (() => void)[] = [];

/** Makes an interrupt an ordinary exit, so that the handlers that remove unfinished files run. */
export function exitOnSignals(): void {
  if (process.listenerCount("SIGINT") > 0) return;
  const handler = (status: number) => (): void => {
    const stop = stoppers.pop();
    if (stop === undefined) process.exit(status);
    stop();
  };
  process.on("SIGINT", handler(130)).on("SIGTERM", handler(143));
}

/** Makes the next interrupt call `stop` and not exit. Gives the function that undoes this. */
export function stopOnSignal(stop: () => void): () => void {
  exitOnSignals();
  stoppers.push(stop);
  return () => void (stoppers = stoppers.filter((each) => each !== stop));
}

function trackDraft(draft: string): void {
  if (drafts.size === 0) process.on("exit", () => drafts.forEach((each) => rmSync(each, { force: true })));
  exitOnSignals();
  drafts.add(draft);
}

/** Standard output, or a file that appears under its name only once it is whole. */
export class Output {
  readonly #path: string;
  readonly #file: { readonly descriptor: number; readonly draft?: string; readonly target: string } | undefined;
  #text = "";
  #chunks: Uint8Array[] = [];

  /** A `path` of `-` is standard output. It may not be one of `inputs`. */
  constructor(path: string, inputs: readonly string[] = []) {
    this.#path = path;
    if (path === "-") return;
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
        this.#file = { descriptor: openSync(draft, "w"), draft, target };
        trackDraft(draft);
      }
    } catch (error) {
      throw fileFailure("write", path, error);
    }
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
    const data = chunks.length === 1 ? chunks[0]! : Buffer.concat(chunks);
    if (this.#file === undefined) {
      if (data.length > 0 && !process.stdout.write(data)) await once(process.stdout, "drain");
      return;
    }
    try {
      writeFileSync(this.#file.descriptor, data);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "EPIPE") process.exit();
      throw fileFailure("write", this.#path, error);
    }
  }

  async close(): Promise<void> {
    await this.flush();
    if (this.#file === undefined) return;
    const { descriptor, draft, target } = this.#file;
    try {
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
