// What lies between the bits of frames and the symbols in a file: the line code, the convolutional code, soft symbols.

import { ConvolutionalEncoder, ViterbiDecoder } from "./convolutional.js";
import type { Link } from "./link.js";

/** Half of full scale, which leaves room for noise. */
export const SOFT_AMPLITUDE = 64;

/** How many bits back NRZ-M looks. */
function lagOf({ lineCode }: Link): number {
  return lineCode === "nrz-m" ? 1 : lineCode === "nrz-m-iq" ? 2 : 0;
}

/** What turns a soft symbol into an unsigned one by exclusive or. Undefined for hard symbols. */
export function softBiasOf({ symbols }: Link): number | undefined {
  return symbols === "soft" ? 0x80 : symbols === "soft-unsigned" ? 0 : undefined;
}

/** A byte for each bit. */
function spread(bits: Uint8Array, zero: number, one: number): Uint8Array {
  const symbols = new Uint8Array(bits.length * 8);
  for (let i = 0; i < symbols.length; i++) symbols[i] = zero ^ (-((bits[i >> 3]! >> (~i & 7)) & 1) & (zero ^ one));
  return symbols;
}

export class ChannelEncoder {
  readonly #lag: number;
  readonly #bias: number | undefined;
  readonly #convolutional: ConvolutionalEncoder | undefined;
  #levels = 0;

  constructor(link: Link) {
    this.#lag = lagOf(link);
    this.#bias = softBiasOf(link);
    this.#convolutional = link.convolutional && new ConvolutionalEncoder(link.convolutional);
  }

  /** It may change `bytes`. */
  push(bytes: Uint8Array): Uint8Array {
    const lag = this.#lag;
    for (let i = 0; lag > 0 && i < bytes.length; i++) {
      let levels = bytes[i]! ^ ((this.#levels << (8 - lag)) & 0xff);
      for (let shift = lag; shift < 8; shift *= 2) levels ^= levels >> shift;
      bytes[i] = this.#levels = levels;
    }
    const bits = this.#convolutional?.push(bytes) ?? bytes;
    const bias = this.#bias;
    return bias === undefined ? bits : spread(bits, (128 - SOFT_AMPLITUDE) ^ bias, (128 + SOFT_AMPLITUDE) ^ bias);
  }
}

export class ChannelDecoder {
  /** Bits of input for each bit of a frame. */
  readonly expansion: number;
  readonly #lag: number;
  readonly #bias: number | undefined;
  readonly #viterbi: ViterbiDecoder | undefined;
  #levels = 0;
  /** The signs of soft symbols that do not yet fill a byte, under a leading 1. */
  #signs = 1;

  constructor(link: Link, webAssembly: boolean) {
    this.#lag = lagOf(link);
    this.#bias = softBiasOf(link);
    this.#viterbi = link.convolutional && new ViterbiDecoder(link.convolutional, webAssembly);
    this.expansion = (this.#viterbi === undefined ? 1 : 2) * (this.#bias === undefined ? 1 : 8);
  }

  push(chunk: Uint8Array): Uint8Array {
    const bias = this.#bias;
    if (this.#viterbi === undefined) return this.#undoLineCode(bias === undefined ? chunk : this.#decide(chunk, bias));
    if (bias === undefined) return this.#undoLineCode(this.#viterbi.push(spread(chunk, 0, 255)));
    const symbols = new Uint8Array(chunk.length);
    for (let i = 0; i < chunk.length; i++) symbols[i] = chunk[i]! ^ bias;
    return this.#undoLineCode(this.#viterbi.push(symbols));
  }

  /** The bits that were held back, filled up to a whole byte. */
  end(): Uint8Array {
    const rest = this.#signs === 1 ? [] : [this.#signs << (Math.clz32(this.#signs) - 23)];
    return this.#undoLineCode(this.#viterbi?.end() ?? Uint8Array.from(rest));
  }

  #decide(symbols: Uint8Array, bias: number): Uint8Array {
    const bytes = new Uint8Array((symbols.length >> 3) + 1);
    let size = 0;
    let signs = this.#signs;
    for (let i = 0; i < symbols.length; i++) {
      signs = (signs << 1) | ((symbols[i]! ^ bias) >> 7);
      if (signs < 256) continue;
      bytes[size++] = signs;
      signs = 1;
    }
    this.#signs = signs;
    return bytes.subarray(0, size);
  }

  #undoLineCode(levels: Uint8Array): Uint8Array {
    const lag = this.#lag;
    if (lag === 0) return levels;
    const bytes = new Uint8Array(levels.length);
    let recent = this.#levels;
    for (let i = 0; i < levels.length; i++) {
      recent = (recent << 8) | levels[i]!;
      bytes[i] = recent ^ (recent >> lag);
    }
    this.#levels = recent & 0xff;
    return bytes;
  }
}
