import type { GroupRule } from "../packet-type.js";
import type { Continuity } from "./counters.js";
import type { Problem } from "./problems.js";

/** Packets that belong together, and their data joined. */
export interface Group<Packet> {
  /** The group's name in the dictionary. */
  readonly name: string;
  readonly apid: number;
  /** False when a packet is missing, or was lost next to it. Data is never joined across a hole. */
  readonly complete: boolean;
  readonly packets: readonly Packet[];
  readonly data: Uint8Array;
}

/** A decoded packet, and where its bytes are. */
export interface Segment<Packet> {
  readonly packet: Packet;
  readonly apid: number;
  readonly view: DataView;
  readonly at: number;
  readonly size: number;
  /** In the stream. */
  readonly offset: number;
}

interface OpenGroup<Packet> {
  readonly rule: GroupRule;
  readonly apid: number;
  readonly offset: number;
  readonly headless: boolean;
  readonly same: number | undefined;
  readonly packets: Packet[];
  readonly pieces: Uint8Array[];
  nextAddress: number | undefined;
  endOffset: number;
  heldBytes: number;
}

/** The most that all open groups may hold. Past it, the group being added to is closed as incomplete. */
const MAX_PENDING_BYTES = 2 ** 26;
/** Roughly what a decoded packet takes beyond its bytes. */
const PACKET_OVERHEAD = 256;

/** Joins segments into groups. Each APID has at most one open group. */
export class Reassembler<Packet> {
  readonly #open = new Map<number, OpenGroup<Packet>>();
  readonly #onGroup: (group: Group<Packet>) => void;
  readonly #onProblem: (problem: Problem) => void;
  /** The APIDs whose last packet before the next may have been lost. */
  readonly #afterLoss = new Set<number>();
  #heldBytes = 0;

  constructor(onGroup: (group: Group<Packet>) => void, onProblem: (problem: Problem) => void) {
    this.#onGroup = onGroup;
    this.#onProblem = onProblem;
  }

  add(rule: GroupRule, segment: Segment<Packet>, continuity: Continuity): void {
    const { packet, apid, view, at, size, offset } = segment;
    if (continuity === "repeat") return;
    const first = rule.first?.(view, at, size);
    const same = rule.same?.(view, at, size);
    const address = rule.address?.(view, at, size);
    let group = this.#open.get(apid);
    if (
      group !== undefined &&
      (first === true || group.rule.name !== rule.name || group.same !== same || group.nextAddress !== address)
    ) {
      this.#close(group, false);
      group = undefined;
    }
    if (group === undefined) {
      // Where nothing marks a first packet, one that follows a loss may not be the first.
      const headless = first === undefined ? this.#afterLoss.has(apid) : !first;
      group = {
        rule,
        apid,
        offset,
        headless,
        same,
        packets: [],
        pieces: [],
        nextAddress: 0,
        endOffset: 0,
        heldBytes: 0,
      };
      this.#open.set(apid, group);
    }
    this.#afterLoss.delete(apid);
    const [start, end] = rule.data;
    const piece = new Uint8Array(
      view.buffer.slice(at + start, Math.max(at + start, at + (end > 0 ? end : size + end))),
    );
    group.packets.push(packet);
    group.pieces.push(piece);
    group.nextAddress = address === undefined ? undefined : address + piece.length;
    group.endOffset = offset + size;
    group.heldBytes += size + PACKET_OVERHEAD;
    this.#heldBytes += size + PACKET_OVERHEAD;
    if (rule.last?.(view, at, size) ?? group.packets.length === rule.count) this.#close(group, true);
    else if (this.#heldBytes > MAX_PENDING_BYTES) this.#close(group, false, "it outgrew the limit of 64 MiB");
  }

  /** Notes a loss that a packet of `apid` showed. With a `shared` counter, the lost packet may be of any APID. */
  interrupt(apid: number, shared: boolean, rejected: boolean): void {
    this.#afterLoss.add(apid);
    for (const group of shared ? [...this.#open.values()] : [this.#open.get(apid)]) {
      if (group !== undefined && (rejected || group.rule.consecutive)) this.#close(group, false, "a packet was lost");
    }
  }

  end(): void {
    for (const group of [...this.#open.values()]) this.#close(group, false);
  }

  #close(group: OpenGroup<Packet>, sawLast: boolean, interruption?: string): void {
    const { rule, apid, packets, pieces, offset } = group;
    this.#open.delete(apid);
    this.#heldBytes -= group.heldBytes;
    let fault = interruption;
    if (group.headless) fault ??= `its first packet ${rule.first === undefined ? "may be" : "is"} missing`;
    if (rule.last !== undefined && !sawLast) fault ??= "its last packet is missing";
    if (rule.count !== undefined && packets.length !== rule.count) fault ??= `it should have ${rule.count}`;
    if (fault !== undefined) {
      const message = `${rule.name} of APID ${apid} is incomplete with ${packets.length} packet${packets.length === 1 ? "" : "s"}: ${fault}`;
      this.#onProblem({ code: "incomplete-group", offset, length: group.endOffset - offset, message });
    }
    const data = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
    let filled = 0;
    for (const piece of pieces) {
      data.set(piece, filled);
      filled += piece.length;
    }
    this.#onGroup({ name: rule.name, apid, complete: fault === undefined, packets, data });
  }
}
