import { mkdirSync, statSync } from "node:fs";
import { extname, join } from "node:path";
import { binaryOutput, Output } from "../output.js";
import { Failure, fileFailure } from "../status.js";
import { isColumnar, type Assembler, type Format, type Piece } from "./plan.js";
import type { Shard } from "./shards.js";

/** Starts an output for a kind. `continued` says that it will be appended to that of an earlier shard. */
export type Opener = (kind: string, output: Output, continued: boolean) => Assembler;

/** Where `--out` sends each kind: all to one output, or each to a file of a folder, opened when its first packet comes. */
export class Destination {
  readonly isFolder: boolean;
  readonly #out: string;
  readonly #format: Format;
  readonly #kinds: readonly string[];
  readonly #shard: Shard | undefined;
  readonly #sources: readonly string[];
  readonly #outputs: Output[] = [];
  readonly #assemblers = new Map<string, Assembler>();
  #opener: Opener | undefined;

  constructor(
    out: string,
    format: Format,
    kinds: readonly string[],
    shard: Shard | undefined,
    sources: readonly string[],
  ) {
    const stats = out === "-" ? undefined : statSync(out, { throwIfNoEntry: false });
    const manyTables = isColumnar(format) && kinds.length > 1 && stats === undefined && extname(out) === "";
    this.isFolder = out !== "-" && (/[/\\]$/.test(out) || stats?.isDirectory() === true || manyTables);
    this.#out = out;
    this.#format = format;
    this.#kinds = kinds;
    this.#shard = shard;
    this.#sources = sources;
  }

  /** Fails at once if nothing can be written. */
  start(opener: Opener): void {
    this.#opener = opener;
    if (!this.isFolder) {
      this.#open(this.#out);
      if (!isColumnar(this.#format)) this.#assemblerOf(this.#kinds[0]!);
      return;
    }
    try {
      mkdirSync(this.#out, { recursive: true });
    } catch (error) {
      throw fileFailure("write", this.#out, error);
    }
  }

  /** Whether it is read while it is written. */
  get isStream(): boolean {
    return !this.isFolder && this.#outputs[0]!.isStream;
  }

  #open(path: string): Output {
    const output = isColumnar(this.#format) ? binaryOutput(path, this.#sources) : new Output(path, this.#sources);
    this.#outputs.push(output);
    return output;
  }

  /** Shards share a folder, and their files sort in their order. */
  #fileName(kind: string): string {
    if (this.#shard === undefined) return `${kind}.${this.#format}`;
    const count = String(this.#shard.count);
    return `${kind}.${String(this.#shard.index).padStart(count.length, "0")}-of-${count}.${this.#format}`;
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
    const output = this.isFolder ? this.#open(join(this.#out, this.#fileName(kind))) : this.#outputs[0]!;
    const continued = !this.isFolder && (this.#shard?.index ?? 0) > 0;
    return this.#assemblers.set(key, this.#opener!(kind, output, continued)).get(key)!;
  }

  add({ kind, data, length }: Piece): void {
    this.#assemblerOf(kind).add(data, length);
  }

  /** Waits for a slow reader. */
  async flush(): Promise<void> {
    for (const output of this.#outputs) await output.flush();
  }

  async close(): Promise<void> {
    if (!this.isFolder && this.#assemblers.size === 0) this.#assemblerOf(this.#kinds[0]!);
    for (const assembler of this.#assemblers.values()) assembler.finish();
    // No file takes its name until all are written, so a full disk leaves none.
    await this.flush();
    for (const output of this.#outputs) await output.close();
  }
}

/** For text, which needs at most a header. */
export function textOpener(headerOf: (kind: string) => string): Opener {
  return (kind, output, continued) => {
    if (!continued) output.add(headerOf(kind));
    return { add: (data) => output.add(data as string | Uint8Array), finish: () => undefined };
  };
}
