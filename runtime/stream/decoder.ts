import { readSized } from "../codec.js";
import { DecodeError } from "../errors.js";
import { isListed, showSizes, sizesOf, type PacketType, type StreamType } from "../packet-type.js";
import { Reader } from "../reader.js";
import { isOffered, offer, withdraw } from "../simd/stage.js";
import { Counters, type Continuity } from "./counters.js";
import { Cruiser } from "./cruiser.js";
import { Framer, type Outcome } from "./framer.js";
import { Reassembler, type Group } from "./groups.js";
import { Headers, type Header } from "./headers.js";
import type { Kind } from "./lanes.js";
import type { Collector, DecoderOptions, Statistics } from "./options.js";
import type { Problem, ProblemCode } from "./problems.js";
import { chunksOf, transformerOf, type ByteSource, type Transformer } from "./sources.js";
import { Window } from "./window.js";

export type { Collector, DecoderOptions, Framed, Statistics } from "./options.js";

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
  readonly #kinds = new Map<PacketType, Kind>();
  readonly #cruiser: Cruiser;
  readonly #form: "read" | "readRaw" | Collector<Packet>;
  readonly #collector: Collector<Packet> | undefined;
  readonly #apids: ReadonlySet<number> | undefined;
  /** Where the stream is in relation to `range`, and the offset from which a packet moves it on. */
  #phase: "before" | "inside" | "after" = "inside";
  #boundary = Infinity;
  /** The statistics outside `range`. */
  #final: Statistics = { bytes: { total: 0, ...this.#bytes }, apids: [], kinds: {} };
  #packets: Packet[] = [];
  /** The run of skipped bytes that is not yet reported. */
  #skipped: { offset: number; length: number; cut: string | undefined } | undefined;

  protected constructor(
    stated: StreamType,
    form: "read" | "readRaw" | Collector<Packet>,
    options: DecoderOptions<Packet>,
  ) {
    const stream = withSkippedPrefix(stated, options.skipPrefix ?? 0);
    this.#readsPrefix = stream === stated;
    this.#stream = stream;
    this.#options = options;
    this.#counters = new Counters(stream.framing.counterBits ?? 0, stream.sharedCounter);
    const sequence = stream.prefix?.sequence;
    this.#reported = sequence === undefined ? this.#counters : new Counters(sequence.counterBits, stream.sharedCounter);
    this.#form = form;
    this.#collector = typeof form === "object" ? form : undefined;
    this.#apids = options.apids && new Set(options.apids);
    const [from, to] = options.range ?? [0, Infinity];
    if (!(from >= 0 && to >= from)) throw new RangeError(`a range cannot run from ${from} to ${to}`);
    this.#phase = from === to ? "after" : from > 0 ? "before" : "inside";
    this.#boundary = from > 0 ? from : to;
    const headers = new Headers(stream, this.#window, this.#counters);
    this.#cruiser = new Cruiser(stream, this.#window, headers, this.#counters, {
      open: (kind, start, at, end) => this.#open(kind, start, at, end),
      packetsOf: (apid) => (this.#collector === undefined && this.#isWanted(apid) ? this.#packets : undefined),
      took: (kind, apid, start, at, end, count) => {
        this.#book(kind, apid, start, at, end, count);
        for (let i = 0, size = end - start; i < count && this.#reported !== this.#counters; i++)
          this.#countByPrefix(apid, start + i * size, at + i * size, end + i * size, false);
      },
    });
    this.#framer = new Framer(stream, this.#window, headers, {
      decode: (header) => this.#decode(header),
      cruise: (header, strong) => this.#cruise(header, strong),
      accept: (header, outcome) => this.#accept(header, outcome),
      skip: (start, end, cut) => this.#skip(start, end, cut),
    });
    const { onGroup } = options;
    const give = (group: Group<Packet>): void => {
      if (this.#isWanted(group.apid)) onGroup!(group);
    };
    this.#groups = onGroup && new Reassembler(give, (problem) => this.#tell(problem));
  }

  /** Takes the next bytes, and gives the packets that they complete. The chunk is not kept. */
  push(chunk: Uint8Array): Packet[] {
    const window = this.#window;
    if (window.ended) throw new Error("push() was called after end(); make a new decoder for another stream");
    for (let from = 0; from < chunk.length && !this.finished; from += SLICE_SIZE) {
      this.#framer.position -= window.append(chunk.subarray(from, from + SLICE_SIZE), this.#framer.position);
      if (window.base + window.length >= window.needed) this.#run();
    }
    return this.#takePackets();
  }

  /** Ends the stream, reports what is left over, and gives any packets that damage before them had held back. */
  end(): Packet[] {
    this.#window.ended = true;
    if (!this.finished) this.#run();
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

  /** Whether the stream has passed the end of `range`, so that the rest of it is not needed. */
  get finished(): boolean {
    return this.#phase === "after";
  }

  /** A snapshot of the counts so far. */
  get statistics(): Statistics {
    if (this.#phase !== "inside") return this.#final;
    return {
      bytes: { total: Object.values(this.#bytes).reduce((sum, part) => sum + part), ...this.#bytes },
      apids:
        (this.#stream.prefix?.sequence ?? this.#stream.framing).apid === undefined ? [] : this.#reported.statistics(),
      kinds: Object.fromEntries(
        [...this.#kinds].flatMap(([type, { count }]) => (count > 0 ? [[type.kind, count]] : [])),
      ),
    };
  }

  #run(): void {
    offer(this.#window.view, this.#framer.position, this.#window.length);
    try {
      this.#framer.run();
    } finally {
      withdraw();
      this.#collector?.settle();
    }
  }

  /** Enters or leaves `range`, at the first packet that starts at or after one of its ends. */
  #cross(offset: number): void {
    const to = this.#options.range![1];
    if (this.#phase === "before") {
      Object.assign(this.#bytes, { decoded: 0, unknown: 0, idle: 0, rejected: 0, skipped: 0 });
      for (const kind of this.#kinds.values()) kind.count = 0;
      this.#reported.restart();
      this.#phase = "inside";
      this.#boundary = to;
    }
    if (offset < to) return;
    this.#final = this.statistics;
    this.#phase = "after";
    this.#boundary = Infinity;
  }

  #isWanted(apid: number): boolean {
    return this.#phase === "inside" && (this.#apids === undefined || this.#apids.has(apid));
  }

  #tell(problem: Problem): void {
    if (this.#phase === "inside") this.#options.onProblem?.(problem);
  }

  #giveUndecoded(start: number, end: number): void {
    const { bytes, base } = this.#window;
    if (this.#phase === "inside") this.#options.onUndecoded?.(bytes.slice(start, end), base + start);
  }

  #kindOf(type: PacketType): Kind {
    let kind = this.#kinds.get(type);
    if (kind === undefined) {
      const form = this.#form;
      const { check: read, bySize = false } = typeof form === "object" ? form.checkOf(type) : { check: type[form] };
      this.#kinds.set(type, (kind = { type, read, bySize, count: 0, warned: false }));
    }
    return kind;
  }

  /** Books `count` decoded packets of one size, of which the first is at these indexes. */
  #book(kind: Kind, apid: number, start: number, at: number, end: number, count: number): void {
    kind.count += count;
    this.#bytes.decoded += (end - start) * count;
    if (this.#collector === undefined || !this.#isWanted(apid)) return;
    const { bytes, view, length } = this.#window;
    this.#collector.add(kind.type, bytes, this.#readsPrefix ? start : at, at, end, count);
    // A batch that was filled just now has used the kernels for its own bytes.
    if (!isOffered(view)) offer(view, start + (end - start) * count, length);
  }

  #open({ type }: Kind, start: number, at: number, end: number): Reader {
    this.#reader.view = this.#window.view;
    return this.#reader.open(type.kind, at, end, start < at && this.#readsPrefix ? start : -1);
  }

  #cruise(last: Header, strong: number): number {
    if (this.#groups !== undefined || this.#options.onFramed !== undefined) return last.end;
    const { base, length } = this.#window;
    this.#cruiser.learn(last, this.#kindOf(last.type!), strong);
    return this.#cruiser.run(last.end, Math.max(Math.min(this.#boundary - base, length), 0) | 0);
  }

  #takePackets(): Packet[] {
    if (this.#collector !== undefined) return this.#collector.take(this.#window.ended);
    const packets = this.#packets;
    this.#packets = [];
    return packets;
  }

  #decode({ type, start, at, end }: Header): Outcome<Packet> {
    const kind = this.#kindOf(type!);
    const r = this.#open(kind, start, at, end);
    try {
      return { packet: readSized(type!, r, kind.read) as Packet, extraSize: r.extraSize };
    } catch (error) {
      if (error instanceof DecodeError) return error;
      throw error;
    }
  }

  #count({ apid, count, idle, start, at, end }: Header, rejected: boolean): Continuity {
    const continuity = this.#counters.record(apid, idle ? -1 : count, end - at, rejected);
    return this.#reported === this.#counters ? continuity : this.#countByPrefix(apid, start, at, end, rejected);
  }

  #countByPrefix(apid: number, start: number, at: number, end: number, rejected: boolean): Continuity {
    if (start === at) return this.#reported.record(apid, -1, end - at, rejected);
    const sequence = this.#stream.prefix!.sequence!;
    const { view } = this.#window;
    return this.#reported.record(sequence.apid(view, start), sequence.counter(view, start), end - at, rejected);
  }

  #accept(header: Header, outcome: Outcome<Packet> | undefined): void {
    const { apid, start, at, end } = header;
    const rejected = outcome instanceof DecodeError;
    if (this.#skipped !== undefined) this.#reportSkipped(false);
    if (this.#window.base + start >= this.#boundary && !this.finished) this.#cross(this.#window.base + start);
    const continuity = this.#count(header, rejected);
    if (rejected || continuity === "gap") {
      const ownCounter = !this.#stream.sharedCounter && this.#reported === this.#counters;
      this.#groups?.interrupt(apid, !ownCounter && !rejected, rejected);
    }
    if (this.#isWanted(apid))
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
    const kind = this.#kindOf(type);
    this.#book(kind, apid, start, at, end, 1);
    if (this.#collector === undefined && this.#isWanted(apid)) this.#packets.push(outcome.packet);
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
    const { bytes } = this.#window;
    this.#bytes[error !== undefined ? "rejected" : header.idle ? "idle" : "unknown"] += end - start;
    this.#giveUndecoded(start, end);
    if (header.idle || this.#options.onProblem === undefined) return;
    const message = error?.message ?? `no definition matches ${this.#describe(header)}`;
    this.#report(error?.code ?? "unknown-packet", header, message, { bytes: bytes.slice(start, end) });
  }

  #report(code: ProblemCode, { start, end }: Header, message: string, more: Pick<Problem, "bytes"> = {}): void {
    this.#tell({ code, offset: this.#window.base + start, length: end - start, message, ...more });
  }

  #describe({ type, apid, at, end }: Header): string {
    const source = this.#stream.framing.apid === undefined ? "" : ` with APID ${apid}`;
    return `a packet of ${end - at} bytes${source}${type === undefined ? "" : ` (${type.kind})`}`;
  }

  #skip(start: number, end: number, cut: Header | undefined): void {
    this.#skipped ??= { offset: this.#window.base + start, length: 0, cut: cut && this.#describe(cut) };
    this.#skipped.length += end - start;
    this.#bytes.skipped += end - start;
    this.#giveUndecoded(start, end);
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
    this.#tell({ code: cut !== undefined || stray ? "truncated" : "garbage", offset, length, message });
  }
}
