// Finds frames in a stream of bits. Positions are in bits from its start.

import { Window } from "../stream/window.js";
import type { Codeblock } from "./codeblock.js";
import { markerOf, type Link } from "./link.js";
import { counted } from "../text.js";

interface FrameSink {
  /** The codeblock holds the frame at `bit`. `corrected` is -1 if it failed its checks, and -2 if it slipped. */
  frame(bit: number, corrected: number): void;
  problem(code: "no-frame" | "truncated-frame" | "slip", bit: number, bits: number, message: string): void;
}

export const SLIPPED = -2;
/** How many markers in a row may be lost without loss of lock. */
const FLYWHEEL = 3;
/** A marker that is further from its place than this did not slip, but follows a break. */
const MAX_SLIP_BITS = 32;

function ones(word: number): number {
  word -= (word >>> 1) & 0x55555555;
  word = (word & 0x33333333) + ((word >>> 2) & 0x33333333);
  return Math.imul((word + (word >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export class Synchronizer {
  readonly #link: Link;
  readonly #block: Codeblock;
  readonly #sink: FrameSink;
  readonly #window = new Window();
  readonly #marker: Uint8Array;
  readonly #markerBits: number;
  readonly #frameBits: number;
  /** Wrong bits that a marker may have when it is searched for, and when it is where it was expected. */
  readonly #searchErrors: number;
  readonly #lockErrors: number;
  /** Whether a frame's own checks can tell that it is one. */
  readonly #checked: boolean;
  /** How far a codeblock can move and still be corrected, to something else. */
  readonly #reachBits: number;
  #locked: boolean;
  #inverted = false;
  /** Whether a frame has passed its checks since lock was gained. */
  #proven = false;
  /** Where a search goes on, or would start if lock were lost. */
  #searchFrom = 0;
  /** The end of the last frame, or 0. */
  #settled = 0;
  /** The distance between the last two frames. It is more than a frame where a station annotates each. */
  #stride = 0;

  constructor(link: Link, block: Codeblock, sink: FrameSink) {
    this.#link = link;
    this.#block = block;
    this.#sink = sink;
    this.#marker = markerOf(link);
    this.#markerBits = this.#marker.length * 8;
    this.#frameBits = link.size * 8;
    this.#lockErrors = Math.max(2 * this.#marker.length - 3, 0);
    this.#searchErrors = Math.max(Math.floor(1.5 * this.#marker.length) - 3, 0);
    this.#checked = link.reedSolomon !== undefined || link.fecf === true;
    this.#reachBits = 17 * 8 * (link.reedSolomon?.interleave ?? 0);
    this.#locked = link.sync === undefined;
  }

  push(bytes: Uint8Array): void {
    const window = this.#window;
    // A search may look back by one frame from what it finds.
    window.append(bytes, Math.max(Math.floor(this.#searchFrom / 8) - this.#link.size - window.base, 0));
    if (window.base + window.length >= window.needed) this.#run();
  }

  /** `paddingBits` at the end may have been added to fill a byte. */
  end(paddingBits: number): void {
    this.#window.ended = true;
    this.#run();
    const end = this.#endBit;
    const marker =
      this.#marker.length === 0 ? this.#settled : this.#find(Math.max(this.#settled, this.#searchFrom), end, 0);
    const cut = marker < 0 ? end : marker;
    if (cut - this.#settled > (marker < 0 ? paddingBits : 7)) this.#skip(cut);
    if (end - cut <= paddingBits) return;
    const message = `the input ends ${counted(Math.floor((end - cut) / 8), "byte")} into a frame of ${this.#link.size} bytes`;
    this.#sink.problem("truncated-frame", cut, end - cut, message);
  }

  get #endBit(): number {
    return (this.#window.base + this.#window.length) * 8;
  }

  #awaits(bit: number): boolean {
    return this.#window.awaits(Math.ceil(bit / 8) - this.#window.base);
  }

  #run(): void {
    while (this.#locked ? this.#follow() : this.#search());
  }

  /** The wrong bits of a marker at `bit`, in the present polarity. Outside the window it is as bad as noise. */
  #errorsAt(bit: number): number {
    const { bytes, base, length } = this.#window;
    const marker = this.#marker;
    const from = bit - base * 8;
    if (from < 0 || from + this.#markerBits > length * 8) return this.#markerBits / 2;
    let errors = 0;
    for (let i = 0, at = from >> 3; i < marker.length; i++, at++) {
      const byte = from & 7 ? ((bytes[at]! << 8) | bytes[at + 1]!) >> (8 - (from & 7)) : bytes[at]!;
      errors += ones((byte ^ marker[i]!) & 0xff);
    }
    return this.#inverted ? this.#markerBits - errors : errors;
  }

  #hasMarker(bit: number, tolerance: number): boolean {
    const errors = this.#errorsAt(bit);
    return Math.min(errors, this.#markerBits - errors) <= tolerance;
  }

  /** The first marker of either polarity that starts from `from` and before `to`, or -1. */
  #find(from: number, to: number, tolerance: number): number {
    const { bytes, base, length } = this.#window;
    const width = Math.min(this.#markerBits, 32);
    const pattern = this.#marker.subarray(0, 4).reduce((word, byte) => (word << 8) | byte, 0);
    const first = Math.max(from - base * 8, 0);
    const end = Math.min(to - base * 8, length * 8 - this.#markerBits + 1) + width - 1;
    for (let bit = first, recent = 0; bit < end; bit++) {
      recent = (recent << 1) | ((bytes[bit >> 3]! >> (~bit & 7)) & 1);
      const errors = ones((recent ^ pattern) << (32 - width));
      if (errors > tolerance && errors < width - tolerance) continue;
      const start = bit + 1 - width;
      if (start >= first && this.#hasMarker(base * 8 + start, tolerance)) return base * 8 + start;
    }
    return -1;
  }

  /** Loads the codeblock after the marker at `bit`, as it was before the randomiser. */
  #load(bit: number): void {
    const { bytes, base } = this.#window;
    const from = bit + this.#markerBits - base * 8;
    const block = this.#block.bytes;
    const at = from >> 3;
    const shift = 8 - (from & 7);
    const flip = this.#inverted ? 0xff : 0;
    if (shift === 8) block.set(bytes.subarray(at, at + block.length));
    else for (let i = 0; i < block.length; i++) block[i] = ((bytes[at + i]! << 8) | bytes[at + i + 1]!) >> shift;
    for (let i = 0; flip !== 0 && i < block.length; i++) block[i]! ^= flip;
    if (this.#link.randomized) this.#block.randomize();
  }

  /** Whether the codeblock at `bit` shows by itself that it is one. The zeros of a dead channel are a codeword too. */
  #passesChecks(bit: number): boolean {
    if (!this.#checked) return false;
    const block = this.#block;
    this.#load(bit);
    const last = block.bytes.at(-1);
    if (block.verify() < 0 || block.bytes.at(-1) !== last) return false;
    if (this.#link.randomized) block.randomize();
    return block.bytes.some((byte) => byte !== block.bytes[0]);
  }

  /** Whether a marker inside the frame at `bit` has a better claim, as when the data imitates the marker. */
  #hasRival(bit: number): boolean {
    const inverted = this.#inverted;
    let at = bit;
    do {
      at = this.#find(at + 1, Math.min(bit + this.#frameBits, this.#endBit - this.#frameBits + 1), this.#searchErrors);
      if (at >= 0) this.#adoptPolarity(at);
    } while (at >= 0 && !this.#passesChecks(at));
    this.#inverted = inverted;
    return at >= 0;
  }

  #adoptPolarity(marker: number): void {
    if (this.#errorsAt(marker) > this.#markerBits / 2) this.#inverted = !this.#inverted;
  }

  /** Each step tells whether another can follow without more input. */
  #search(): boolean {
    const last = this.#endBit - this.#frameBits;
    const bit = this.#find(this.#searchFrom, last + 1, this.#searchErrors);
    if (bit < 0) {
      this.#searchFrom = Math.max(this.#searchFrom, last + 1);
      return false;
    }
    this.#searchFrom = bit;
    const next = bit + this.#frameBits;
    if (this.#awaits(next + this.#markerBits)) return false;
    this.#adoptPolarity(bit);
    const unmistakable = this.#errorsAt(bit) === 0 && (this.#markerBits >= 32 || next + 8 > this.#endBit);
    if (!unmistakable && this.#errorsAt(next) > this.#lockErrors && !this.#passesChecks(bit)) {
      this.#searchFrom = bit + 1;
      return true;
    }
    // The marker of a first frame is often lost while the receiver settles.
    const before = bit - this.#frameBits;
    this.#proven = false;
    return this.#take(before >= this.#settled && this.#passesChecks(before) ? before : bit);
  }

  #follow(): boolean {
    const bit = this.#settled;
    const frameBits = this.#frameBits;
    if (this.#awaits(bit + frameBits)) return false;
    if (bit + frameBits > this.#endBit) {
      // The last frame may still be whole, if it starts early.
      this.#locked = false;
      return this.#marker.length > 0;
    }
    if (this.#errorsAt(bit) <= this.#lockErrors) return this.#take(bit);
    if (this.#hasMarker(bit, this.#searchErrors)) {
      this.#adoptPolarity(bit);
      return this.#take(bit);
    }
    if (this.#awaits(bit + FLYWHEEL * frameBits + this.#markerBits)) return false;
    // With no marker elsewhere, nothing has moved, and a later marker or the frame itself can vouch for it.
    if (this.#find(this.#searchFrom, bit + frameBits, this.#searchErrors) < 0) {
      for (let ahead = 1; this.#proven && ahead <= FLYWHEEL; ahead++) {
        if (this.#errorsAt(bit + ahead * frameBits) <= this.#searchErrors) return this.#take(bit);
      }
      if (this.#passesChecks(bit)) return this.#take(bit);
    }
    this.#locked = false;
    return true;
  }

  /** Whether the next marker shows that bits were lost or gained within the frame at `bit`. */
  #hasSlipped(bit: number): boolean {
    const end = bit + this.#frameBits;
    const isRegular = this.#stride > this.#frameBits && this.#stride <= this.#frameBits + this.#reachBits;
    if (this.#hasMarker(end, this.#lockErrors) || (isRegular && this.#hasMarker(bit + this.#stride, this.#lockErrors)))
      return false;
    if (this.#checked) {
      const next = this.#find(end - this.#reachBits, end + this.#reachBits, this.#searchErrors);
      return next >= 0 && (next - end) % 8 === 0;
    }
    const next = this.#find(bit + this.#markerBits, end + MAX_SLIP_BITS, this.#markerBits >= 32 ? 1 : 0);
    return next >= 0 && (next < end || (next - end) % 8 !== 0);
  }

  #take(bit: number): boolean {
    const end = bit + this.#frameBits;
    const { bytes } = this.#block;
    this.#load(bit);
    const first = bytes[0];
    const last = bytes[bytes.length - 1];
    let corrected = this.#block.verify();
    if (corrected < 0 && !this.#proven && this.#marker.length > 0) {
      if (this.#awaits(end + this.#frameBits + this.#markerBits)) return false;
      if (this.#hasRival(bit)) {
        this.#locked = false;
        this.#searchFrom = bit + 1;
        return true;
      }
      this.#load(bit);
      this.#block.verify();
    }
    // The code is cyclic, and the randomiser's sequence is a codeword. A block that has moved by a few whole bytes is
    // therefore "corrected" to a rotated one, which always changes it at one end.
    const isDoubtful = !this.#checked || (corrected > 0 && (first !== bytes[0] || last !== bytes[bytes.length - 1]));
    if (isDoubtful && this.#marker.length > 0) {
      if (this.#awaits(end + this.#reachBits + MAX_SLIP_BITS + this.#markerBits)) return false;
      if (this.#hasSlipped(bit)) corrected = SLIPPED;
    }
    const late = bit - this.#settled;
    if (this.#settled > 0 && late !== 0 && late <= MAX_SLIP_BITS) {
      const distance = late % 8 === 0 ? counted(Math.abs(late) / 8, "byte") : counted(Math.abs(late), "bit");
      const message = `a marker comes ${distance} ${late < 0 ? "early" : "late"}`;
      this.#sink.problem("slip", Math.min(bit, this.#settled), Math.max(late, 0), message);
    } else if (late >= 8) this.#skip(bit);
    this.#stride = this.#settled > 0 ? late + this.#frameBits : 0;
    this.#settled = end;
    this.#locked = true;
    this.#proven ||= corrected >= 0;
    // The next marker may lie inside a frame that was cut short, but only just inside one that is sound.
    this.#searchFrom = Math.max(bit + this.#markerBits, corrected < 0 ? 0 : end - this.#reachBits - MAX_SLIP_BITS);
    this.#sink.frame(bit, corrected);
    return true;
  }

  #skip(to: number): void {
    this.#sink.problem("no-frame", this.#settled, to - this.#settled, "in which no frame starts");
  }
}
