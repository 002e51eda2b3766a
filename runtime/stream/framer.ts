import { DecodeError } from "../errors.js";
import type { StreamType } from "../packet-type.js";
import { CONVINCING, LANDING, OVERRULING, PLAUSIBLE, STRONG, SUCCESSOR, SUSPICIOUS } from "./evidence.js";
import type { Header, Headers } from "./headers.js";
import { WAIT, type Wait, type Window } from "./window.js";

/** What decoding a packet gave. */
export type Outcome<Packet> = { readonly packet: Packet; readonly extraSize: number } | DecodeError;

/** What the framer asks of its owner, and tells it. Every byte goes to `accept`, `skip` or `cruise`, once and in order. */
export interface FramerClient<Packet> {
  decode(header: Header): Outcome<Packet>;
  /** `outcome` is undefined for an idle or unknown packet. */
  accept(header: Header, outcome: Outcome<Packet> | undefined): void;
  /** `cut` is the packet that should have started at the first of these bytes, if any. */
  skip(start: number, end: number, cut: Header | undefined): void;
  /** After `header` was accepted, takes the packets that leave no doubt, and gives the byte after the last. */
  cruise(header: Header, strong: number): number;
}

const MAX_HOPS = 16;

/**
 * Cuts a stream into packets, and finds them again after damage.
 *
 * A packet stands unless a convincing one, the anchor, starts inside it. Where the bytes so far leave a doubt, the
 * framer waits, so that no decision depends on how the input was cut into chunks. No byte is searched twice.
 */
export class Framer<Packet> {
  /** The first byte that is not settled. */
  position = 0;
  readonly #stream: StreamType;
  readonly #window: Window;
  readonly #headers: Headers;
  readonly #client: FramerClient<Packet>;
  /** A framing without a counter cannot gather as much evidence, so less is asked of it. */
  readonly #strong: number;
  readonly #convincing: number;
  #inSync = true;
  /** Stream offsets: how far the search for an anchor has come, and what it found. */
  #searched = 0;
  #anchor = -1;
  #decodedOffset = -1;
  #decoded: Outcome<Packet> | undefined;

  constructor(stream: StreamType, window: Window, headers: Headers, client: FramerClient<Packet>) {
    this.#stream = stream;
    this.#window = window;
    this.#headers = headers;
    this.#client = client;
    const { counter, evidence } = stream.framing;
    this.#strong = counter === undefined ? Math.min(STRONG, evidence[2]) : STRONG;
    this.#convincing = counter === undefined ? Math.min(CONVINCING, evidence[2] + LANDING) : CONVINCING;
  }

