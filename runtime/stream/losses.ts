import type { DecodeError } from "../errors.js";
import type { StreamType } from "../packet-type.js";
import { counted } from "../text.js";
import type { Placed } from "./framing/placed.js";
import type { Ledger } from "./ledger.js";
import type { DecoderOptions } from "./options.js";
import type { Problem, ProblemCode } from "./problems.js";
import type { Window } from "./window.js";

/** What ends a run of skipped bytes. */
export type Stop = "another packet starts" | "the input ends" | "its record ends";

/** Books and reports the bytes that are not decoded. */
export class Losses {
  readonly #stream: StreamType;
  readonly #window: Window;
  readonly #ledger: Ledger;
  readonly #options: Pick<DecoderOptions<never>, "onProblem" | "onUndecoded" | "resync">;
  /** The run of skipped bytes that is not yet reported. */
  #skipped: { offset: number; length: number; cut: string | undefined } | undefined;

  constructor(
    stream: StreamType,
    window: Window,
    ledger: Ledger,
    options: Pick<DecoderOptions<never>, "onProblem" | "onUndecoded" | "resync">,
  ) {
    this.#stream = stream;
    this.#window = window;
    this.#ledger = ledger;
    this.#options = options;
  }

  tell(problem: Problem): void {
    if (this.#ledger.phase === "inside") this.#options.onProblem?.(problem);
  }

  report(code: ProblemCode, start: number, end: number, message: string, more: Pick<Problem, "bytes"> = {}): void {
    this.tell({ code, offset: this.#window.base + start, length: end - start, message, ...more });
  }

  /** Books bytes, and hands them to the caller. */
  book(part: "unknown" | "idle" | "rejected" | "skipped", start: number, end: number): void {
    const { bytes, base } = this.#window;
    this.#ledger.bytes[part] += end - start;
    if (this.#ledger.phase === "inside") this.#options.onUndecoded?.(bytes.slice(start, end), base + start);
  }

  /** A packet that is idle or unknown, or that has an `error`. */
  setAside(packet: Placed, error: DecodeError | undefined): void {
    const { start, end, idle } = packet;
    this.book(error !== undefined ? "rejected" : idle ? "idle" : "unknown", start, end);
    if ((idle && error === undefined) || this.#options.onProblem === undefined) return;
    const message = error?.message ?? `no definition matches ${this.#describe(packet)}`;
    this.report(error?.code ?? "unknown-packet", start, end, message, { bytes: this.#window.bytes.slice(start, end) });
  }

  skip(start: number, end: number, cut: Placed | undefined): void {
    this.#skipped ??= { offset: this.#window.base + start, length: 0, cut: cut && this.#describe(cut) };
    this.#skipped.length += end - start;
    this.book("skipped", start, end);
  }

  /** Reports the run of skipped bytes, if there is one. */
  endRun(stop: Stop): void {
    if (this.#skipped === undefined) return;
    const { offset, length, cut } = this.#skipped;
    const { framing, prefix } = this.#stream;
    this.#skipped = undefined;
    const bytes = counted(length, "byte");
    if (cut !== undefined)
      return this.tell({
        code: "truncated",
        offset,
        length,
        message: `${cut} starts here, but ${stop} after ${bytes}`,
      });
    if (stop !== "another packet starts" && length < framing.headerSize + (prefix?.size ?? 0))
      return this.tell({ code: "truncated", offset, length, message: `${stop} with ${bytes}, too few for a header` });
    const message =
      this.#options.resync === false
        ? `skipped ${bytes}, since the length here cannot be right and searching is off`
        : `skipped ${bytes} in which no packet starts`;
    this.tell({ code: "garbage", offset, length, message });
  }

  #describe({ type, apid, at, end }: Placed): string {
    const source = this.#stream.framing.apid === undefined ? "" : ` with APID ${apid}`;
    return `a packet of ${end - at} bytes${source}${type === undefined ? "" : ` (${type.kind})`}`;
  }
}
