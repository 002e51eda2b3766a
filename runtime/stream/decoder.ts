import { readSized } from "../codec.js";
import { DecodeError } from "../errors.js";
import { showSizes, sizesOf, type PacketType, type Sizes, type StreamType } from "../packet-type.js";
import { Reader } from "../reader.js";
import { Counters, type ApidStatistics, type Continuity } from "./counters.js";
import { Framer, type Outcome } from "./framer.js";
import { Reassembler, type Group } from "./groups.js";
import { Headers, type Header } from "./headers.js";
import type { Problem, ProblemCode } from "./problems.js";
import { chunksOf, transformerOf, type ByteSource, type Transformer } from "./sources.js";
import { Window } from "./window.js";

/** A well-framed packet where it lies in the stream. `bytes` and `totals` hold only during the call. */
export interface Framed<Packet> {
  readonly outcome: "decoded" | "unknown" | "idle" | "rejected";
  readonly packet: Packet | undefined;
  readonly offset: number;
  /** With the stream's prefix, if it has one. */
  readonly bytes: Uint8Array;
  /** Those of its APID, with it counted. */
  readonly totals: ApidStatistics;
}

/** What a decoder tells its caller, besides the packets. */
export interface DecoderOptions<Packet> {
  /** Called for damage, unknown packets and warnings, in stream order. */
  readonly onProblem?: ((problem: Problem) => void) | undefined;
  /** Turns reassembly on. Called for each group, whole or not; its packets are also returned one by one. */
  readonly onGroup?: ((group: Group<Packet>) => void) | undefined;
  /** Called, in stream order, with a copy of every byte that is not part of a decoded packet. */
  readonly onUndecoded?: ((bytes: Uint8Array, offset: number) => void) | undefined;
  /** Called, in stream order, for each well-framed packet, decoded or not. */
  readonly onFramed?: ((framed: Framed<Packet>) => void) | undefined;
  /** This many bytes precede each packet, and are passed over. For files with a prefix that the dictionary does not state. */
  readonly skipPrefix?: number | undefined;
}

/** What a stream has held so far. */
export interface Statistics {
  /** The five parts add up to `total`, which leaves out bytes that are not yet settled. */
  readonly bytes: {
    readonly total: number;
    readonly decoded: number;
    /** Well framed, but no definition matches. */
    readonly unknown: number;
    readonly idle: number;
    /** Matched, but failed a check. */
    readonly rejected: number;
    /** Not part of any packet. */
    readonly skipped: number;
  };
  readonly apids: readonly ApidStatistics[];
  /** How many packets of each kind were decoded. */
  readonly kinds: Readonly<Record<string, number>>;
}

/** A large chunk is taken in slices, which keeps the window small and in the processor's cache. */
const SLICE_SIZE = 2 ** 17;

function withSkippedPrefix(stream: StreamType, size: number): StreamType {
  const { prefix } = stream;
  if (!Number.isSafeInteger(size) || size < 0) throw new RangeError(`a prefix cannot have ${size} bytes`);
  if (size === 0 || (prefix?.optional === false && prefix.size === size)) return stream;
  if (prefix?.optional === false)
    throw new RangeError(`the dictionary already states a prefix, of ${prefix.size} bytes`);
  return { ...stream, prefix: { size, optional: false, accepts: () => true } };
}

/** Decodes a stream of bytes into packets. It never throws on bad data, and any chunking gives the same result. */
export class StreamDecoder<Packet> {
  readonly #stream: StreamType;
  readonly #readsPrefix: boolean;
  readonly #options: DecoderOptions<Packet>;
  readonly #window = new Window();
  readonly #reader = new Reader(this.#window.view);
  readonly #counters: Counters;
  /** Those that the statistics give, which differ where the prefix counts packets. */
  readonly #reported: Counters;
  readonly #framer: Framer<Packet>;
  readonly #groups: Reassembler<Packet> | undefined;
  readonly #bytes = { decoded: 0, unknown: 0, idle: 0, rejected: 0, skipped: 0 };
  readonly #kinds = new Map<PacketType, { count: number; warned: boolean }>();
  #packets: Packet[] = [];
  /** The run of skipped bytes that is not yet reported. */
  #skipped: { offset: number; length: number; cut: string | undefined } | undefined;

