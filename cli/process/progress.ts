// One line on a terminal that shows how far a long run has come.

import { isatty } from "node:tty";
import type { Progress } from "../../library/shell.js";
import { showStatus } from "./terminal.js";

const QUIET_MS = 500;
const INTERVAL_MS = 100;

/** It shows nothing unless standard error is a terminal, nor where the line would mix with data on standard output. */
export function progressLine(dataOnStdout: boolean): ((progress: Progress) => void) | undefined {
  if (!isatty(2) || (dataOnStdout && isatty(1))) return undefined;
  let due = performance.now() + QUIET_MS;
  return ({ done, total, unit }) => {
    if (performance.now() < due || unit === "dictionaries") return;
    due = performance.now() + INTERVAL_MS;
    const show = (value: number): string => (unit === "bytes" ? `${(value / 1e6).toFixed(1)} MB` : `${value} packets`);
    showStatus(show(done) + (total === undefined ? "" : ` of ${show(total)} (${Math.floor((100 * done) / total)}%)`));
  };
}
