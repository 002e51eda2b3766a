import { isatty } from "node:tty";
import { say } from "./terminal.js";

const QUIET_MS = 500;
const INTERVAL_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal that shows how far a long run has come. Elsewhere it shows nothing. */
export class Progress {
  readonly #total: number | undefined;
  readonly #unit: "bytes" | "packets";
  readonly #enabled: boolean;
  #done = 0;
  #due = performance.now() + QUIET_MS;
  #shown = false;

  /** `dataOnStdout` says whether the command's results go to standard output, where the line would mix with them. */
  constructor(total: number | undefined, unit: "bytes" | "packets", dataOnStdout: boolean) {
    this.#total = total;
    this.#unit = unit;
    this.#enabled = isatty(2) && !(dataOnStdout && isatty(1));
  }

  advance(amount: number): void {
    this.#done += amount;
    if (!this.#enabled || performance.now() < this.#due) return;
    this.#due = performance.now() + INTERVAL_MS;
    const show = (value: number): string =>
      this.#unit === "bytes" ? `${(value / 1e6).toFixed(1)} MB` : `${value} packets`;
    const share =
      this.#total === undefined ? "" : ` of ${show(this.#total)} (${Math.floor((100 * this.#done) / this.#total)}%)`;
    say(2, `${CLEAR_LINE}${show(this.#done)}${share}`);
    this.#shown = true;
  }

  clear(): void {
    if (this.#shown) say(2, CLEAR_LINE);
    this.#shown = false;
  }
}
