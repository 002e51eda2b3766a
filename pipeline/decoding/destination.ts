import { statSync } from "node:fs";
import { extname, join } from "node:path";
import type { Output } from "../outputs/output.js";
import type { Outputs } from "../outputs/outputs.js";
import { Failure } from "../run/failure.js";
import { isColumnar, type Assembler, type Format, type Piece } from "./plan.js";
import type { Shard } from "./shards.js";

/** Starts an output for a kind. `continued` says that it will be appended to that of an earlier shard. */
export type Opener = (kind: string, output: Output, continued: boolean) => Assembler;

/** Where `--out` sends each kind: all to one output, or each to a file of a folder, opened when its first packet comes. */
export class Destination {
  readonly isFolder: boolean;
  /** A line for each kind whose file does not have its name. */
  readonly notes: string[] = [];
  readonly #out: string;
  readonly #format: Format;
  readonly #kinds: readonly string[];
  readonly #shard: Shard | undefined;
  readonly #outputs: Outputs;
  readonly #opened: Output[] = [];
  readonly #stems = new Map<string, string>();
  readonly #assemblers = new Map<string, Assembler>();
  #opener: Opener | undefined;
  #isEmpty = true;

  constructor(out: string, format: Format, kinds: readonly string[], shard: Shard | undefined, outputs: Outputs) {
    const stats = out === "-" ? undefined : statSync(out, { throwIfNoEntry: false });
    const manyTables = isColumnar(format) && kinds.length > 1 && stats === undefined && extname(out) === "";
    this.isFolder = out !== "-" && (/[/\\]$/.test(out) || stats?.isDirectory() === true || manyTables);
    this.#out = out;
    this.#format = format;
    this.#kinds = kinds;
    this.#shard = shard;
    this.#outputs = outputs;
  }

  /** Fails at once if nothing can be written. */
  start(opener: Opener): void {
    this.#opener = opener;
    if (!this.isFolder) {
      this.#open(this.#out);
      if (!isColumnar(this.#format)) this.#assemblerOf(this.#kinds[0]!);
      return;
    }
    this.#outputs.openFolder(this.#out);
    this.#tellKindsApart();
  }

  /** Where case is ignored, the second of `Hk` and `HK` gets the file `HK-2`, which no kind can be called. */
  #tellKindsApart(): void {
    const counts = new Map<string, number>();
    for (const kind of this.#kinds) {
      const count = (counts.get(kind.toLowerCase()) ?? 0) + 1;
      counts.set(kind.toLowerCase(), count);
      if (count > 1) this.#stems.set(kind, `${kind}-${count}`);
    }
    if (this.#stems.size > 0 && !this.#outputs.ignoresCase(this.#out)) this.#stems.clear();
  }

  /** Whether it is read while it is written. */
  get isStream(): boolean {
    return !this.isFolder && this.#opened[0]!.isStream;
  }

  #open(path: string): Output {
    const output = isColumnar(this.#format) ? this.#outputs.openBinary(path) : this.#outputs.open(path);
    this.#opened.push(output);
    return output;
  }

  /** Shards share a folder, and their files sort in their order. */
  #openFileOf(kind: string): Output {
    const count = String(this.#shard?.count);
    const shard = this.#shard && `.${String(this.#shard.index).padStart(count.length, "0")}-of-${count}`;
    const path = join(this.#out, `${this.#stems.get(kind) ?? kind}${shard ?? ""}.${this.#format}`);
    if (this.#stems.has(kind)) this.notes.push(`${this.#out} ignores the case of names, so ${kind} goes to ${path}.`);
    return this.#open(path);
  }

  #assemblerOf(kind: string): Assembler {
    const key = this.isFolder || isColumnar(this.#format) ? kind : "";
    const known = this.#assemblers.get(key);
    if (known !== undefined) return known;
    const [other] = this.#assemblers.keys();
    if (!this.isFolder && other !== undefined)
      throw new Failure(
        `a table holds one kind of packet, and the input has both ${other} and ${kind}; choose one with --packet, or give --out a folder such as tables/`,
      );
    const output = this.isFolder ? this.#openFileOf(kind) : this.#opened[0]!;
    const continued = !this.isFolder && (this.#shard?.index ?? 0) > 0;
    return this.#assemblers.set(key, this.#opener!(kind, output, continued)).get(key)!;
  }

  add({ kind, data, length }: Piece): void {
    this.#isEmpty = false;
    this.#assemblerOf(kind).add(data, length);
  }

  /** Waits for a slow reader. */
  async flush(): Promise<void> {
    for (const output of this.#opened) await output.flush();
  }

  /** Adds what ends each file. */
  async end(): Promise<void> {
    if (!this.isFolder && this.#assemblers.size === 0) this.#assemblerOf(this.#kinds[0]!);
    for (const assembler of this.#assemblers.values()) assembler.finish();
    if (this.#isEmpty) for (const output of this.#opened) output.isEmpty = true;
    await this.flush();
  }
}

/** For text, which needs at most a header. */
export function textOpener(headerOf: (kind: string) => string): Opener {
  return (kind, output, continued) => {
    if (!continued) output.add(headerOf(kind));
    return { add: (data) => output.add(data as string | Uint8Array), finish: () => undefined };
  };
}
