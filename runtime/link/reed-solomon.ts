// The (255,223) code of CCSDS 131.0-B, section 4. A codeword is divided by the generator first, which is cheap, and is
// decoded only if something remains. The change of basis is linear, so the division works on the symbols as sent.

import { AT, kernels, type Kernels } from "./kernels.js";
import { CHECK_SIZE } from "./link.js";

const FIELD_POLYNOMIAL = 0x187;
/** The generator's roots are the 32 powers of alpha^11 from this one. Logarithms here are to that base. */
const FIRST_ROOT = 112;
const ROOT_STEP = 11;
/** The dual-basis forms of 0x01, 0x02, 0x04 and so on. */
const DUAL_BASIS = [0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d];
const MAX_ERRORS = CHECK_SIZE / 2;
/** Stands for the logarithm of zero: any sum with it indexes the zeros at the end of `exp`. */
const LOG_ZERO = 512;

class Field {
  readonly exp = new Uint8Array(2 * LOG_ZERO + 1);
  readonly log = new Uint16Array(256).fill(LOG_ZERO);
  readonly toDual = new Uint8Array(256);
  readonly fromDual = new Uint8Array(256);

  constructor() {
    for (let i = 0, value = 1; i < 255; i++) {
      this.exp[i] = this.exp[i + 255] = value;
      this.log[value] = i;
      for (let step = 0; step < ROOT_STEP; step++) value = (value << 1) ^ (value & 0x80 ? FIELD_POLYNOMIAL : 0);
    }
    for (let value = 0; value < 256; value++) {
      const dual = DUAL_BASIS.reduce((sum, image, bit) => sum ^ ((value >> bit) & 1 ? image : 0), 0);
      this.toDual[value] = dual;
      this.fromDual[dual] = value;
    }
  }

  times(a: number, b: number): number {
    return this.exp[this.log[a]! + this.log[b]!]!;
  }
}

/** A GF(2)-linear map from bytes to rows of words. A row is the sum of one entry for each half of each byte. */
class LinearMap {
  readonly #table: Int32Array;
  readonly #sum: Int32Array;
  /** The result of the last {@link apply}. */
  readonly row: Uint8Array;

  constructor(inputs: number, outputs: number, entry: (input: number, value: number, output: number) => number) {
    const table = new Uint8Array(inputs * 32 * outputs);
    for (let at = 0, line = 0; line < inputs * 32; line++) {
      const value = (line & 15) << (line & 16 ? 4 : 0);
      for (let output = 0; output < outputs; output++) table[at++] = entry(line >> 5, value, output);
    }
    this.#table = new Int32Array(table.buffer);
    this.#sum = new Int32Array(outputs / 4);
    this.row = new Uint8Array(this.#sum.buffer);
  }

  /** Takes an even `count` of bytes from `at`. */
  apply(bytes: Uint8Array, at: number, count: number): Uint8Array {
    const table = this.#table;
    const sum = this.#sum.fill(0);
    const width = sum.length;
    for (let i = 0; i < count; i += 2) {
      const first = bytes[at + i]!;
      const second = bytes[at + i + 1]!;
      const a = (i * 32 + (first & 15)) * width;
      const b = (i * 32 + 16 + (first >> 4)) * width;
      const c = (i * 32 + 32 + (second & 15)) * width;
      const d = (i * 32 + 48 + (second >> 4)) * width;
      for (let w = 0; w < width; w++) sum[w]! ^= table[a + w]! ^ table[b + w]! ^ table[c + w]! ^ table[d + w]!;
    }
    return this.row;
  }
}

/** Finds the errors of a codeword from its remainder. */
class Corrector {
  readonly #field: Field;
  /** From a remainder to the syndromes. */
  readonly #syndromes: LinearMap;
  /** From the locator's coefficients, less the first, to its value at the inverse of each location. */
  readonly #search: LinearMap;
  readonly #logs = new Uint16Array(CHECK_SIZE);
  readonly #locator = new Uint8Array(CHECK_SIZE + 2);
  readonly #earlier = new Uint16Array(CHECK_SIZE + 2);
  readonly #spare = new Uint16Array(CHECK_SIZE + 2);
  readonly #evaluator = new Uint16Array(MAX_ERRORS);
  readonly #locations = new Uint8Array(MAX_ERRORS);

  constructor(field: Field) {
    const { exp, log, fromDual } = (this.#field = field);
    this.#syndromes = new LinearMap(
      CHECK_SIZE,
      CHECK_SIZE,
      (i, value, j) => exp[log[fromDual[value]!]! + (((FIRST_ROOT + j) * (CHECK_SIZE - 1 - i)) % 255)]!,
    );
    this.#search = new LinearMap(MAX_ERRORS, 256, (i, value, x) => exp[log[value]! + (((i + 1) * (255 - x)) % 255)]!);
  }

  /** Berlekamp-Massey. Gives the number of errors that the locator stands for. */
  #findLocator(): number {
    const { exp, log } = this.#field;
    const syndromes = this.#logs;
    const locator = this.#locator.fill(0);
    // The logarithms of the locator as it was before it last grew.
    let earlier = this.#earlier;
    let spare = this.#spare;
    let [length, earlierLength, earlierLog, shift] = [0, 0, 0, 1];
    locator[0] = 1;
    earlier[0] = 0;
    for (let n = 0; n < CHECK_SIZE; n++, shift++) {
      let discrepancy = 0;
      for (let i = 0; i <= length; i++) discrepancy ^= exp[(spare[i] = log[locator[i]!]!) + syndromes[n - i]!]!;
      if (discrepancy === 0) continue;
      const scale = (log[discrepancy]! + 255 - earlierLog) % 255;
      for (let i = 0; i <= earlierLength; i++) locator[i + shift]! ^= exp[scale + earlier[i]!]!;
      if (2 * length > n) continue;
      const swapped = earlier;
      earlier = spare;
      spare = swapped;
      earlierLength = length;
      earlierLog = log[discrepancy]!;
      length = n + 1 - length;
      shift = 0;
    }
    return length;
  }