  protected constructor(stated: StreamType, form: "read" | "readRaw", options: DecoderOptions<Packet>) {
    const stream = withSkippedPrefix(stated, options.skipPrefix ?? 0);
    this.#readsPrefix = stream === stated;
    this.#stream = stream;
    this.#options = options;
    this.#counters = new Counters(stream.framing.counterBits ?? 0, stream.sharedCounter);
    const sequence = stream.prefix?.sequence;
    this.#reported = sequence === undefined ? this.#counters : new Counters(sequence.counterBits, stream.sharedCounter);
    this.#framer = new Framer(stream, this.#window, new Headers(stream, this.#window, this.#counters), {
      decode: (header) => this.#decode(header, header.type![form] as (r: Reader) => Packet),
      accept: (header, outcome) => this.#accept(header, outcome),
      skip: (start, end, cut) => this.#skip(start, end, cut),
    });
    const { onGroup, onProblem } = options;
    this.#groups = onGroup && new Reassembler(onGroup, (problem) => onProblem?.(problem));
  }

  /** Takes the next bytes, and gives the packets that they complete. The chunk is not kept. */
  push(chunk: Uint8Array): Packet[] {
    const window = this.#window;
    if (window.ended) throw new Error("push() was called after end(); make a new decoder for another stream");
    for (let from = 0; from < chunk.length; from += SLICE_SIZE) {
      this.#framer.position -= window.append(chunk.subarray(from, from + SLICE_SIZE), this.#framer.position);
      if (window.base + window.length >= window.needed) this.#framer.run();
    }
    return this.#takePackets();
  }

  /** Ends the stream, reports what is left over, and gives any packets that damage before them had held back. */
  end(): Packet[] {
    this.#window.ended = true;
    this.#framer.run();
    this.#reportSkipped(true);
    this.#groups?.end();
    return this.#takePackets();
  }

  /** Decodes a whole source, and ends the stream. */
  async *decode(source: ByteSource): AsyncGenerator<Packet, void, undefined> {
    for await (const chunk of chunksOf(source)) yield* this.push(chunk);
    yield* this.end();
  }

  /** For Web Streams: `body.pipeThrough(new TransformStream(decoder.transformer()))`. */
  transformer(): Transformer<Packet> {
    return transformerOf(this);
  }

  /** A snapshot of the counts so far. */
  get statistics(): Statistics {
    return {
      bytes: { total: Object.values(this.#bytes).reduce((sum, part) => sum + part), ...this.#bytes },
      apids:
        (this.#stream.prefix?.sequence ?? this.#stream.framing).apid === undefined ? [] : this.#reported.statistics(),
      kinds: Object.fromEntries(Array.from(this.#kinds, ([type, { count }]) => [type.kind, count])),
    };
  }

  #takePackets(): Packet[] {
    const packets = this.#packets;
    this.#packets = [];
    return packets;
  }

  #decode({ type, start, at, end }: Header, read: (r: Reader) => Packet): Outcome<Packet> {
    const r = this.#reader.open(type!.kind, at, end, start < at && this.#readsPrefix ? start : -1);
    r.view = this.#window.view;
    try {
      return { packet: readSized(type!, r, read), extraSize: r.extraSize };
    } catch (error) {
      if (error instanceof DecodeError) return error;
      throw error;
    }
  }

  #count({ apid, count, idle, start, at, end }: Header, rejected: boolean): Continuity {
    const continuity = this.#counters.record(apid, idle ? -1 : count, end - at, rejected);
    if (this.#reported === this.#counters) return continuity;
    if (start === at) return this.#reported.record(apid, -1, end - at, rejected);
    const sequence = this.#stream.prefix!.sequence!;
    const { view } = this.#window;
    return this.#reported.record(sequence.apid(view, start), sequence.counter(view, start), end - at, rejected);
  }

  #accept(header: Header, outcome: Outcome<Packet> | undefined): void {
    const { apid, start, at, end } = header;
    const rejected = outcome instanceof DecodeError;
    if (this.#skipped !== undefined) this.#reportSkipped(false);
    const continuity = this.#count(header, rejected);
    if (rejected || continuity === "gap") {
      const ownCounter = !this.#stream.sharedCounter && this.#reported === this.#counters;
      this.#groups?.interrupt(apid, !ownCounter && !rejected, rejected);
    }
    this.#options.onFramed?.({
      outcome: rejected ? "rejected" : outcome !== undefined ? "decoded" : header.idle ? "idle" : "unknown",
      packet: rejected ? undefined : outcome?.packet,
      offset: this.#window.base + start,
      bytes: this.#window.bytes.subarray(start, end),
      totals: this.#reported.latest!,
    });
    if (outcome === undefined || rejected) return this.#setAside(header, outcome);

    const type = header.type!;
    const { view, base } = this.#window;
    let kind = this.#kinds.get(type);
    if (kind === undefined) this.#kinds.set(type, (kind = { count: 0, warned: false }));
    kind.count++;
    this.#bytes.decoded += end - start;
    this.#packets.push(outcome.packet);
    if (!kind.warned && (!header.fits || (outcome.extraSize > 0 && !isListed(sizesOf(type, view, at), end - at)))) {
      kind.warned = true;
      const defined = header.fits ? `${end - at - outcome.extraSize} bytes` : showSizes(sizesOf(type, view, at));
      const kept = outcome.extraSize > 0 ? "the rest is kept in extraBytes" : "its last field takes the rest";
      this.#report(
        "extra-bytes",
        header,
        `${type.kind} has ${end - at} bytes where its definition has ${defined}; ${kept}`,
      );
    }
    if (type.group !== undefined) {
      this.#groups?.add(
        type.group,
        { packet: outcome.packet, apid, view, at, size: end - at, offset: base + at },
        continuity,
      );
    }
  }

  #setAside(header: Header, error: DecodeError | undefined): void {
    const { start, end } = header;
    const { bytes, base } = this.#window;
    this.#bytes[error !== undefined ? "rejected" : header.idle ? "idle" : "unknown"] += end - start;
    this.#options.onUndecoded?.(bytes.slice(start, end), base + start);
    if (header.idle || this.#options.onProblem === undefined) return;
    const message = error?.message ?? `no definition matches ${this.#describe(header)}`;
    this.#report(error?.code ?? "unknown-packet", header, message, { bytes: bytes.slice(start, end) });
  }

  #report(code: ProblemCode, { start, end }: Header, message: string, more: Pick<Problem, "bytes"> = {}): void {
    this.#options.onProblem?.({ code, offset: this.#window.base + start, length: end - start, message, ...more });
  }

  #describe({ type, apid, at, end }: Header): string {
    const source = this.#stream.framing.apid === undefined ? "" : ` with APID ${apid}`;
    return `a packet of ${end - at} bytes${source}${type === undefined ? "" : ` (${type.kind})`}`;
  }

  #skip(start: number, end: number, cut: Header | undefined): void {
    const { bytes, base } = this.#window;
    this.#skipped ??= { offset: base + start, length: 0, cut: cut && this.#describe(cut) };
    this.#skipped.length += end - start;
    this.#bytes.skipped += end - start;
    this.#options.onUndecoded?.(bytes.slice(start, end), base + start);
  }

  #reportSkipped(atEnd: boolean): void {
    if (this.#skipped === undefined) return;
    const { offset, length, cut } = this.#skipped;
    this.#skipped = undefined;
    const bytes = `${length} byte${length === 1 ? "" : "s"}`;
    const stray = atEnd && length < this.#stream.framing.headerSize + (this.#stream.prefix?.size ?? 0);
    let message = stray
      ? `the input ends with ${bytes}, too few for a header`
      : `skipped ${bytes} in which no packet starts`;
    if (cut !== undefined)
      message = `${cut} starts here, but ${atEnd ? "the input ends" : "another packet starts"} after ${bytes}`;
    this.#options.onProblem?.({ code: cut !== undefined || stray ? "truncated" : "garbage", offset, length, message });
  }
}

/** Whether the dictionary names this very size, and so expects whatever it leaves over. */
function isListed(sizes: Sizes, size: number): boolean {
  return sizes.some(([min, max]) => min === size && max === size);
}
