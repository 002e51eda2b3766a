// Follows one virtual channel's frame count, and takes the packets out of its frames.

import { allocate } from "../slab.js";
import { FORMATS, NO_HEADER, type Frame } from "./frame.js";
import { HEADER_SIZE } from "./link.js";
import type { LinkProblemCode } from "./problems.js";
import { counted } from "../text.js";

/** What one virtual channel has carried. */
export interface ChannelStatistics {
  readonly spacecraft: number;
  readonly virtualChannel: number;
  /** Those that passed their checks, fill and duplicates included. */
  readonly frames: number;
  readonly correctedSymbols: number;
  readonly fill: number;
  /** Frames with the replay flag. */
  readonly replayed: number;
  /** Frames that the count skipped, those that were uncorrectable included. */
  readonly missing: number;
  readonly duplicates: number;
  /** Whole packets, without idle ones. */
  readonly packets: number;
  /** Bytes of the packet zones that are in no whole packet. */
  readonly droppedBytes: number;
}

export interface PacketSink {
  packet(bytes: Uint8Array): void;
  problem(code: LinkProblemCode, offset: number, message: string): void;
}

export const IDLE_APID = 0x7ff;

/** The size of the space packet whose header is at `at`. */
export function packetSize(bytes: Uint8Array, at: number): number {
  return bytes[at + 4]! * 256 + bytes[at + 5]! + HEADER_SIZE + 1;
}

function apidOf(bytes: Uint8Array, at: number): number {
  return (bytes[at]! & 7) * 256 + bytes[at + 1]!;
}

/** A run of frames that continue each other. A channel has one for live frames and one for replayed ones. */
class FrameRun {
  count = -1;
  /** Fill frames since `count` that did not follow it. */
  strayFill = 0;
  /** The last packet zone, to tell a duplicate by. */
  zone = new Uint8Array(0);
  offset = 0;
  /** How many frames the link had lost at that time. */
  lost = 0;
  /** Whether it is known where the next packet starts. */
  inStep = false;
  readonly #header = new Uint8Array(HEADER_SIZE);
  /** The packet in progress, or only room for its header until that is whole. */
  held: Uint8Array = this.#header;
  heldSize = 0;

  get isWhole(): boolean {
    return this.heldSize > HEADER_SIZE && this.heldSize === this.held.length;
  }

  get isIdle(): boolean {
    return this.heldSize >= 2 && apidOf(this.held, 0) === IDLE_APID;
  }

  /** Takes as many of the bytes from `at` up to `end` as the packet in progress needs. Gives where it stopped. */
  hold(data: Uint8Array, at: number, end: number): number {
    const header = this.#header;
    if (this.heldSize === 0 && at + HEADER_SIZE <= end) this.held = allocate(Uint8Array, packetSize(data, at));
    else if (this.heldSize < HEADER_SIZE) {
      this.held = header;
      while (at < end && this.heldSize < HEADER_SIZE) header[this.heldSize++] = data[at++]!;
      if (this.heldSize < HEADER_SIZE) return at;
      (this.held = allocate(Uint8Array, packetSize(header, 0))).set(header);
    }
    const size = Math.min(end - at, this.held.length - this.heldSize);
    this.held.set(data.subarray(at, at + size), this.heldSize);
    this.heldSize += size;
    return at + size;
  }
}

export class VirtualChannel {
  readonly statistics: { -readonly [Key in keyof ChannelStatistics]: number };
  readonly #sink: PacketSink;
  readonly #runs = [new FrameRun(), new FrameRun()] as const;
  #lastCount = -1;
  #isPrivate = false;

  constructor({ spacecraft, virtualChannel }: Frame, sink: PacketSink) {
    const zeros = { frames: 0, correctedSymbols: 0, fill: 0, replayed: 0, missing: 0, duplicates: 0, packets: 0 };
    this.statistics = { spacecraft, virtualChannel, ...zeros, droppedBytes: 0 };
    this.#sink = sink;
  }

