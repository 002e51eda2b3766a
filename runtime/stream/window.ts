/** The answer to a question that the bytes so far cannot settle. */
export const WAIT: unique symbol = Symbol();
export type Wait = typeof WAIT;

/** At least this many bytes before a packet are at hand, in the window or its `former` state. */
export const RECENT_SIZE: number = 2 ** 16;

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
  /** Is called before `former` is overwritten. */
  onForget: () => void = () => undefined;

  /** Adds bytes, dropping those before `keep` if room is short. Gives the distance that indexes moved down. */
  append(chunk: Uint8Array, keep: number): number {
    const moved = this.length + chunk.length > this.bytes.length ? this.#makeRoom(keep, chunk.length) : 0;
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
    return moved;
  }

  #makeRoom(keep: number, added: number): number {
    const { bytes, view, base, former } = this;
    const moved = keep < RECENT_SIZE ? 0 : keep;
    const kept = bytes.subarray(moved, this.length);
    // Twice the room that is needed keeps the copying linear, whatever the chunk size.
    const size = kept.length * 2 + added > bytes.length ? (kept.length + added) * 2 : bytes.length;
    if (moved > 0) {
      this.onForget();
      this.former = { view, base };
    }
    this.view = moved > 0 && former.view.byteLength === size ? former.view : new DataView(new ArrayBuffer(size));
    this.bytes = new Uint8Array(this.view.buffer);
    this.bytes.set(kept);
    this.base += moved;
    this.length -= moved;
    return moved;
  }

  /** Whether the bytes before `end` are still to come. If so, they are noted as needed. */
  awaits(end: number): boolean {
    if (end <= this.length || this.ended) return false;
    this.needed = this.base + end;
    return true;
  }
}
