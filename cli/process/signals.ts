// What Ctrl-C, SIGTERM and the closing of the terminal do.

import { closeSync } from "node:fs";
import { isatty } from "node:tty";
import { TERMINALS } from "../../library/shell.js";

const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 } as const;

let stop: (() => void) | undefined;
let isStopping = false;

function handle(signal: keyof typeof STATUSES): void {
  if (stop === undefined) process.exit(STATUSES[signal]);
  // A terminal that closes may hang up twice, once through the system and once through the shell.
  if (isStopping && signal !== "SIGHUP") process.exit(STATUSES[signal]);
  isStopping = true;
  stop();
}

/** Makes an interrupt an ordinary exit, so that the handlers that remove unfinished files run. */
export function exitOnSignals(): void {
  if (process.listenerCount("SIGINT") > 0) return;
  for (const signal of Object.keys(STATUSES)) process.on(signal, handle);
  // As it exits, Node restores the settings of each terminal that is still open, and aborts if that has hung up.
  process.on("exit", () => TERMINALS.filter((each) => !isatty(each)).forEach((each) => closeSync(each)));
}

/** Resolves at the next interrupt, which then does not end the process. The one after it does. */
export function nextInterrupt(): Promise<void> {
  exitOnSignals();
  return new Promise((resolve) => (stop = resolve));
}
