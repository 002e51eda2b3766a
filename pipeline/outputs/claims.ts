// The files that a run reads and writes, so that none is put to two uses.

import { Failure } from "../run/failure.js";
import { identityOf, statsAt, type Place } from "./identity.js";

export const STANDARD_OUTPUT = "standard output";

function alias(name: string, other: string): string {
  return name === other ? "" : ` (it is the same file as ${other})`;
}

export function twoOutputs(name: string, other: string): Failure {
  return new Failure(`${name} is given for two outputs${alias(name, other)}; choose another for one`);
}

function inputToo(output: string, input: string): Failure {
  return new Failure(`${output} is an input too${alias(output, input)}, and would be lost; choose another output`);
}

export class Claims {
  /** Names, by identity. */
  readonly #read = new Map<string, string>();
  readonly #written = new Map<string, string>();

  /** Notes files that the run reads. 0 is standard input. */
  reads(places: Iterable<Place>): void {
    // Even if the run writes nothing there, a `>` has emptied the input, which must not pass for one without packets.
    const redirected = identityOf(1);
    for (const place of places) {
      const name = typeof place === "string" ? place : "standard input";
      const identity = identityOf(place);
      // What is written to a socket does not come back from it.
      if (identity === undefined || statsAt(place)?.isSocket()) continue;
      const output = identity === redirected ? STANDARD_OUTPUT : this.#written.get(identity);
      if (output !== undefined) throw inputToo(output, name);
      if (!this.#read.has(identity)) this.#read.set(identity, name);
    }
  }

  /** Fails if the run has a use for the file at `place`. One that does not exist yet can be no other. */
  requireUnused(place: Place, name: string): void {
    const identity = identityOf(place) ?? "";
    const [input, output] = [this.#read.get(identity), this.#written.get(identity)];
    if (input !== undefined) throw inputToo(name, input);
    if (output !== undefined) throw twoOutputs(name, output);
  }

  /** Notes a file that the run writes or replaces. */
  writes(place: Place, name: string): void {
    this.requireUnused(place, name);
    const identity = identityOf(place);
    if (identity !== undefined) this.#written.set(identity, name);
  }
}
