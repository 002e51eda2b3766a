// The rate 1/2, K=7 code of CCSDS 131.0-B, section 3.

import { Window } from "../stream/window.js";
import { AT, kernels, type Kernels } from "./kernels.js";
import type { Link } from "./link.js";

type Convention = NonNullable<Link["convolutional"]>;

/** 171 and 133 octal, for a register whose newest bit is its lowest. */
const G1 = 0x4f;
const G2 = 0x6d;

function parity(value: number): number {
  return (0x6996 >> ((value ^ (value >> 4)) & 15)) & 1;
}

/** For each state of the 7-bit register, its two symbols, the first in the higher bit. */
function symbolPairs(convention: Convention): Uint8Array {
  return Uint8Array.from({ length: 128 }, (_, register) => {
    const one = parity(register & G1);
    const two = parity(register & G2) ^ (convention.endsWith("uninverted") ? 0 : 1);
    return convention.startsWith("dsn") ? two * 2 + one : one * 2 + two;
  });
}

/** From bits to twice as many hard symbols. */
export class ConvolutionalEncoder {
  readonly #pairs: Uint8Array;
  #register = 0;

  constructor(convention: Convention) {
    this.#pairs = symbolPairs(convention);
  }

  push(bytes: Uint8Array): Uint8Array {
    const symbols = new Uint8Array(bytes.length * 2);
    for (let bit = 0; bit < bytes.length * 8; bit++) {
      this.#register = ((this.#register << 1) | ((bytes[bit >> 3]! >> (~bit & 7)) & 1)) & 127;
      symbols[bit >> 2]! |= this.#pairs[this.#register]! << (2 * (~bit & 3));
    }
    return symbols;
  }
}

/** Bits are decoded in blocks at fixed places, each on its own, so that chunking changes nothing. */
const BLOCK_BITS = 1024;
/** How far the trellis runs before and after a block. All paths have merged within 14 constraint lengths. */
const MARGIN_BITS = 96;
const STEPS = BLOCK_BITS + 2 * MARGIN_BITS;
/** Stands for the symbols before and after the stream. */
const UNKNOWN = 128;
/** The other pairing is tried at least once in this many blocks that are not perfect. */
const TRIAL_INTERVAL = 64;

/** From soft symbols, 0 for a sure zero to 255 for a sure one, to bits. It finds which symbols make a pair. */
export class ViterbiDecoder {
  readonly #kernels: Kernels;
  readonly #branches = new Uint8Array(128);
  readonly #window = new Window();
  /** The index of the next block's first symbol, its margin included. */
  #position = 0;
  /** 1 if pairs start at odd symbols. */
  #phase = 0;
  /** The misfit above which the other pairing is tried. */
  #doubtful = 0;
  #untried = 0;

  constructor(convention: Convention, webAssembly: boolean) {
    this.#kernels = kernels(webAssembly);
    const pairs = symbolPairs(convention);
    for (let state = 0; state < 32; state++) {
      this.#branches[2 * state] = pairs[2 * state]! & 2 ? 255 : 0;
      this.#branches[64 + 2 * state] = pairs[2 * state]! & 1 ? 255 : 0;
    }
    this.#append(new Uint8Array(2 * MARGIN_BITS).fill(UNKNOWN));
  }

  push(symbols: Uint8Array): Uint8Array {
    this.#append(symbols);
    const blocks = Math.max(Math.floor((this.#waiting - 2 * MARGIN_BITS - 1) / (2 * BLOCK_BITS)), 0);
    const bytes = new Uint8Array((blocks * BLOCK_BITS) / 8);
    for (let at = 0; at < bytes.length; at += BLOCK_BITS / 8) this.#decodeBlock(bytes, at);
    return bytes;
  }

  /** The bits that are left, filled up to a whole byte. */
  end(): Uint8Array {
    const size = Math.ceil((this.#waiting >> 1) / 8);
    return this.push(new Uint8Array(2 * STEPS).fill(UNKNOWN)).subarray(0, size);
  }

  /** How many symbols of the stream are not yet decoded. */
  get #waiting(): number {
    return this.#window.length - this.#position - 2 * MARGIN_BITS;
  }

  #append(symbols: Uint8Array): void {
    const moved = this.#window.append(symbols, this.#position);
    this.#position -= moved;
  }

  #decodeBlock(bytes: Uint8Array, at: number): void {
    const own = this.#runTrellis(this.#phase);
    this.#traceBack(bytes, at);
    if (own > this.#doubtful || (own > 0 && ++this.#untried >= TRIAL_INTERVAL)) {
      const other = this.#runTrellis(this.#phase ^ 1);
      // Constant data fits both pairings, so a change needs a clear gain.
      if (other < 0.9 * own - 0.002) {
        this.#phase ^= 1;
        this.#traceBack(bytes, at);
      }
      this.#doubtful = Math.min(own, other) < 0.8 * Math.max(own, other) ? (own + other) / 2 : 0;
      this.#untried = 0;
    }
    this.#position += 2 * BLOCK_BITS;
  }

  /** Gives the misfit: the share of the symbols' confidence that the best path contradicts. */
  #runTrellis(phase: number): number {
    const { bytes, view, advance } = this.#kernels;
    const start = this.#position + phase;
    const end = AT.symbols + 2 * STEPS;
    bytes.set(this.#window.bytes.subarray(start, start + 2 * STEPS), AT.symbols);
    bytes.set(this.#branches, AT.branches);
    bytes.fill(0, AT.metrics, AT.spareMetrics);
    const taken = advance(AT.symbols, end, AT.branches, AT.metrics, AT.spareMetrics, AT.decisions);
    // What a path would cost that agreed with every symbol: each one's distance from 0 or 255, four at a time.
    let least = 0;
    for (let i = AT.symbols; i < end; i += 4) {
      const four = view.getInt32(i, true);
      const distances = four ^ Math.imul((four >>> 7) & 0x01010101, 255);
      least += Math.imul((distances & 0xff00ff) + ((distances >>> 8) & 0xff00ff), 0x10001) >>> 16;
    }
    return (taken + view.getInt16(AT.metrics + 2 * this.#bestState(), true) - least) / (510 * STEPS - 2 * least);
  }

  #bestState(): number {
    const { view } = this.#kernels;
    let best = 0;
    for (let state = 1; state < 64; state++) {
      if (view.getInt16(AT.metrics + 2 * state, true) < view.getInt16(AT.metrics + 2 * best, true)) best = state;
    }
    return best;
  }

  #traceBack(out: Uint8Array, at: number): void {
    const { bytes } = this.#kernels;
    let state = this.#bestState();
    let byte = 0;
    for (let bit = BLOCK_BITS + MARGIN_BITS - 1; bit >= 0; bit--) {
      byte = (byte >> 1) | ((state & 1) << 7);
      if ((bit & 7) === 0 && bit < BLOCK_BITS) out[at + (bit >> 3)] = byte;
      // Each 16 states have a byte of decisions for the even ones, then one for the odd.
      const decisions = bytes[AT.decisions + (MARGIN_BITS + bit) * 8 + ((state >> 3) & 6) + (state & 1)]!;
      state = (state >> 1) | (((decisions >> ((state >> 1) & 7)) & 1) << 5);
    }
  }
}