  /** Mends the `size` symbols that lie `stride` apart from `first`. Gives their errors, or -1 and changes nothing. */
  correct(
    memory: Uint8Array,
    remainder: number,
    block: Uint8Array,
    first: number,
    stride: number,
    size: number,
  ): number {
    const { exp, log, toDual } = this.#field;
    const logs = this.#logs;
    const locator = this.#locator;
    const syndromes = this.#syndromes.apply(memory, remainder, CHECK_SIZE);
    for (let j = 0; j < CHECK_SIZE; j++) logs[j] = log[syndromes[j]!]!;
    const errors = this.#findLocator();
    if (errors > MAX_ERRORS) return -1;

    // The division multiplied the codeword by x^32, so its last symbol has location 32.
    const values = this.#search.apply(locator, 1, errors + (errors & 1));
    const locations = this.#locations;
    let found = 0;
    for (let x = 0; x < 255; x++) {
      if (values[x] === 1 && (x + 255 - CHECK_SIZE) % 255 < size) locations[found++] = x;
    }
    if (found !== errors) return -1;

    // Forney's formula.
    const evaluator = this.#evaluator;
    for (let i = 0; i < errors; i++) {
      let sum = 0;
      for (let k = 0; k <= i; k++) sum ^= exp[log[locator[k]!]! + logs[i - k]!]!;
      evaluator[i] = log[sum]!;
    }
    for (let e = 0; e < errors; e++) {
      const inverse = 255 - locations[e]!;
      let numerator = 0;
      let slope = 0;
      for (let i = 0, power = 0; i < errors; i++, power = (power + inverse) % 255) {
        numerator ^= exp[evaluator[i]! + power]!;
        if ((i & 1) === 0) slope ^= exp[log[locator[i + 1]!]! + power]!;
      }
      const error = exp[(log[numerator]! + (FIRST_ROOT - 1) * inverse + 255 - log[slope]!) % 255]!;
      block[first + (size - 1 - ((510 - inverse - CHECK_SIZE) % 255)) * stride]! ^= toDual[error]!;
    }
    return errors;
  }
}

/** Table t has, for each symbol, what is left of it in the register after t more symbols. */
function writeDivisionTables(field: Field, tables: Uint8Array): void {
  let generator = [1];
  for (let j = 0; j < CHECK_SIZE; j++) {
    const root = field.exp[FIRST_ROOT + j]!;
    generator = [...generator, 0].map((term, i, all) => term ^ field.times(all[i - 1] ?? 0, root));
  }
  for (let row = 0; row < 4 * 256; row++) {
    const before = (row - 256) * CHECK_SIZE;
    for (let i = 0; i < CHECK_SIZE; i++) {
      tables[row * CHECK_SIZE + i] =
        row < 256
          ? field.toDual[field.times(field.fromDual[row]!, generator[i + 1]!)]!
          : (i + 1 < CHECK_SIZE ? tables[before + i + 1]! : 0) ^ tables[tables[before]! * CHECK_SIZE + i]!;
    }
  }
}

let field: Field | undefined;
let corrector: Corrector | undefined;
const prepared: Kernels[] = [];

/** Encodes and corrects codeblocks: `interleave` codewords of one length, with their check symbols last. */
export class ReedSolomon {
  readonly #interleave: number;
  readonly #kernels: Kernels;

  constructor(interleave: number, webAssembly: boolean) {
    this.#interleave = interleave;
    this.#kernels = kernels(webAssembly);
    if (prepared.includes(this.#kernels)) return;
    writeDivisionTables((field ??= new Field()), this.#kernels.bytes);
    prepared.push(this.#kernels);
  }

  /** Divides the first `size` symbols of each codeword. Tells whether anything remains. */
  #divide(block: Uint8Array, size: number): boolean {
    const { bytes, divide } = this.#kernels;
    const depth = this.#interleave;
    bytes.set(block, AT.codeblock);
    return divide(AT.codeblock - (-size & 3) * depth, AT.codeblock + size * depth, depth, AT.remainders) !== 0;
  }

  /** Fills in the check symbols. */
  encode(block: Uint8Array): void {
    const { bytes } = this.#kernels;
    const depth = this.#interleave;
    const size = block.length / depth - CHECK_SIZE;
    this.#divide(block, size);
    for (let codeword = 0, at = AT.remainders; codeword < depth; codeword++) {
      for (let i = 0; i < CHECK_SIZE; i++) block[(size + i) * depth + codeword] = bytes[at++]!;
    }
  }

  /** Corrects in place. Gives the number of symbols that were wrong, or -1 if a codeword has too many. */
  correct(block: Uint8Array): number {
    const { bytes, view } = this.#kernels;
    const depth = this.#interleave;
    const size = block.length / depth;
    if (!this.#divide(block, size)) return 0;
    let total = 0;
    for (let codeword = 0, at = AT.remainders; codeword < depth; codeword++, at += CHECK_SIZE) {
      let remains = 0;
      for (let i = 0; i < CHECK_SIZE; i += 4) remains |= view.getInt32(at + i);
      if (remains === 0) continue;
      const errors = (corrector ??= new Corrector(field!)).correct(bytes, at, block, codeword, depth, size);
      if (errors < 0) return -1;
      total += errors;
    }
    return total;
  }
}
