// Joins the inputs and outputs of a command to the process: its signals, its messages and its status.

import { Inputs, isLive } from "../inputs/inputs.js";
import { Claims } from "../outputs/claims.js";
import { Outputs } from "../outputs/outputs.js";
import { exitOnSignals, nextInterrupt } from "../../cli/process/signals.js";
import { Failure } from "./failure.js";
import { failureToSay, tell } from "../../cli/process/terminal.js";

export class Run {
  readonly claims: Claims = new Claims();
  readonly inputs: Inputs;
  readonly outputs: Outputs = new Outputs(this.claims, exitOnSignals);

  /** `paths` are the inputs of data. Any other file that the run reads must be added to {@link claims}. */
  constructor(paths: readonly string[] = []) {
    this.inputs = new Inputs(paths, {
      untilStopped: nextInterrupt,
      onListening: (address) => tell(`Listening on ${address}. Ctrl-C ends the input.`),
    });
    this.claims.reads(paths.filter((path) => !isLive(path)).map((path) => (path === "-" ? 0 : path)));
    process.on("exit", () => this.outputs.discard());
  }

  /** What has gone wrong so far. */
  get failures(): Failure[] {
    return [...this.inputs.failures, failureToSay() ?? []].flat();
  }

  /** Ends the outputs. It throws if there is a `finding`, or if something was not read or written whole. `moreNotes` then follow the message. */
  async finish(finding?: Failure, moreNotes: readonly string[] = []): Promise<void> {
    // A message that could not be written is known by the next turn.
    await new Promise((resolve) => setImmediate(resolve));
    const known = [...this.failures, finding ?? []].flat();
    const { failures, notes } = await this.outputs.finish(known.length > 0).catch((error: unknown) => {
      if (error instanceof Failure) return { failures: [error], notes: [] };
      throw error;
    });
    const all = [...known, ...failures];
    if (all.length > 0) throw Failure.of(all, [...moreNotes, ...notes]);
  }
}
