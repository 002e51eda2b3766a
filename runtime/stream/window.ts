/** The answer to a question that the bytes so far cannot settle. */
export const WAIT: unique symbol = Symbol();
export type Wait = typeof WAIT;

/** The part of a stream that is not yet settled. An index counts from `base`. */
export class Window {
  bytes: Uint8Array = new Uint8Array(0);
  view: DataView = new DataView(this.bytes.buffer);
  /** The stream offset of index 0. */
  base = 0;
  length = 0;
  ended = false;
  /** The stream offset that the input must reach before it is worth looking again. */
  needed = 0;

  /** Adds bytes, dropping those before `keep` if room is short. Gives the distance that indexes moved down. */
  append(chunk: Uint8Array, keep: number): number {
    let moved = 0;
    if (this.length + chunk.length > this.bytes.length) {
      moved = keep;
      const kept = this.bytes.subarray(keep, this.length);
      // Twice the room that is needed keeps the copying linear, whatever the chunk size.
      if (kept.length * 2 + chunk.length > this.bytes.length) {
        this.bytes = new Uint8Array((kept.length + chunk.length) * 2);
        this.view = new DataView(this.bytes.buffer);
      }
      this.bytes.set(kept);
      this.base += moved;
      this.length -= moved;
    }
    this.bytes.set(chunk, this.length);
    this.length += chunk.length;
    return moved;
  }

  /** Whether the bytes before `end` are still to come. If so, they are noted as needed. */
  awaits(end: number): boolean {
    if (end <= this.length || this.ended) return false;
    this.needed = this.base + end;
    return true;
  }
}
