import { chunksOf, transformerOf, type ByteSource, type Transformer } from "../stream/sources.js";
import { ChannelDecoder } from "./channel-coding.js";
import { Codeblock } from "./codeblock.js";
import { FORMATS, readFrame, spacecraftOf, type Frame } from "./frame.js";
import { checkLink, type Link } from "./link.js";
import type { LinkProblem, LinkProblemCode } from "./problems.js";
import { SLIPPED, Synchronizer } from "./synchronizer.js";
import { VirtualChannel, type ChannelStatistics, type PacketSink } from "./virtual-channel.js";
import { counted } from "../text.js";

/** What a link decoder tells its caller, besides the packets. */
export interface LinkDecoderOptions {
  /** Called for damage and losses, in stream order. */
  readonly onProblem?: ((problem: LinkProblem) => void) | undefined;
  /** Called for each frame that passes its checks, fill included. The frame is the caller's to keep. */
  readonly onFrame?: ((frame: Frame) => void) | undefined;
  /** With `false`, WebAssembly is not even tried. The results are the same. */
  readonly webAssembly?: boolean | undefined;
}

/** What a link has carried so far. */
export interface LinkStatistics {
  /** All that were found: those of `channels`, the uncorrectable and the rejected. */
  readonly frames: number;
  readonly correctedSymbols: number;
  /** Frames that failed Reed-Solomon or their CRC, or that slipped. */
  readonly uncorrectable: number;
  /** Frames of another spacecraft, version or randomiser setting. */
  readonly rejected: number;
  readonly fill: number;
  readonly missing: number;
  readonly packets: number;
  /** Bytes of the input that are in no frame. */
  readonly skippedBytes: number;
  readonly channels: readonly ChannelStatistics[];
}

/** A large chunk is taken in slices, which keeps the buffers small and in the processor's cache. */
const SLICE_SIZE = 2 ** 16;

/** Takes the packets out of a downlink. It never throws on bad data, and any chunking gives the same result. */
export class LinkDecoder {
  readonly #link: Link;
  readonly #options: LinkDecoderOptions;
  readonly #coding: ChannelDecoder;
  readonly #block: Codeblock;
  readonly #synchronizer: Synchronizer;
  readonly #channels = new Map<number, VirtualChannel>();
  readonly #counts = { uncorrectable: 0, rejected: 0, skippedBytes: 0 };
  readonly #sink: PacketSink;
  /** The bytes of input that one frame takes. */
  readonly #frameLength: number;
  readonly #packets: Uint8Array[] = [];
  #received = 0;
  #ended = false;

