// What the command says, beside its data.

import {
  escapeInvisible,
  fileFailure,
  inheritedSink,
  ReaderGone,
  WRONG_CALL,
  type Failure,
  type Output,
  type Sink,
} from "../../library/shell.js";

const sinks = new Map<number, Sink>();
let failure: Failure | undefined;
let hasStatus = false;

/** Lines for a terminal. They may quote a dictionary or a packet, which must not be able to control it. */
function plainLines(lines: readonly string[]): string {
  return lines.map((line) => `${escapeInvisible(line)}\n`).join("");
}

/** Writes to standard output or standard error. If that fails the run goes on, for the sake of its files, and ends with status 2. */
export function say(descriptor: 1 | 2, text: string): void {
  const write = async (): Promise<void> => {
    const sink = sinks.get(descriptor) ?? sinks.set(descriptor, inheritedSink(descriptor)).get(descriptor)!;
    await sink.write([Buffer.from(text)]);
  };
  write().catch((error: unknown) => {
    if (error instanceof ReaderGone || failure !== undefined) return;
    failure = fileFailure("write", descriptor === 1 ? "standard output" : "standard error", error);
    process.on("exit", () => (process.exitCode = WRONG_CALL));
    if (descriptor === 1) tell(`decom: ${failure.message}`);
  });
}

/** Why something that was said did not arrive. */
export function failureToSay(): Failure | undefined {
  return failure;
}

/** Shows a line that the next one replaces. An empty one clears it. */
export function showStatus(line: string): void {
  if (hasStatus || line !== "") say(2, `\r\x1b[K${line}`);
  hasStatus = line !== "";
}

export function tell(...lines: readonly string[]): void {
  tellAll(lines);
}

/** As {@link tell}, for more lines than a call can take as arguments. */
export function tellAll(lines: readonly string[]): void {
  showStatus("");
  if (lines.length > 0) say(2, plainLines(lines));
}

/** Writes the lines of a report. */
export async function print(report: Output, lines: readonly string[]): Promise<void> {
  showStatus("");
  report.add(plainLines(lines));
  await report.flush();
}
