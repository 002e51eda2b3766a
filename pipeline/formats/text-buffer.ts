import { MAX_NUMBER_SIZE, putDecimal, putInteger } from "./digits.js";

const COMMA = 0x2c;
const HEX_DIGITS = Buffer.from("0123456789abcdef");

/** Text that never changes, as words that are copied whole. */
export interface Literal {
  readonly words: Int32Array;
  readonly size: number;
}

export function literalOf(text: string): Literal {
  const size = Buffer.byteLength(text);
  const bytes = Buffer.alloc(size + 3);
  bytes.write(text);
  return { words: Int32Array.from({ length: (size + 3) >>> 2 }, (_, i) => bytes.readInt32LE(i * 4)), size };
}

/** Text that is built as UTF-8. Joining strings and then encoding them took longer than all else in writing JSON. */
export class TextBuffer {
  #bytes = Buffer.alloc(256);
  #view = new DataView(this.#bytes.buffer);
  #size = 0;

  #reserve(size: number): Uint8Array {
    if (this.#size + size > this.#bytes.length) this.#grow(size);
    return this.#bytes;
  }

  #grow(size: number): void {
    const larger = Buffer.alloc((this.#size + size) * 2);
    larger.set(this.#bytes);
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }

  byte(code: number): void {
    this.#reserve(1)[this.#size++] = code;
  }

  literal({ words, size }: Literal): void {
    this.#reserve(size + 3);
    const view = this.#view;
    const at = this.#size;
    for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i]!, true);
    this.#size = at + size;
  }

  ascii(text: string): void {
    const bytes = this.#reserve(text.length);
    const at = this.#size;
    for (let i = 0; i < text.length; i++) bytes[at + i] = text.charCodeAt(i);
    this.#size += text.length;
  }

  text(text: string): void {
    this.#reserve(text.length * 3);
    this.#size += this.#bytes.write(text, this.#size);
  }

  hex(source: Uint8Array): void {
    const bytes = this.#reserve(source.length * 2);
    for (let i = 0, at = this.#size; i < source.length; i++, at += 2) {
      bytes[at] = HEX_DIGITS[source[i]! >>> 4]!;
      bytes[at + 1] = HEX_DIGITS[source[i]! & 15]!;
    }
    this.#size += source.length * 2;
  }

  /** As `String` gives it, but with the sign of -0. */
  number(value: number): void {
    this.#reserve(MAX_NUMBER_SIZE);
    const whole = (value | 0) === value || value >>> 0 === value;
    if (whole && value === 0 && 1 / value < 0) return this.ascii("-0");
    const end = whole ? putInteger(this.#view, this.#size, value) : putDecimal(this.#view, this.#size, value);
    if (end < 0) this.ascii(String(value));
    else this.#size = end;
  }

  /** Integers of up to 32 bits, with commas between. */
  integers(values: ArrayLike<number>): void {
    const bytes = this.#reserve(values.length * 12 + MAX_NUMBER_SIZE);
    const view = this.#view;
    let at = this.#size;
    for (let i = 0; i < values.length; i++) {
      if (i > 0) bytes[at++] = COMMA;
      at = putInteger(view, at, values[i]!);
    }
    this.#size = at;
  }

  /** These two empty the buffer. */
  takeBytes(): Uint8Array {
    const taken = Buffer.allocUnsafeSlow(this.#size);
    this.#bytes.copy(taken, 0, 0, this.#size);
    this.#size = 0;
    return taken;
  }

  takeText(): string {
    const taken = this.#bytes.toString("utf8", 0, this.#size);
    this.#size = 0;
    return taken;
  }
}
