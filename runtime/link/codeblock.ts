// What follows a marker: a frame with its CRC and check symbols, under the randomiser.

import { Crc } from "../checksums.js";
import { AT, kernels, type Kernels } from "./kernels.js";
import { frameSizeOf, markerOf, type Link } from "./link.js";
import { ReedSolomon } from "./reed-solomon.js";

/** The sequence of x^8 + x^7 + x^5 + x^3 + 1 from all ones (CCSDS 131.0-B, section 10). */
function writeSequence(bytes: Uint8Array): void {
  for (let i = 0, next = 0xff; i < bytes.length; i++) {
    bytes[i] = next;
    for (let bit = 0; bit < 8; bit++)
      next = ((next << 1) | ((next ^ (next >> 2) ^ (next >> 4) ^ (next >> 7)) & 1)) & 0xff;
  }
}

/** Room for one codeblock, which is worked on in place. */
export class Codeblock {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** The transfer frame at its start. */
  readonly frame: Uint8Array;
  /** Why the last {@link verify} failed. */
  fault: "reed-solomon" | "fecf" = "fecf";
  readonly #kernels: Kernels;
  /** Where the kernels work on it. */
  readonly #shared: Uint8Array;
  readonly #code: ReedSolomon | undefined;
  readonly #crc: Crc | undefined;

  constructor(link: Link, webAssembly: boolean) {
    const size = link.size - markerOf(link).length;
    this.#kernels = kernels(webAssembly);
    this.#shared = this.#kernels.bytes.subarray(AT.codeblock, AT.codeblock + size);
    writeSequence(this.#kernels.bytes.subarray(AT.sequence, AT.sequence + size));
    this.bytes = new Uint8Array(size);
    this.view = new DataView(this.bytes.buffer);
    this.frame = this.bytes.subarray(0, frameSizeOf(link));
    this.#code = link.reedSolomon && new ReedSolomon(link.reedSolomon.interleave, webAssembly);
    this.#crc = link.fecf
      ? new Crc({ width: 16, polynomial: 0x1021, init: 0xffff, reflected: false, xorOut: 0 })
      : undefined;
  }

  /** Applies the randomiser, or takes it off. */
  randomize(): void {
    this.#shared.set(this.bytes);
    this.#kernels.mask(AT.codeblock, AT.codeblock + this.bytes.length, AT.sequence);
    this.bytes.set(this.#shared);
  }

  /** Fills in the CRC and the check symbols. */
  seal(): void {
    const end = this.frame.length - 2;
    if (this.#crc !== undefined) this.view.setUint16(end, this.#crc.compute(this.view, 0, end));
    this.#code?.encode(this.bytes);
  }

  /** Corrects and checks. Gives the number of symbols that were corrected, or -1. */
  verify(): number {
    const corrected = this.#code?.correct(this.bytes) ?? 0;
    this.fault = corrected < 0 ? "reed-solomon" : "fecf";
    return corrected >= 0 && this.#crc?.compute(this.view, 0, this.frame.length) ? -1 : corrected;
  }
}
