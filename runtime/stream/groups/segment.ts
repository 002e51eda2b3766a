import type { GroupRule, PacketType } from "../../packet-type.js";
import { Reader, type Widths } from "../../reader.js";
import type { Placed } from "../framing/placed.js";
import type { Window } from "../window.js";
import { ARRAY_OVERHEAD, prepareToHold } from "./held-size.js";

/** A decoded packet of a group, with all that its rule asks of its bytes. */
export interface Segment<Packet> {
  readonly packet: Packet;
  readonly rule: GroupRule;
  readonly first: boolean | undefined;
  readonly last: boolean | undefined;
  readonly same: number | undefined;
  readonly address: number | undefined;
  readonly data: Uint8Array;
  /** In the stream. */
  readonly offset: number;
  readonly size: number;
  /** The memory that all this takes. */
  readonly heldSize: number;
}

/** That of a segment's own record, and of its place in a queue. */
const SEGMENT_OVERHEAD = 192;

/** Notes the bits that one of a packet's own fields takes, as the packet is read. */
class FieldLocator extends Reader {
  bits: readonly [from: number, to: number] = [0, 0];
  readonly #field: string;
  #depth = 0;

  constructor(view: DataView, field: string) {
    super(view);
    this.#field = field;
  }

  #note(field: string, from: number, to: number): void {
    if (this.#depth === 0 && field === this.#field) this.bits = [from, to];
  }

  override take(bits: number, widths: Widths): number {
    let { bit } = this;
    for (const [field, width] of Object.entries(widths)) this.#note(field, bit, (bit += width));
    return super.take(bits, widths);
  }

  override array(field: string, itemBits: number, ...counts: number[]): number {
    const first = super.array(field, itemBits, ...counts);
    this.#note(field, first, this.bit);
    return first;
  }

  override within<T>(field: string, read: () => T, keptBits = 0): T {
    const { bit } = this;
    this.#depth++;
    const value = super.within(field, read, keptBits);
    this.#depth--;
    if (this.bit > bit) this.#note(field, bit, this.bit);
    return value;
  }
}

function dataOf({ kind, group, readRaw }: PacketType, { at, end }: Placed, { bytes, view }: Window): Uint8Array {
  const { data, field } = group!;
  if (field === undefined) return bytes.slice(at + data[0], data[1] > 0 ? at + data[1] : end + data[1]);
  const locator = new FieldLocator(view, field).open(kind, at, end, -1);
  locator.verifies = false;
  readRaw(locator);
  return bytes.slice(locator.bits[0] / 8, locator.bits[1] / 8);
}

export function segmentOf<Packet>(packet: Packet, placed: Placed, window: Window): Segment<Packet> {
  const { type, at, end } = placed;
  const { view } = window;
  const rule = type!.group!;
  const size = end - at;
  const data = dataOf(type!, placed, window);
  return {
    packet,
    rule,
    first: rule.first?.(view, at, size),
    last: rule.last?.(view, at, size),
    same: rule.same?.(view, at, size),
    address: rule.address?.(view, at, size),
    data,
    offset: window.base + at,
    size,
    heldSize: prepareToHold(packet) + data.length + ARRAY_OVERHEAD + SEGMENT_OVERHEAD,
  };
}