  /** Throws a `RangeError` if the link's keys do not fit together. */
  constructor(link: Link, options: LinkDecoderOptions = {}) {
    checkLink(link);
    const { webAssembly = true } = options;
    this.#link = { ...link };
    this.#options = options;
    this.#coding = new ChannelDecoder(link, webAssembly);
    this.#block = new Codeblock(link, webAssembly);
    this.#frameLength = link.size * this.#coding.expansion;
    this.#synchronizer = new Synchronizer(this.#link, this.#block, {
      frame: (bit, corrected) => this.#takeFrame(this.#offsetOf(bit), corrected),
      problem: (code, bit, bits, message) => {
        const offset = this.#offsetOf(bit);
        const length = Math.min(this.#offsetOf(bit + bits), this.#received) - offset;
        this.#counts.skippedBytes += length;
        const said = code === "no-frame" ? `skipped ${counted(length, "byte")} ${message}` : message;
        options.onProblem?.({ code, offset, length, message: said });
      },
    });
    this.#sink = {
      packet: (bytes) => this.#packets.push(bytes),
      problem: (code, offset, message) => this.#report(code, offset, message),
    };
  }

  /** Takes the next bytes, and gives the space packets that they complete, less idle ones. The chunk is not kept. */
  push(chunk: Uint8Array): Uint8Array[] {
    if (this.#ended) throw new Error("push() was called after end(); make a new decoder for another stream");
    this.#received += chunk.length;
    for (let from = 0; from < chunk.length; from += SLICE_SIZE)
      this.#synchronizer.push(this.#coding.push(chunk.subarray(from, from + SLICE_SIZE)));
    return this.#packets.splice(0);
  }

  /** Ends the stream, reports what is left over, and gives the packets of any frames that were held back. */
  end(): Uint8Array[] {
    if (this.#ended) return [];
    this.#ended = true;
    this.#synchronizer.push(this.#coding.end());
    this.#synchronizer.end(this.#link.convolutional === undefined ? 7 : 15);
    for (const channel of this.#channels.values()) channel.end();
    return this.#packets.splice(0);
  }

  /** Decodes a whole source, and ends the stream. Each result suits a packet decoder's `pushPacket`. */
  async *decode(source: ByteSource): AsyncGenerator<Uint8Array, void, undefined> {
    for await (const chunk of chunksOf(source)) yield* this.push(chunk);
    yield* this.end();
  }

  /** For Web Streams: `body.pipeThrough(new TransformStream(decoder.transformer()))`. */
  transformer(): Transformer<Uint8Array> {
    return transformerOf(this);
  }

  /** A snapshot of the counts so far. */
  get statistics(): LinkStatistics {
    const channels = [...this.#channels].sort(([a], [b]) => a - b).map(([, { statistics }]) => ({ ...statistics }));
    const sum = (key: keyof ChannelStatistics): number => channels.reduce((all, each) => all + each[key], 0);
    const { uncorrectable, rejected, skippedBytes } = this.#counts;
    return {
      frames: sum("frames") + uncorrectable + rejected,
      correctedSymbols: sum("correctedSymbols"),
      uncorrectable,
      rejected,
      fill: sum("fill"),
      missing: sum("missing"),
      packets: sum("packets"),
      skippedBytes,
      channels,
    };
  }

  #offsetOf(bit: number): number {
    return Math.floor((bit * this.#coding.expansion) / 8);
  }

  #report(code: LinkProblemCode, offset: number, message: string): void {
    this.#options.onProblem?.({ code, offset, length: this.#frameLength, message });
  }

  #drop(code: LinkProblemCode, offset: number, message: string): void {
    this.#counts[code === "uncorrectable" ? "uncorrectable" : "rejected"]++;
    this.#report(code, offset, message);
  }

  #takeFrame(offset: number, corrected: number): void {
    const link = this.#link;
    const { frame: bytes, view } = this.#block;
    if (corrected < 0 || bytes[0]! >> 6 !== FORMATS[link.frame].version) return this.#explain(offset, corrected);
    const spacecraft = spacecraftOf(link, view);
    if (link.spacecraft !== undefined && spacecraft !== link.spacecraft) {
      const show = (id: number): string => `${id} (0x${id.toString(16).toUpperCase()})`;
      const message = `the frame is from spacecraft ${show(spacecraft)}, not ${show(link.spacecraft)}`;
      return this.#drop("wrong-spacecraft", offset, message);
    }
    const { onFrame } = this.#options;
    const frame = readFrame(link, bytes, view, offset, corrected);
    if (frame === undefined) return this.#drop("bad-frame-header", offset, "the headers leave no room for data");
    onFrame?.(readFrame(link, bytes.slice(), view, offset, corrected)!);

    const key = spacecraft * 64 + frame.virtualChannel;
    let channel = this.#channels.get(key);
    if (channel === undefined) this.#channels.set(key, (channel = new VirtualChannel(frame, this.#sink)));
    const { uncorrectable, rejected, skippedBytes } = this.#counts;
    channel.add(frame, uncorrectable + rejected + Math.ceil(skippedBytes / this.#frameLength));
  }

  /** Drops a frame that failed its checks or has the wrong version, and says why. */
  #explain(offset: number, corrected: number): void {
    const link = this.#link;
    const block = this.#block;
    const { fault } = block;
    const version = block.frame[0]! >> 6;
    const wanted = FORMATS[link.frame].version;
    if (corrected === SLIPPED) return this.#drop("uncorrectable", offset, "bits were lost or gained within the frame");
    // The randomiser's sequence starts with ones, so a wrong setting inverts the version.
    if (version === (wanted ^ 3)) {
      block.randomize();
      const isChecked = link.reedSolomon !== undefined || link.fecf === true;
      const isOurs = link.spacecraft === undefined || spacecraftOf(link, block.view) === link.spacecraft;
      if (block.verify() >= 0 && (isChecked || isOurs)) {
        const message = link.randomized
          ? "the frame is not randomised, but the link says that it is"
          : "the frame is randomised, but the link says that it is not";
        return this.#drop("wrong-randomizer", offset, message);
      }
    }
    if (corrected < 0) {
      const message =
        fault === "fecf" ? "the frame fails its CRC" : "a Reed-Solomon codeword has more than 16 wrong symbols";
      return this.#drop("uncorrectable", offset, message);
    }
    const found = `${version}${[" (TM)", " (AOS)"][version] ?? ""}`;
    const message = `the frame has version ${found}, where ${link.frame.toUpperCase()} frames have ${wanted}`;
    this.#drop("bad-frame-header", offset, message);
  }
}
