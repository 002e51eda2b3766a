// All that a run writes. No file takes its name until every one is whole and the run's outcome is known.

import { existsSync, mkdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { isatty } from "node:tty";
import { Failure, fileFailure } from "../run/failure.js";
import { STANDARD_OUTPUT, twoOutputs, type Claims } from "./claims.js";
import { Draft, freeEnding } from "./draft.js";
import { follow, identityOf, statsAt } from "./identity.js";
import { Output } from "./output.js";
import { deviceSink, inheritedSink, ReaderGone, type Sink } from "./sinks.js";
import { temporaryEnding } from "./temporary-file.js";

/** What became of the outputs. */
export interface Outcome {
  readonly failures: readonly Failure[];
  /** Where the data of a failed run is, a line for each file. */
  readonly notes: readonly string[];
}

export function keptBeside(name: string, path: string): string {
  return `${name} is left as it was, and what this run has is in ${path}.`;
}

export class Outputs {
  readonly #claims: Claims;
  readonly #onDraft: () => void;
  #all: Output[] = [];
  /** The name of each draft's output, by the draft's identity. */
  readonly #drafts = new Map<string | undefined, string>();
  readonly #draftEnding = temporaryEnding();
  #hasFolder = false;

  /** `onDraft` is called before each temporary file is made. */
  constructor(claims: Claims, onDraft: () => void = () => undefined) {
    this.#claims = claims;
    this.#onDraft = onDraft;
  }

  /** An output for data. A `path` of `-` is standard output. Once no output takes any more, a flush throws why. */
  open(path: string): Output {
    if (path === "") throw new Failure("the name of an output is empty; give a path, or - for standard output");
    if (/\.(gz|bz2|xz|zst|zip)$/i.test(path))
      throw new Failure(`${path} would not be compressed; write to - and pipe that through a compressor such as gzip`);
    return this.#add(path, () => {
      const losses = this.#all.flatMap(({ loss }) => loss ?? []);
      if (losses.length === this.#all.length && !this.#hasFolder)
        throw losses.find((loss) => loss instanceof Failure) ?? new ReaderGone();
    });
  }

  /** Binary data would garble a terminal. */
  openBinary(path: string): Output {
    if (path === "-" && isatty(1)) throw new Failure("the output is binary; give --out a file, or pipe it");
    return this.open(path);
  }

  /** Standard output, for a report. The run goes on if that is lost, so that its status still tells what it found. */
  openReport(): Output {
    return this.#add("-");
  }

  /** Makes a folder whose files are opened later. */
  openFolder(path: string): void {
    try {
      mkdirSync(path, { recursive: true });
    } catch (error) {
      throw fileFailure("write", path, error);
    }
    this.#hasFolder = true;
  }

  /** Whether names that differ only in case are one file in a folder. */
  ignoresCase(folder: string): boolean {
    const [lower, upper] = ["case", "CASE"].map((name) => join(folder, name + this.#draftEnding));
    try {
      const probe = new Draft(lower!, lower!);
      const found = existsSync(upper!);
      probe.discard();
      return found;
    } catch (error) {
      throw fileFailure("write", folder, error);
    }
  }

  #add(path: string, onLoss?: () => void): Output {
    const name = path === "-" ? STANDARD_OUTPUT : path;
    try {
      this.#all.push(new Output(name, this.#sinkFor(path, name), onLoss));
    } catch (error) {
      throw fileFailure("write", name, error);
    }
    return this.#all.at(-1)!;
  }

  #sinkFor(path: string, name: string): Sink {
    // Until its folders exist, a path such as new/../in.bin names no file.
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    const place = path === "-" ? 1 : follow(path);
    this.#claims.writes(place, name);
    if (typeof place === "number") return inheritedSink(place);
    if (statsAt(path)?.isFile() === false) return deviceSink(path);
    // Two names of a file that does not exist yet give two names of one draft, whatever the system takes for the same.
    const temporary = place + this.#draftEnding;
    const twin = existsSync(temporary) ? this.#drafts.get(identityOf(temporary)) : undefined;
    if (twin !== undefined) throw twoOutputs(name, twin);
    this.#onDraft();
    const draft = new Draft(temporary, place);
    this.#drafts.set(identityOf(temporary), name);
    return draft;
  }

  /**
   * Closes all, and gives the files their names. Once the run has failed, a file that exists is left as it is, and the
   * new one goes beside it. It throws if a file cannot be written whole, and then none takes a name.
   */
  async finish(hasFailed: boolean): Promise<Outcome> {
    for (const output of this.#all) await output.close();
    const failures = this.#all.flatMap(({ loss }) => (loss instanceof Failure ? loss : []));
    const notes: string[] = [];
    const keep = ({ name, isEmpty }: Output, draft: Draft): void => {
      const ending = freeEnding(draft.target);
      if (ending === "" || !isEmpty) draft.publish(ending);
      if (ending !== "") notes.push(isEmpty ? `${name} is left as it was.` : keptBeside(name, draft.target + ending));
      else if (!isEmpty) notes.push(`What this run has is in ${name}.`);
    };
    const attempt = (output: Output, action: () => void): void => {
      try {
        action();
      } catch (error) {
        failures.push(fileFailure("write", output.name, error));
      }
    };
    const isSound = (): boolean => !hasFailed && failures.length === 0;
    for (const output of this.#all) {
      const { draft } = output;
      if (draft === undefined) continue;
      if (isSound()) attempt(output, () => draft.publish(""));
      if (!isSound()) attempt(output, () => keep(output, draft));
    }
    this.discard();
    return { failures, notes };
  }

  /** Gives up the files that have not taken a name, and removes them. */
  discard(): void {
    for (const { draft } of this.#all) draft?.discard();
    this.#all = this.#all.filter(({ isStream }) => isStream);
  }
}
