/** The answer to a question that the bytes so far cannot settle. */
export const WAIT: unique symbol = Symbol();
export type Wait = typeof WAIT;

/** The most that a window grows to so that packets stay at hand. It grows further only for a larger packet. */
const MAX_ROOMY_SIZE = 2 ** 23;

/** The part of a stream that is not yet settled, and some of what came before. An index counts from `base`. */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** The stream offset of index 0. */
  base = 0;
  length = 0;
  /** Whether no packet can run past `length`. */
  ended = false;
  /** The stream offset that the input must reach before it is worth looking again. */
  needed = 0;
  /** The window as it was before it last moved. It holds the packets that start before `base`. */
  former: { readonly view: DataView; readonly base: number } = { view: this.view, base: 0 };
  /** Is called before `former` is overwritten, and gives the work that this caused, in bytes. */
  onForget: () => number = () => 0;

  /** Adds bytes, dropping those before `keep` if room is short. Gives the distance that indexes moved down. */
  append(chunk: Uint8Array, keep: number): number {
    const moved = this.length + chunk.length > this.bytes.length ? this.#move(keep, chunk.length) : 0;
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
    return moved;
  }

  #move(keep: number, added: number): number {
    const { bytes, view, base, former } = this;
    const kept = bytes.subarray(keep, this.length);
    const isCramped = this.onForget() > bytes.length / 8 && bytes.length < MAX_ROOMY_SIZE;
    let size = isCramped ? Math.min(bytes.length * 4, MAX_ROOMY_SIZE) : bytes.length;
    // Twice the room that is needed keeps the copying linear, whatever the chunk size.
    if (kept.length * 2 + added > size) size = (kept.length + added) * 2;
    this.view = former.view.byteLength === size ? former.view : new DataView(new ArrayBuffer(size));
    this.bytes = new Uint8Array(this.view.buffer);
    this.bytes.set(kept);
    this.former = { view, base };
    this.base += keep;
    this.length -= keep;
    return keep;
  }

  /** Whether the bytes before `end` are still to come. If so, they are noted as needed. */
  awaits(end: number): boolean {
    if (end <= this.length || this.ended) return false;
    this.needed = this.base + end;
    return true;
  }
}
