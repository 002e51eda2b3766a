import { DecodeError } from "../../errors.js";
import type { StreamType } from "../../packet-type.js";
import type { Counters } from "../counters.js";
import { WAIT, type Wait, type Window } from "../window.js";
import { Chains } from "./chain.js";
import {
  CONVINCING,
  PLAUSIBLE,
  PROVING_CHECKSUM,
  SUSPICIOUS,
  thresholdsOf,
  type SyncState,
  type Thresholds,
} from "./evidence.js";
import type { Header, Headers } from "./headers.js";
import { Nesting } from "./nesting.js";
import { verifiedBits, type Outcome, type Placed } from "./placed.js";
import { AnchorSearch } from "./search.js";

/**
 * Decides whether a header is that of a packet. Where the bytes so far leave a doubt it waits, so that no decision
 * depends on how the input was cut into chunks.
 */
export class HeaderCheck<Packet> {
  readonly #window: Window;
  readonly #headers: Headers;
  readonly #decode: (packet: Placed) => Outcome<Packet>;
  readonly #thresholds: Thresholds;
  readonly #search: AnchorSearch;
  readonly #chains: Chains;
  readonly #nesting: Nesting;
  /** The stream offsets of packets that are the data of another, and that of the byte after the last. */
  readonly #carried = new Set<number>();
  #carriedEnd = 0;
  #decodedKey = -1;
  #decoded: Outcome<Packet> | undefined;

  constructor(
    stream: StreamType,
    window: Window,
    headers: Headers,
    counters: Counters,
    decode: (packet: Placed) => Outcome<Packet>,
  ) {
    this.#window = window;
    this.#headers = headers;
    this.#decode = decode;
    this.#thresholds = thresholdsOf(stream.framing);
    this.#search = new AnchorSearch(stream, window, headers, this.#thresholds, decode);
    this.#chains = new Chains(stream, window, headers, counters, this.#thresholds);
    this.#nesting = new Nesting(window, counters, this.#chains, (header) => this.#isRejected(header));
  }

  /** The index of the packet that the search has found ahead. It may be one that is passed already. */
  get anchor(): number {
    return this.#search.anchor - this.#window.base;
  }

  /** Where to look next, after the header at `start` has fallen. Packets that it carried fall with it. */
  resumeAfter(start: number): number {
    if (this.#carried.size === 0) return start + 1;
    this.#carried.clear();
    const end = this.#carriedEnd - this.#window.base;
    return this.anchor > start ? Math.min(this.anchor, end) : end;
  }

  outcomeOf(header: Header): Outcome<Packet> | undefined {
    if (header.type === undefined) return undefined;
    // A packet's prefix is part of what is decoded, so the two forms of one packet must not be confused.
    const key = (this.#window.base + header.start) * 2 + (header.start < header.at ? 1 : 0);
    if (key !== this.#decodedKey) {
      this.#decoded = this.#decode(header);
      this.#decodedKey = key;
    }
    return this.#decoded;
  }

  /** Whether a header that follows a packet is one that the dictionary or the stream so far knows. */
  isRecognised(header: Header): boolean {
    if (header.familiar || header.rank === 2) return true;
    const selected = header.idle || (header.type?.evidence.selection ?? 0) > 0;
    return selected && (header.rank === 1 || header.evidence >= SUSPICIOUS);
  }

  /** `isFirst` says that the stream's packets start at this header. */
  stands(header: Header, sync: SyncState, isFirst: boolean): boolean | Wait {
    if (sync === "lost" && header.rank === 0 && !header.familiar) return false;
    const stands = this.#weigh(header, sync, isFirst);
    if (stands === true && this.#carried.size > 0) this.#carried.clear();
    return stands;
  }

  #weigh(header: Header, sync: SyncState, isFirst: boolean): boolean | Wait {
    const inSync = sync !== "lost";
    const window = this.#window;
    const recognised = inSync && this.isRecognised(header);
    const isChecked = inSync || !this.#search.isInside(header);
    let sound = false;
    if (isChecked && (header.fits || header.foreseen) && (recognised || header.evidence >= SUSPICIOUS)) {
      if (window.awaits(header.end)) return WAIT;
      sound = header.end <= window.length && !this.#isRejected(header);
      if (sound && (header.type?.evidence.checksum ?? 0) >= PROVING_CHECKSUM) return true;
    }
    sound &&= recognised;
    const next = sound ? this.#headers.read(header.end, true) : undefined;
    if (next !== WAIT && next !== undefined && this.#bearsOut(header, next)) return true;

    for (let found; (found = this.#search.find(header, sound)) !== false; this.#search.pass()) {
      // The next header may yet clear the packet.
      if (next === WAIT) window.awaits(window.length + 1);
      if (found === WAIT || next === WAIT) return WAIT;
      if (this.#carried.has(this.#search.anchor)) continue;
      const ruling = this.#nesting.rule(header, this.#search.header, sync);
      if (typeof ruling !== "object") return ruling === WAIT ? WAIT : ruling === "whole";
      for (const { start } of ruling) this.#carried.add(window.base + start);
      this.#carriedEnd = window.base + ruling.at(-1)!.end;
    }
    if (window.awaits(header.end)) return WAIT;
    if (header.end > window.length) return false;
    return recognised || this.#isConfirmed(header, inSync, isFirst) || (inSync && this.#isChained(header, sync));
  }

  #isRejected(header: Header): boolean {
    return this.outcomeOf(header) instanceof DecodeError;
  }

  #bearsOut(header: Header, next: Header): boolean {
    if (next.evidence < this.#thresholds.strong) return false;
    return header.foreseen || next.step === 1 || this.#search.succeeds(header, next);
  }

  /** Whether a whole packet that nothing vouches for, and that hides no other, is borne out by what follows. */
  #isConfirmed(header: Header, inSync: boolean, isFirst: boolean): boolean | Wait {
    const window = this.#window;
    const { strong } = this.#thresholds;
    // Ending just where the stream does is proof enough for a header that is where one is due.
    const due = isFirst || (inSync && header.rank > 0);
    const failed = header.evidence >= PLAUSIBLE && this.#isRejected(header);
    if (failed && header.evidence < CONVINCING) return false;
    if (header.evidence >= PLAUSIBLE && header.rank > 0 && !failed) {
      if (header.evidence + verifiedBits(header, this.outcomeOf(header)) >= CONVINCING) return true;
    }
    if (window.awaits(header.end + 1)) return WAIT;
    if (header.end === window.length) return due || (header.rank > 0 && header.evidence >= Math.min(PLAUSIBLE, strong));
    const next = this.#headers.read(header.end, true);
    if (next === WAIT) return WAIT;
    const credible =
      header.rank === 2 || header.familiar || (header.rank === 1 && (inSync || header.evidence >= PLAUSIBLE));
    const borneOut =
      (credible && next !== undefined && next.evidence >= strong) || this.#search.hasSuccessor(header, due);
    if (borneOut !== true) return borneOut;
    return inSync || failed || !this.#isRejected(header);
  }

  /** A chain of lengths that holds is believed before odd bits in a header. */
  #isChained(header: Header, sync: SyncState): boolean | Wait {
    const strength = this.#chains.strengthOf(header, sync);
    if (strength === WAIT || strength === "broken") return strength === WAIT && WAIT;
    return strength === "firm" || sync === "sure" || this.#chains.isKnown(header) || this.#chains.hasSibling(header);
  }
}