  /** Settles as many bytes as it can. */
  run(): void {
    const window = this.#window;
    let skipped = this.position;
    let cut: Header | undefined;
    while (this.position < window.length) {
      if (window.base + this.position === this.#anchor) this.#inSync = true;
      const header = this.#headers.read(this.position, this.#inSync);
      const stands = header === WAIT ? WAIT : header !== undefined && this.#stands(header);
      if (stands === WAIT || header === WAIT) break;
      if (!stands || header === undefined) {
        if (this.#inSync && skipped === this.position && header !== undefined && this.#isRecognised(header))
          cut = header;
        this.#inSync = false;
        this.position++;
        continue;
      }
      if (skipped < this.position) this.#client.skip(skipped, this.position, cut);
      const outcome = this.#outcome(header);
      this.position = skipped = header.end;
      this.#inSync = true;
      cut = undefined;
      if (!(outcome instanceof DecodeError)) this.#headers.remember(header);
      this.#client.accept(header, outcome);
      window.needed = 0;
      if (outcome !== undefined && !(outcome instanceof DecodeError) && this.#anchor <= window.base + header.end)
        this.position = skipped = this.#client.cruise(header, this.#strong);
    }
    if (skipped < this.position) this.#client.skip(skipped, this.position, cut);
  }

  #outcome(header: Header): Outcome<Packet> | undefined {
    if (header.type === undefined) return undefined;
    // A packet's prefix is part of what is decoded, so the two forms of one packet must not be confused.
    const offset = (this.#window.base + header.start) * 2 + (header.start < header.at ? 1 : 0);
    if (offset !== this.#decodedOffset) {
      this.#decoded = this.#client.decode(header);
      this.#decodedOffset = offset;
    }
    return this.#decoded;
  }

  /** Whether a header that follows a packet is one that the dictionary or the stream so far knows. */
  #isRecognised(header: Header): boolean {
    if (header.familiar) return true;
    const selected = header.idle || (header.type?.evidence.selection ?? 0) > 0;
    return header.rank === 2 || (header.rank === 1 && selected);
  }

  #stands(header: Header): boolean | Wait {
    const window = this.#window;
    const anchor = this.#anchor - window.base;
    if (anchor > header.start && anchor < header.end && anchor !== header.at) return false;
    if (!this.#inSync && header.rank === 0 && !header.familiar) return false;
    const recognised = this.#inSync && this.#isRecognised(header);
    const sized = header.fits || header.foreseen;

    let sound = false;
    if (sized && (recognised || header.evidence >= SUSPICIOUS)) {
      if (window.awaits(header.end)) return WAIT;
      if (header.end <= window.length) {
        sound = !(this.#outcome(header) instanceof DecodeError);
        if (sound && (header.type?.evidence.checksum ?? 0) >= 16) return true;
      }
    }
    if (sound && recognised) {
      const next = header.end < window.length || window.ended ? this.#headers.read(header.end, true) : WAIT;
      if (next !== WAIT && next !== undefined && this.#bearsOut(header, next)) return true;
      const anchored = this.#search(header, true);
      if (anchored === false) return true;
      if (next !== WAIT) return anchored === WAIT ? WAIT : false;
      // The next header may yet clear the packet, so the anchor is not acted on.
      this.#anchor = -1;
      window.awaits(window.length + 1);
      return WAIT;
    }

    const anchored = this.#search(header, false);
    if (anchored !== false) return anchored === WAIT ? WAIT : false;
    if (window.awaits(header.end)) return WAIT;
    if (header.end > window.length) return false;
    return recognised || this.#isConfirmed(header);
  }

  #bearsOut(header: Header, next: Header): boolean {
    if (next.evidence < this.#strong) return false;
    return header.foreseen || next.step === 1 || this.#succeeds(header, next);
  }

  #succeeds(header: Header, later: Header): boolean {
    const modulus = 2 ** (this.#stream.framing.counterBits ?? 0);
    const sameSource = this.#stream.sharedCounter || this.#headers.lead(header.at) === this.#headers.lead(later.at);
    return header.count >= 0 && later.count === (header.count + 1) % modulus && sameSource;
  }

  /** Whether a whole packet that nothing vouches for, and that hides no other, is borne out by what follows. */
  #isConfirmed(header: Header): boolean | Wait {
    const window = this.#window;
    // Ending just where the stream does is proof enough for a header that is where one is due.
    const due = window.base + header.start === 0 || (this.#inSync && header.rank > 0);
    const failed = header.evidence >= PLAUSIBLE && this.#outcome(header) instanceof DecodeError;
    if (failed && header.evidence < CONVINCING) return false;
    if (header.evidence >= PLAUSIBLE && header.rank > 0 && !failed) {
      if (header.evidence + this.#verified(header) >= CONVINCING) return true;
    }
    if (window.awaits(header.end + 1)) return WAIT;
    if (header.end === window.length)
      return due || (header.rank > 0 && header.evidence >= Math.min(PLAUSIBLE, this.#strong));
    const next = this.#headers.read(header.end, true);
    if (next === WAIT) return WAIT;
    const credible =
      header.rank === 2 || header.familiar || (header.rank === 1 && (this.#inSync || header.evidence >= PLAUSIBLE));
    const borneOut =
      (credible && next !== undefined && next.evidence >= this.#strong) || this.#hasSuccessor(header, due);
    if (borneOut !== true) return borneOut;
    return this.#inSync || failed || !(this.#outcome(header) instanceof DecodeError);
  }

  /** The bits that decoding has verified. */
  #verified(header: Header): number {
    const outcome = this.#outcome(header);
    if (outcome === undefined || outcome instanceof DecodeError || outcome.extraSize > 0) return 0;
    return header.type!.evidence.content + header.type!.evidence.checksum;
  }

  /** Whether a chain of headers leads from this one to its successor or, if `orEnd`, to the end of the stream. */
  #hasSuccessor(header: Header, orEnd: boolean): boolean | Wait {
    if (header.count < 0) return false;
    for (let hop = 0, end = header.end; hop < MAX_HOPS; hop++) {
      const next = this.#headers.read(end, true);
      if (next === WAIT) return WAIT;
      if (next === undefined) return orEnd && end === this.#window.length;
      if (next.rank === 0 && header.rank > 0) return false;
      if (this.#succeeds(header, next)) return true;
      end = next.end;
    }
    return false;
  }

  /** Looks for an anchor inside a packet. More is asked of it when that packet looks `sound`. */
  #search(outer: Header, sound: boolean): boolean | Wait {
    const window = this.#window;
    const { prefix } = this.#stream;
    const prefixed = prefix !== undefined && (!prefix.optional || (this.#headers.prefixed ?? outer.start < outer.at));
    const bare = prefix === undefined || prefix.optional;
    if (this.#anchor >= window.base + outer.end) return false;
    for (let start = Math.max(outer.start + 1, this.#searched - window.base); start < outer.end; start++) {
      this.#searched = window.base + start;
      if (window.awaits(start + 1)) return WAIT;
      if (start >= window.length) break;
      let found = prefixed && this.#isAnchor(start, true, outer, sound);
      if (found === false && bare && start !== outer.at) found = this.#isAnchor(start, false, outer, sound);
      if (found === true) this.#anchor = window.base + start;
      if (found !== false) return found;
    }
    return false;
  }

  #isAnchor(start: number, prefixed: boolean, outer: Header, sound: boolean): boolean | Wait {
    const window = this.#window;
    const at = prefixed ? start + this.#stream.prefix!.size : start;
    if (at + this.#headers.reach > outer.end) {
      // This header runs past the outer packet. Waiting for every such one would hold each packet back until the next.
      if (window.awaits(Math.min(at + 2, outer.end))) return WAIT;
      if (!(prefixed ? !sound : this.#startsFamiliarly(at, outer, sound))) return false;
    }
    const inner = this.#headers.readForm(start, prefixed, sound ? SUSPICIOUS : Math.min(PLAUSIBLE, this.#convincing));
    if (inner === WAIT) return WAIT;
    if (inner === undefined || (inner.rank === 0 && !inner.familiar)) return false;
    // Waiting out a length that nothing supports would hold back the packets after it.
    if (!inner.fits && !inner.foreseen && inner.step !== 1) return false;
    if (window.awaits(inner.end)) return WAIT;
    if (inner.end > window.length) return !sound && inner.evidence >= OVERRULING;

    const outcome = inner.type === undefined ? undefined : this.#client.decode(inner);
    // A damaged packet marks where the one before it was cut, if its header leaves no doubt.
    if (outcome instanceof DecodeError) return inner.evidence >= OVERRULING && inner.end > outer.end;
    const verified = outcome?.extraSize === 0 ? inner.type!.evidence.content + inner.type!.evidence.checksum : 0;
    const evidence = inner.evidence + verified;
    const enough = Math.min(sound ? OVERRULING : this.#convincing, outer.evidence < PLAUSIBLE ? SUSPICIOUS : Infinity);
    // A packet may carry a whole packet as its data. That one ends inside it, and nothing follows it there.
    const carried = sound && outer.foreseen && inner.end <= outer.end;
    if (evidence >= enough && !carried) return true;
    if (carried && inner.end === outer.end) return false;

    const next = this.#headers.read(inner.end, true);
    if (next === WAIT) return WAIT;
    const lands = next === undefined ? inner.end === window.length : next.evidence >= this.#strong;
    if (lands && evidence + LANDING >= enough) return true;
    return !carried && evidence + SUCCESSOR >= enough && this.#hasSuccessor(inner, false);
  }

  /** Whether the one or two bytes at `at` are how a packet of this stream starts. */
  #startsFamiliarly(at: number, outer: Header, sound: boolean): boolean {
    const { bytes, length } = this.#window;
    if (at + 2 > Math.min(outer.end, length)) return !sound && bytes[at] === bytes[outer.at];
    const lead = this.#headers.lead(at);
    return lead === this.#headers.lead(outer.at) || this.#headers.hasSeen(lead);
  }
}
