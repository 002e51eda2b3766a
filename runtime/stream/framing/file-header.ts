import type { FileHeader } from "../../packet-type.js";
import type { Losses } from "../losses.js";
import type { Window } from "../window.js";

/** Passes over the bytes that come before a stream's first packet. */
export class HeaderSkipper {
  readonly #header: FileHeader;
  readonly #window: Window;
  readonly #losses: Losses;
  #passed = 0;

  constructor(header: FileHeader, window: Window, losses: Losses) {
    if (!Number.isSafeInteger(header.size) || header.size < 0)
      throw new RangeError(`a header cannot have ${header.size} bytes`);
    this.#header = header;
    this.#window = window;
    this.#losses = losses;
  }

  /** Passes what has come of it from the index `start` on. Gives where it stopped, and whether it is done. */
  pass(start: number): { readonly end: number; readonly done: boolean } {
    const window = this.#window;
    const { size, accepts } = this.#header;
    if (accepts !== undefined && window.awaits(size)) return { end: start, done: false };
    if (accepts !== undefined && window.length > 0 && (window.length < size || !accepts(window.view, 0))) {
      const message =
        "the input does not start with the header that the dictionary states, so packets are sought from its first byte";
      this.#losses.report("constant", 0, 0, message);
      return { end: 0, done: true };
    }
    const end = Math.min(start + size - this.#passed, window.length);
    if (end > start) this.#losses.book("skipped", start, end);
    this.#passed += end - start;
    if (window.ended && this.#passed > 0 && this.#passed < size) {
      const message = `the input ends after ${this.#passed} bytes, within its header of ${size}`;
      this.#losses.tell({ code: "truncated", offset: 0, length: this.#passed, message });
    }
    return { end, done: window.ended || this.#passed === size };
  }
}
