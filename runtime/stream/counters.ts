/** What a stream held of one APID. */
export interface ApidStatistics {
  readonly apid: number;
  readonly packets: number;
  /** Jumps in the sequence counter, and the packets that they leave out. */
  readonly gaps: number;
  readonly missing: number;
  /** Packets whose count was seen shortly before. */
  readonly duplicates: number;
}

/** How a packet's count relates to those before it. */
export type Continuity = "next" | "gap" | "repeat";

const SEEN = 1;
const MISSING = 2;

/** One sequence counter, with a short memory so that a repeated or late packet is not taken for a long gap. */
class Counter {
  last = -1;
  readonly #modulus: number;
  readonly #recent: Uint8Array;

  constructor(bits: number) {
    this.#modulus = 2 ** bits;
    this.#recent = new Uint8Array(Math.max(Math.min(this.#modulus / 4, 256), 1));
  }

  /** How far `count` is ahead of the last, with wrap-around. */
  step(count: number): number {
    return count >= this.last ? count - this.last : count - this.last + this.#modulus;
  }

  /** Advances by the counts of some packets that lie `stride` bytes apart. */
  advanceAll(
    countOf: (view: DataView, at: number) => number,
    view: DataView,
    at: number,
    stride: number,
    packets: number,
    tally: Tally,
  ): void {
    const recent = this.#recent;
    const slots = recent.length - 1;
    let { last } = this;
    for (; packets > 0; packets--, at += stride) {
      const count = countOf(view, at);
      if (count === last + 1 && slots > 0) recent[(last = count) & slots] = SEEN;
      else {
        this.last = last;
        this.advance(count, tally);
        last = this.last;
      }
    }
    this.last = last;
  }

  advance(count: number, tally: Tally): Continuity {
    const memory = this.#recent.length;
    const step = this.last < 0 ? 1 : this.step(count);
    const slot = count & (memory - 1);
    if (step === 1 && memory > 1) {
      this.#recent[slot] = SEEN;
      this.last = count;
      return "next";
    }
    if ((step === 0 || this.#modulus - step < memory) && this.#recent[slot] !== 0) {
      if (this.#recent[slot] === SEEN) tally.duplicates++;
      else if (tally.missing > 0) tally.missing--;
      this.#recent[slot] = SEEN;
      return "repeat";
    }
    for (let back = Math.min(step, memory) - 1; back > 0; back--)
      this.#recent[(slot - back + memory) % memory] = MISSING;
    this.#recent[slot] = SEEN;
    this.last = count;
    if (step === 1) return "next";
    tally.gaps++;
    tally.missing += step - 1;
    return "gap";
  }
}

type Tally = { -readonly [Key in keyof ApidStatistics]: ApidStatistics[Key] };

/** What is remembered of one APID. */
export interface Source extends Tally {
  readonly counter: Counter;
  lastSize: number;
}

/** Counts packets, gaps and duplicates for each APID. */
export class Counters {
  /** The source of the packet that was counted last. */
  latest: Source | undefined;
  readonly #sources = new Map<number, Source>();
  readonly #bits: number;
  readonly #shared: Counter | undefined;

  constructor(counterBits: number, shared: boolean) {
    this.#bits = counterBits;
    this.#shared = shared ? new Counter(counterBits) : undefined;
  }

  get size(): number {
    return this.#sources.size;
  }

  find(apid: number): Source | undefined {
    return this.#sources.get(apid);
  }

  /** Counts a packet. `count` is -1 when it has none. A `doubtful` count is believed only if it is the next one. */
  record(apid: number, count: number, size: number, doubtful: boolean): Continuity {
    let source = this.#sources.get(apid);
    if (source === undefined) {
      const counter = this.#shared ?? new Counter(this.#bits);
      source = { apid, packets: 0, gaps: 0, missing: 0, duplicates: 0, counter, lastSize: 0 };
      this.#sources.set(apid, source);
    }
    source.packets++;
    this.latest = source;
    if (!doubtful) source.lastSize = size;
    if (count < 0) return "next";
    if (doubtful && (source.counter.last < 0 || source.counter.step(count) !== 1)) return "gap";
    return source.counter.advance(count, source);
  }

  /** Starts the counts again, but remembers where each counter stands. */
  restart(): void {
    for (const source of this.#sources.values()) source.packets = source.gaps = source.missing = source.duplicates = 0;
  }

  statistics(): ApidStatistics[] {
    return Array.from(this.#sources.values(), ({ apid, packets, gaps, missing, duplicates }) => {
      return { apid, packets, gaps, missing, duplicates };
    })
      .filter(({ packets }) => packets > 0)
      .sort((a, b) => a.apid - b.apid);
  }
}
