const [MINUS, ZERO, COMMA] = [0x2d, 0x30, 0x2c];
/** A sign, ten digits and a comma. */
const MAX_INTEGER_SIZE = 12;
const HEX_DIGITS = Buffer.from("0123456789abcdef");

/** Writes an integer of up to 32 bits, and gives the index after it. */
function putInteger(bytes: Uint8Array, at: number, value: number): number {
  if (value < 0) bytes[at++] = MINUS;
  let rest = Math.abs(value) >>> 0;
  if (rest < 1e4) at += rest < 100 ? (rest < 10 ? 1 : 2) : rest < 1e3 ? 3 : 4;
  else at += rest < 1e7 ? (rest < 1e5 ? 5 : rest < 1e6 ? 6 : 7) : rest < 1e8 ? 8 : rest < 1e9 ? 9 : 10;
  let digit = at;
  do {
    const tens = (rest / 10) >>> 0;
    bytes[--digit] = ZERO + rest - tens * 10;
    rest = tens;
  } while (rest > 0);
  return at;
}

/** Text that is built as UTF-8. Joining strings and then encoding them took longer than all else in writing JSON. */
export class TextBuffer {
  #bytes = Buffer.alloc(256);
  #size = 0;

  #reserve(size: number): Uint8Array {
    if (this.#size + size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], (this.#size + size) * 2);
    return this.#bytes;
  }

  byte(code: number): void {
    this.#reserve(1)[this.#size++] = code;
  }

  /** For a few bytes, which a loop copies sooner than a call would. */
  bytes(source: Uint8Array): void {
    const bytes = this.#reserve(source.length);
    const at = this.#size;
    for (let i = 0; i < source.length; i++) bytes[at + i] = source[i]!;
    this.#size += source.length;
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

  /** Of up to 32 bits. */
  integer(value: number): void {
    this.#size = putInteger(this.#reserve(MAX_INTEGER_SIZE), this.#size, value);
  }

  /** The same, with commas between. */
  integers(values: ArrayLike<number>): void {
    const bytes = this.#reserve(values.length * MAX_INTEGER_SIZE);
    let at = this.#size;
    for (let i = 0; i < values.length; i++) {
      if (i > 0) bytes[at++] = COMMA;
      at = putInteger(bytes, at, values[i]!);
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
