// Counts of events along a stream of bytes, in lanes. Bins double in width as the stream grows.

import type { TimelineData } from "./data.js";

const BINS = 512;
/** Later lanes are counted together. */
const MOST_LANES = 300;

export class Timeline<Event extends string> {
  readonly #lanes = new Map<number | undefined, Map<Event | "time", Float64Array>>();
  readonly #starts: number[] = [];
  #base = 0;
  #length = 0;
  #binSize = 1;

  /** From here on, offsets count from the end of all so far. */
  startInput(): void {
    this.#starts.push((this.#base = this.#length));
  }

  count(lane: number, event: Event, offset: number, amount = 1): void {
    if (amount <= 0) return;
    this.#reach(this.#base + offset + 1);
    this.#bins(lane, event)[Math.floor((this.#base + offset) / this.#binSize)]! += amount;
  }

  /** Notes the first time in each bin, as the event `time`. The offset must have been counted already. */
  stamp(lane: number, offset: number, milliseconds: number): void {
    if (milliseconds)
      this.#bins(lane, "time")[Math.floor((this.#base + offset) / this.#binSize)] ||= Math.floor(milliseconds);
  }

  /** Counts each byte of a stretch in the bin where it lies. */
  cover(lane: number, event: Event, offset: number, length: number): void {
    const end = this.#base + offset + length;
    this.#reach(end);
    const bins = this.#bins(lane, event);
    for (let at = this.#base + offset; at < end;) {
      const bin = Math.floor(at / this.#binSize);
      const next = Math.min((bin + 1) * this.#binSize, end);
      bins[bin]! += next - at;
      at = next;
    }
  }

  data(): TimelineData {
    const used = Math.ceil(this.#length / this.#binSize);
    const lanes = Array.from(this.#lanes, ([key, events]) => ({
      key,
      counts: Object.fromEntries(Array.from(events, ([event, bins]) => [event, [...bins.subarray(0, used)]])),
    })).sort((a, b) => (a.key ?? Infinity) - (b.key ?? Infinity));
    return { length: this.#length, binSize: this.#binSize, starts: this.#starts.slice(0, BINS), lanes };
  }

  #bins(lane: number, event: Event | "time"): Float64Array {
    const key = lane < 0 || this.#lanes.size < MOST_LANES || this.#lanes.has(lane) ? lane : undefined;
    let events = this.#lanes.get(key);
    if (events === undefined) this.#lanes.set(key, (events = new Map<Event | "time", Float64Array>()));
    let bins = events.get(event);
    if (bins === undefined) events.set(event, (bins = new Float64Array(BINS)));
    return bins;
  }

  #reach(end: number): void {
    this.#length = Math.max(this.#length, end);
    for (; end > BINS * this.#binSize; this.#binSize *= 2) {
      for (const [event, bins] of [...this.#lanes.values()].flatMap((events) => [...events])) {
        for (let bin = 0; bin < BINS / 2; bin++) {
          const [first, second] = [bins[2 * bin]!, bins[2 * bin + 1]!];
          bins[bin] = event === "time" ? first || second : first + second;
        }
        bins.fill(0, BINS / 2);
      }
    }
  }
}
