import type { PacketType, StreamType } from "../packet-type.js";
import type { Reader } from "../reader.js";
import type { Source } from "./counters.js";
import type { Header } from "./headers.js";

/** How many packets of one kind were decoded, and whether one had extra bytes. */
export interface Kind {
  readonly type: PacketType;
  readonly read: (r: Reader) => unknown;
  /** Whether `read` gives the same for all packets of one size. */
  readonly bySize: boolean;
  count: number;
  warned: boolean;
}

/** A form of header that has been weighed and accepted. One that is the same again need not be weighed. */
export interface Lane {
  readonly type: PacketType;
  readonly kind: Kind;
  readonly source: Source;
  readonly rank: number;
  readonly size: number;
  /** Whether its definition has no other size. */
  readonly fixed: boolean;
  /** Whether the dictionary names this very size, and so expects whatever it leaves over. */
  readonly listed: boolean;
  /** Whether its checksum alone proves it. */
  readonly proven: boolean;
  /** Whether it bears out the packet before it, whatever its count. */
  readonly strong: boolean;
}

const MAX_LANES_PER_LEAD = 8;

/** The lanes of a stream, by the first two bytes of their packets. */
export class Lanes {
  /** The bytes before each packet of a lane. */
  gap = 0;
  readonly #stream: StreamType;
  readonly #reach: number;
  readonly #byLead = new Map<number, Lane[]>();
  #lastLead = -1;
  #last: Lane[] | undefined;
  #sources = 0;

  constructor(stream: StreamType, reach: number) {
    this.#stream = stream;
    this.#reach = reach;
  }

  /** Forgets all lanes if what they were weighed by has changed: the usual prefix, or the number of APIDs. */
  assume(gap: number, sources: number): void {
    if (gap === this.gap && sources === this.#sources) return;
    this.gap = gap;
    this.#sources = sources;
    this.#byLead.clear();
    this.#lastLead = -1;
  }

  has(lead: number, { type, rank, at, end, apid }: Header): boolean {
    const same = (lane: Lane): boolean =>
      lane.type === type && lane.size === end - at && lane.rank === rank && lane.source.apid === apid;
    return this.#byLead.get(lead)?.some(same) === true;
  }

  add(lead: number, lane: Lane): void {
    this.#byLead.set(lead, [lane, ...(this.#byLead.get(lead) ?? []).slice(0, MAX_LANES_PER_LEAD - 1)]);
    this.#lastLead = -1;
  }

  /** The lane of the header at `start`, if it has one and its size is foreseen. `length` is that of the window. */
  find(view: DataView, start: number, length: number): Lane | undefined {
    const at = start + this.gap;
    if (at + this.#reach > length) return undefined;
    const lead = view.getUint16(at);
    if (lead !== this.#lastLead) {
      this.#lastLead = lead;
      this.#last = this.#byLead.get(lead);
    }
    const lanes = this.#last;
    if (lanes === undefined) return undefined;
    const stream = this.#stream;
    const { framing } = stream;
    const rank = framing.rank(view, at);
    const size = framing.size(view, at);
    const apid = framing.apid === undefined ? 0 : framing.apid(view, at);
    let type: PacketType | undefined;
    for (let i = 0; i < lanes.length; i++) {
      const lane = lanes[i]!;
      if (lane.size !== size || lane.rank !== rank || lane.source.apid !== apid) continue;
      if (lane.type !== (type ??= stream.select(view, at, Math.min(size, length - at)))) continue;
      if (!lane.fixed && lane.source.lastSize !== size) return undefined;
      if (framing.idle?.(view, at) === true || (at > start && !stream.prefix!.accepts(view, start))) return undefined;
      return lane;
    }
    return undefined;
  }
}
