import { fileFailure, type Failure } from "../run/failure.js";
import { Draft } from "./draft.js";
import { ReaderGone, type Sink } from "./sinks.js";

const BATCH_SIZE = 2 ** 16;

/** A write for each small chunk would be slow, and so would a copy of each large one. */
function joinSmall(chunks: readonly Uint8Array[]): Uint8Array[] {
  const runs: Uint8Array[][] = [[]];
  for (const chunk of chunks) {
    if (chunk.length < BATCH_SIZE) runs.at(-1)!.push(chunk);
    else runs.push([chunk], []);
  }
  return runs.flatMap((run) => (run.length > 1 ? Buffer.concat(run) : run));
}

/** One output of a run, which gathers what it is given into few writes. `Outputs` opens and closes it. */
export class Output {
  /** What it is called in messages. */
  readonly name: string;
  /** The file, unless it is a stream. */
  readonly draft: Draft | undefined;
  /** Whether it holds nothing, or only a heading. */
  isEmpty = true;
  /** Why a stream takes no more. What it is given from then on is dropped. */
  loss: Failure | ReaderGone | undefined;
  readonly #sink: Sink;
  readonly #onLoss: () => void;
  #text = "";
  #chunks: Uint8Array[] = [];
  #head: { readonly size: number; readonly bytes: Uint8Array } | undefined;

  /** `onLoss` is called by the {@link flush} that finds a stream lost, and may throw. */
  constructor(name: string, sink: Sink, onLoss: () => void = () => undefined) {
    this.name = name;
    this.draft = sink instanceof Draft ? sink : undefined;
    this.#sink = sink;
    this.#onLoss = onLoss;
  }

  /** Whether it is read while it is written, as standard output and a pipe are. */
  get isStream(): boolean {
    return this.draft === undefined;
  }

  /** Has the next {@link flush}, which must be a file's last, put longer `bytes` in place of its first `size`. */
  replaceHead(size: number, bytes: Uint8Array): void {
    this.#head = { size, bytes };
  }

  /** Adds to what the next {@link flush} writes. */
  add(data: string | Uint8Array): void {
    if (data.length === 0) return;
    this.isEmpty = false;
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
    if (!(await this.#write(false))) this.#onLoss();
  }

  /** Writes the rest. A file is then whole on its disk, but has not yet taken its name. */
  async close(): Promise<void> {
    await this.#write(true);
  }

  /** False if it finds a stream lost. A file that cannot be written throws. */
  async #write(isLast: boolean): Promise<boolean> {
    this.#encodeText();
    const [chunks, head] = [this.#chunks.splice(0), this.#head];
    this.#head = undefined;
    if (this.loss !== undefined) return true;
    try {
      if (chunks.length > 0) await this.#sink.write(joinSmall(chunks));
      if (head !== undefined) this.draft!.growHead(head.size, head.bytes);
      if (isLast) await this.#sink.close();
      return true;
    } catch (error) {
      if (!this.isStream) throw fileFailure("write", this.name, error);
      this.loss ??= error instanceof ReaderGone ? error : fileFailure("write", this.name, error);
      return false;
    }
  }
}
