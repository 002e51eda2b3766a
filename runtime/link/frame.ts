// The transfer frames of CCSDS 732.0-B (AOS) and 132.0-B (TM), section 4.1 of each.

import { HEADER_SIZE, type Link } from "./link.js";

/** The command link control word of CCSDS 232.0-B, 4.2. */
export interface Clcw {
  readonly version: number;
  /** Three bits that the mission defines. */
  readonly status: number;
  readonly copInEffect: number;
  /** The virtual channel of the uplink that is reported on. */
  readonly virtualChannel: number;
  readonly noRfAvailable: boolean;
  readonly noBitLock: boolean;
  readonly lockout: boolean;
  readonly wait: boolean;
  readonly retransmit: boolean;
  readonly farmBCounter: number;
  /** The number of the next command frame that the spacecraft expects. */
  readonly reportValue: number;
}

interface AnyFrame {
  /** The byte of the input in which its marker starts. */
  readonly offset: number;
  readonly correctedSymbols: number;
  readonly spacecraft: number;
  readonly virtualChannel: number;
  /** The virtual channel's frame count. */
  readonly count: number;
  /** Whether it holds only idle data. */
  readonly fill: boolean;
  /** Where in `data` the first packet starts. 0x7FF: nowhere. 0x7FE: the data is idle. */
  readonly firstHeaderPointer: number;
  /** The packet zone. */
  readonly data: Uint8Array;
  /** The operational control field, as a 32-bit number. An AOS fill frame has none. */
  readonly ocf: number | undefined;
  /** What `ocf` says, if it is of type 0. */
  readonly clcw: Clcw | undefined;
}

export interface AosFrame extends AnyFrame {
  readonly kind: "aos";
  readonly replay: boolean;
  /** How often `count` has wrapped, modulo 16, if the frame says so. */
  readonly countCycle: number | undefined;
  readonly insertZone: Uint8Array | undefined;
}

export interface TmFrame extends AnyFrame {
  readonly kind: "tm";
  readonly masterCount: number;
  /** The synchronisation flag: `data` is in a format of the mission's own, and is not read as packets. */
  readonly privateData: boolean;
  /** Without its first byte, which gives its length. */
  readonly secondaryHeader: Uint8Array | undefined;
}

/** A frame that has passed its checks. */
export type Frame = AosFrame | TmFrame;

export const NO_HEADER = 0x7ff;
export const ONLY_IDLE = 0x7fe;

/** What differs in the primary headers. `idleChannel` is reserved in AOS, and only customary in TM. */
export const FORMATS = {
  aos: { version: 1, counts: 0x1000000, idleChannel: 63 },
  tm: { version: 0, counts: 0x100, idleChannel: 7 },
} as const;

export function spacecraftOf({ frame }: Link, view: DataView): number {
  return frame === "aos" ? (view.getUint16(0) >> 6) & 0xff : (view.getUint16(0) >> 4) & 0x3ff;
}

function readClcw(word: number): Clcw {
  return {
    version: (word >> 29) & 3,
    status: (word >> 26) & 7,
    copInEffect: (word >> 24) & 3,
    virtualChannel: (word >> 18) & 63,
    noRfAvailable: (word & 0x8000) !== 0,
    noBitLock: (word & 0x4000) !== 0,
    lockout: (word & 0x2000) !== 0,
    wait: (word & 0x1000) !== 0,
    retransmit: (word & 0x800) !== 0,
    farmBCounter: (word >> 9) & 3,
    reportValue: word & 0xff,
  };
}

/** The frame's arrays are views of `bytes`. Gives undefined if its headers leave no room for data. */
export function readFrame(
  link: Link,
  bytes: Uint8Array,
  view: DataView,
  offset: number,
  correctedSymbols: number,
): Frame | undefined {
  const hasOcf = link.frame === "aos" ? link.ocf : (bytes[1]! & 1) !== 0;
  const end = bytes.length - (link.fecf ? 2 : 0) - (hasOcf ? 4 : 0);
  const spacecraft = spacecraftOf(link, view);
  // The fill pattern of AOS's idle channel runs on through the place of the control field. A TM frame says that it has one.
  const isIdleChannel = link.frame === "aos" && (bytes[1]! & 63) === FORMATS.aos.idleChannel;
  const ocf = hasOcf && !isIdleChannel ? view.getUint32(end) : undefined;
  const clcw = ocf === undefined || ocf >>> 31 === 1 ? undefined : readClcw(ocf);
  if (link.frame === "aos") {
    const pointerAt = HEADER_SIZE + (link.insertZone ?? 0);
    const virtualChannel = bytes[1]! & 63;
    const firstHeaderPointer = isIdleChannel ? ONLY_IDLE : view.getUint16(pointerAt) & 0x7ff;
    return {
      kind: "aos",
      offset,
      correctedSymbols,
      spacecraft,
      virtualChannel,
      count: view.getUint32(2) >>> 8,
      replay: bytes[5]! >= 0x80,
      countCycle: bytes[5]! & 0x40 ? bytes[5]! & 15 : undefined,
      fill: firstHeaderPointer === ONLY_IDLE,
      firstHeaderPointer,
      insertZone: link.insertZone ? bytes.subarray(HEADER_SIZE, pointerAt) : undefined,
      data: bytes.subarray(pointerAt + 2, end),
      ocf,
      clcw,
    };
  }
  const status = view.getUint16(4);
  // The length field of a secondary header is one less than its size.
  const start = HEADER_SIZE + (status & 0x8000 ? (bytes[HEADER_SIZE]! & 63) + 1 : 0);
  if (start >= end) return undefined;
  return {
    kind: "tm",
    offset,
    correctedSymbols,
    spacecraft,
    virtualChannel: (bytes[1]! >> 1) & 7,
    count: bytes[3]!,
    masterCount: bytes[2]!,
    privateData: (status & 0x4000) !== 0,
    fill: (status & 0x47ff) === ONLY_IDLE,
    firstHeaderPointer: status & 0x7ff,
    secondaryHeader: status & 0x8000 ? bytes.subarray(HEADER_SIZE + 1, start) : undefined,
    data: bytes.subarray(start, end),
    ocf,
    clcw,
  };
}
