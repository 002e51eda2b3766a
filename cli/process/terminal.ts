// What the command says, beside its data.

import { escapeInvisible } from "../../generator/text/naming.js";
import type { Output } from "../../pipeline/outputs/output.js";
import { inheritedSink, ReaderGone, type Sink } from "../../pipeline/outputs/sinks.js";
import { fileFailure, WRONG_CALL, type Failure } from "../../pipeline/run/failure.js";

const sinks = new Map<number, Sink>();
let failure: Failure | undefined;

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

export function tell(...lines: readonly string[]): void {
  tellAll(lines);
}

/** As {@link tell}, for more lines than a call can take as arguments. */
export function tellAll(lines: readonly string[]): void {
  if (lines.length > 0) say(2, plainLines(lines));
}

/** Writes the lines of a report. */
export async function print(report: Output, lines: readonly string[]): Promise<void> {
  report.add(plainLines(lines));
  await report.flush();
}
