// One instrument's packets, with repeats removed and losses reported.

import { Decoder, type Instrument, type Packet } from "../../generated/epop/index.js";
import type { NamedInput, ProductRun } from "../run.js";

const WRAPPER_COUNTS = 2 ** 14;
const MEASUREMENT_IDS = 2 ** 8;

/** Remembers at least the last `size` keys. */
class RecentKeys {
  readonly #size: number;
  #newer = new Set<string>();
  #older = new Set<string>();

  constructor(size: number) {
    this.#size = size;
  }

  isRepeat(key: string): boolean {
    if (this.#newer.has(key) || this.#older.has(key)) return true;
    if (this.#newer.size === this.#size) [this.#older, this.#newer] = [this.#newer, new Set()];
    this.#newer.add(key);
    return false;
  }
}

/** A packet, as a message names it. */
export function describe({ kind, wrapper, measurementId }: Packet): string {
  return `${kind} ${wrapper === undefined ? `of measurement ${measurementId}` : `at ${wrapper.time.toString()}`}`;
}

/** How far `count` is ahead of `last` on a counter that wraps. It is negative if it is behind. */
export function stepOf(last: number, count: number, modulus: number): number {
  return ((count - last + 1.5 * modulus) % modulus) - modulus / 2;
}

export function wrapperStep(first: Packet, second: Packet): number {
  return stepOf(first.wrapper?.sequenceCount ?? 0, second.wrapper?.sequenceCount ?? 0, WRAPPER_COUNTS);
}

export class InstrumentReader {
  readonly #run: ProductRun;
  readonly #instrument: Instrument;
  readonly #take: (packet: Packet) => void;
  readonly #counted = new RecentKeys(2 ** 18);
  /** Short, since a bare packet may rightly come again once its measurement ID has wrapped. */
  readonly #bare = new RecentKeys(32);
  readonly #lastOfApid = new Map<number, Packet>();
  #lastId: number | undefined;

  constructor(run: ProductRun, instrument: Instrument, take: (packet: Packet) => void) {
    this.#run = run;
    this.#instrument = instrument;
    this.#take = take;
  }

  async read(inputs: readonly NamedInput[] = this.#run.inputs): Promise<void> {
    for (const input of inputs) await this.#run.decode(input, Decoder, (packet) => this.#add(packet));
  }

  #add(packet: Packet): void {
    const { wrapper, pid, kind } = packet;
    if (pid !== this.#instrument) return void (wrapper && this.#lastOfApid.set(wrapper.apid, packet));
    if (this.#isRepeat(packet)) return this.#run.report("repeated", `${describe(packet)} came again, and is used once`);
    if (wrapper === undefined) this.#run.notes.add("Packets without the CCSDS wrapper have no time.");
    // FAI and RRI find their own losses, and can say what those spoil.
    if (pid !== "FAI" && pid !== "RRI") this.#checkCount(packet);
    if (kind !== "NoData") this.#take(packet);
  }

  #isRepeat(packet: Packet): boolean {
    const { wrapper, measurementId, length, crc } = packet;
    if (wrapper !== undefined)
      return this.#counted.isRepeat([wrapper.sequenceCount, ...wrapper.time.counts, crc].join());
    // Two eighths of a blank image are alike.
    if (packet.kind === "FaiImage") return false;
    if ("packetCounter" in packet)
      return this.#counted.isRepeat([packet.packetCounter, packet.clockCounter, crc].join());
    return this.#bare.isRepeat([measurementId, length, crc].join());
  }

  #checkCount(packet: Packet): void {
    const { wrapper, measurementId } = packet;
    const last = wrapper && this.#lastOfApid.get(wrapper.apid);
    const step = last
      ? wrapperStep(last, packet)
      : stepOf(this.#lastId ?? measurementId, measurementId, MEASUREMENT_IDS);
    if (wrapper !== undefined) this.#lastOfApid.set(wrapper.apid, packet);
    this.#lastId = measurementId;
    const counter = last ? "wrapper's count" : "measurement ID";
    if (step > 1) this.#run.report("missing", `the ${counter} skips ${step - 1} before ${describe(packet)}`);
    if (step < 0) this.#run.report("out-of-order", `the ${counter} goes back by ${-step} at ${describe(packet)}`);
  }
}
