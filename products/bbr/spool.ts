import { ProcessedData, RawData, type RawPacket } from "../../generated/earthcare-bbr/index.js";
import { ONBOARD_TIME_CODE } from "../../generated/earthcare-bbr/structs.js";
import { Time } from "../../runtime/index.js";
import type { Draft } from "../files/folder.js";

/** What stays in memory of a packet: enough to sort it, to know it again, and to fetch it. */
export interface Entry {
  readonly kind: RawPacket["kind"];
  readonly coarse: number;
  readonly fine: number;
  readonly sequenceCount: number;
  readonly crc: number;
  /** From 1 to 8 in a raw packet, and 0 in a processed one. */
  readonly acquisition: number;
  /** When its first acquisition began, which a cycle's raw and processed packets agree on. */
  readonly began: number;
  readonly position: number;
  readonly size: number;
}

export function timeOf({ coarse, fine }: Pick<Entry, "coarse" | "fine">): Time {
  return new Time(ONBOARD_TIME_CODE, [coarse, fine]);
}

export const SEQUENCE_COUNTS: number = 2 ** 14;

export function countsBetween(earlier: Entry, later: Entry): number {
  return (later.sequenceCount - earlier.sequenceCount + SEQUENCE_COUNTS) % SEQUENCE_COUNTS;
}

export function byTime(a: Entry, b: Entry): number {
  const counts = countsBetween(b, a);
  const byCount = counts > SEQUENCE_COUNTS / 2 ? -1 : counts;
  return a.coarse - b.coarse || a.fine - b.fine || byCount || a.acquisition - b.acquisition;
}

/** Holds packets on disk until all have been seen. */
export class Spool {
  readonly #file: Draft;

  constructor(file: Draft) {
    this.#file = file;
  }

  add(packet: RawPacket): Entry {
    const { kind, time, sequenceCount, crc } = packet;
    const isRaw = kind === "RawData";
    const bytes = isRaw ? RawData.encodeRaw(packet) : ProcessedData.encodeRaw(packet);
    const start = (isRaw ? packet.start : packet.starts[0]!).times[0]!;
    const [acquisition, began] = [isRaw ? packet.acquisitionNumber : 0, start.coarse * 2 ** 16 + start.fine];
    const position = this.#file.size;
    this.#file.add(bytes);
    return {
      kind,
      coarse: time.coarse,
      fine: time.fine,
      sequenceCount,
      crc,
      acquisition,
      began,
      position,
      size: bytes.length,
    };
  }

  read({ position, size }: Entry): Uint8Array {
    return this.#file.read(position, size);
  }
}
