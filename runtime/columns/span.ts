import { MAX_PLACES, offer, PLACES, STAGE_SIZE, staged, type Kernels } from "../simd/stage.js";
import { PLACE_SIZE, type Rows } from "./rows.js";

/** As many of a batch's packets as the kernels can take at once. They stay in the processor's cache for each column. */
export class Span {
  /** Its first row, and the row after its last. */
  from = 0;
  to = 0;
  readonly view: DataView;
  readonly places: Int32Array;
  readonly #length: number;
  #start = 0;
  #end = 0;

  constructor({ length, places }: Rows, view: DataView) {
    this.#length = length;
    this.places = places;
    this.view = view;
  }

  /** Moves to a row, unless it has that one already. */
  reach(row: number): void {
    if (row >= this.from && row < this.to) return;
    const { places } = this;
    const start = places[row * PLACE_SIZE]!;
    let to = Math.min(this.#length, row + MAX_PLACES);
    if (places[to * PLACE_SIZE - 2]! - start > STAGE_SIZE)
      for (to = row + 1; to < this.#length && places[to * PLACE_SIZE + 2]! - start <= STAGE_SIZE;) to++;
    this.from = row;
    this.to = to;
    offer(this.view, (this.#start = start), (this.#end = places[to * PLACE_SIZE - 2]!));
  }

  /** The kernels, with the start of each packet at `PLACES`, if they can reach the packets. */
  kernels(): Kernels | undefined {
    const simd = staged(this.view, this.#start, this.#end);
    if (simd === undefined) return undefined;
    const { places, from, to } = this;
    const size = ((to - from) * PLACE_SIZE - 1) * 4;
    simd.bytes.set(new Uint8Array(places.buffer, places.byteOffset + (from * PLACE_SIZE + 1) * 4, size), PLACES);
    // A kernel takes four packets at a time, so the last few need places that can be read.
    for (let row = to - from; row % 4 !== 0; row++)
      simd.view.setInt32(PLACES + row * PLACE_SIZE * 4, this.#start, true);
    return simd;
  }
}
