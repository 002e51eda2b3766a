// Joins a run of the library to the process: its signals, its terminal and its standard output.

import { perform, Run, type Host, type Outcome } from "../../library/shell.js";
import { progressLine } from "./progress.js";
import { exitOnSignals, nextInterrupt } from "./signals.js";
import { failureToSay, print, showStatus, tell, tellAll } from "./terminal.js";

export const HOST: Host = {
  onMessage: (line) => tell(line),
  untilStopped: nextInterrupt,
  beforeWriting: exitOnSignals,
  failure: failureToSay,
};

/** What a command says of its outcome, before its files take their names. */
interface Presentation<T> {
  /** For standard output, which is then claimed from the start. */
  readonly report?: ((outcome: T) => readonly string[]) | false | undefined;
  /** For standard error. */
  readonly summary?: (outcome: T) => readonly string[];
  /** Whether the command's data goes to standard output. */
  readonly dataOnStdout?: boolean;
}

export async function execute<T extends Outcome>(
  work: (run: Run) => Promise<T>,
  { report, summary, dataOnStdout = false }: Presentation<NoInfer<T>> = {},
): Promise<T> {
  const run = new Run({ ...HOST, onProgress: progressLine(dataOnStdout) });
  const discard = (): void => run.outputs.discard();
  process.on("exit", discard);
  try {
    const output = report ? run.outputs.openReport() : undefined;
    return await perform(
      run,
      () => work(run),
      async (outcome) => {
        if (report) await print(output!, report(outcome));
        tellAll(summary?.(outcome) ?? []);
      },
    );
  } finally {
    showStatus("");
    process.off("exit", discard);
  }
}