  /** `lost` is how many frames' worth of the input has been unusable so far. */
  add(frame: Frame, lost: number): void {
    const { statistics } = this;
    const { count, data, offset } = frame;
    const replay = frame.kind === "aos" && frame.replay;
    const run = this.#runs[replay ? 1 : 0];
    const { counts } = FORMATS[frame.kind];
    const skipped = run.count < 0 ? 0 : (count - run.count - 1 + counts) % counts;
    statistics.frames++;
    statistics.correctedSymbols += frame.correctedSymbols;
    if (replay) statistics.replayed++;
    if (frame.fill) {
      // Some spacecraft count fill frames and some do not, so they never show a loss.
      statistics.fill++;
      if (run.count >= 0 && skipped === 0) run.count = this.#lastCount = count;
      else run.strayFill++;
      return;
    }
    if (count === run.count && data.length === run.zone.length && data.every((byte, i) => byte === run.zone[i])) {
      statistics.duplicates++;
      return this.#report("duplicate-frame", offset, `frame ${count} comes again, and is left out`);
    }
    if (skipped > 0) this.#reportGap(frame, run, skipped);
    // An 8-bit count cannot show a loss of 256 frames.
    else if (lost - run.lost >= counts) this.#cut(run, offset, "frames may be missing");
    if (run.zone.length !== data.length) run.zone = new Uint8Array(data.length);
    run.zone.set(data);
    run.count = this.#lastCount = count;
    run.strayFill = 0;
    run.offset = offset;
    run.lost = lost;
    if (frame.kind === "aos" || !frame.privateData) return this.#extract(frame, run);
    this.#cut(run, offset, "the next frame has private data");
    statistics.droppedBytes += data.length;
    if (!this.#isPrivate) this.#report("private-data", offset, "its synchronisation flag says that it has no packets");
    this.#isPrivate = true;
  }

  end(): void {
    for (const run of this.#runs) this.#cut(run, run.offset, "the input ends");
  }

  #report(code: LinkProblemCode, offset: number, message: string): void {
    this.#sink.problem(code, offset, `virtual channel ${this.statistics.virtualChannel}: ${message}`);
  }

  #reportGap({ kind, count, offset }: Frame, run: FrameRun, skipped: number): void {
    const { counts } = FORMATS[kind];
    // Live and replayed frames may share one count.
    if (count === (this.#lastCount + 1) % counts) return this.#cut(run, offset, "the replay flag changed");
    const isReset = kind === "aos" && skipped >= counts / 2;
    const missing = isReset ? 0 : skipped > run.strayFill ? skipped - run.strayFill : skipped;
    this.statistics.missing += missing;
    const verdict = isReset ? "it starts anew" : `${counted(missing, "frame")} missing`;
    this.#report("frame-gap", offset, `the count goes from ${run.count} to ${count}; ${verdict}`);
    this.#cut(run, offset, "its next frame is missing");
  }

  /** Drops the packet in progress, and waits for a pointer to the next. */
  #cut(run: FrameRun, offset: number, reason: string): void {
    const { held, heldSize, isIdle } = run;
    run.inStep = false;
    run.heldSize = 0;
    if (heldSize === 0 || isIdle) return;
    this.statistics.droppedBytes += heldSize;
    const packet =
      heldSize < HEADER_SIZE ? "a header" : `a packet of ${packetSize(held, 0)} with APID ${apidOf(held, 0)}`;
    this.#report("cut-packet", offset, `dropped ${counted(heldSize, "byte")} of ${packet}, since ${reason}`);
  }

  #emit(run: FrameRun): void {
    run.heldSize = 0;
    if (apidOf(run.held, 0) === IDLE_APID) return;
    this.statistics.packets++;
    this.#sink.packet(run.held);
  }

  #extract({ data, firstHeaderPointer: pointer, offset }: Frame, run: FrameRun): void {
    if (pointer !== NO_HEADER && pointer >= data.length) {
      this.#report(
        "bad-pointer",
        offset,
        `the first-header pointer is ${pointer}, past the ${data.length} bytes of data`,
      );
      this.statistics.droppedBytes += data.length;
      return this.#cut(run, offset, "its next frame cannot be used");
    }
    let at = pointer === NO_HEADER ? data.length : pointer;
    // Some spacecraft fill up a frame with the start of an idle packet, and never send the rest.
    if (at === 0 && run.isIdle) run.heldSize = 0;
    if (run.heldSize > 0) this.#continuePacket(run, data, at, offset);
    else if (at > 0) {
      if (run.inStep) this.#report("bad-pointer", offset, "a packet should start the frame, but the pointer denies it");
      run.inStep = false;
      this.statistics.droppedBytes += at;
    }
    while (at < data.length) {
      run.inStep = data[at]! >> 5 === 0;
      if (!run.inStep) {
        const message = `the packet at byte ${at} of the data has version ${data[at]! >> 5}, and is no space packet`;
        this.statistics.droppedBytes += data.length - at;
        return this.#report("bad-packet-header", offset, `${message}; the rest of the frame is dropped`);
      }
      at = run.hold(data, at, data.length);
      if (run.isWhole) this.#emit(run);
    }
  }

  /** A packet is whole only if its length agrees with `end`, where the frame's pointer says that the next starts. */
  #continuePacket(run: FrameRun, data: Uint8Array, end: number, offset: number): void {
    const reached = run.hold(data, 0, end);
    if (reached === end && run.isWhole) this.#emit(run);
    else if (reached < data.length) {
      this.#report("bad-pointer", offset, "the first-header pointer disagrees with the length of the packet before");
      this.statistics.droppedBytes += end - reached;
      this.#cut(run, offset, "its end is in doubt");
    }
  }
}
