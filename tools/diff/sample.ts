// A recording, decoded under two revisions and compared packet by packet.

import type { Diff } from "./diff.js";
import type { ChangeClass } from "../../generator/model/changes.js";
import { isSpare } from "../../generator/model/fields.js";
import { fieldsOf, innerFields, isTime } from "../../generator/model/members.js";
import type { Dictionary, Field } from "../../generator/model/model.js";
import type { DecoderOptions, StreamDecoder } from "../../runtime/index.js";

type AnyPacket = { readonly kind: string } & Readonly<Record<string, unknown>>;

/** A revision's generated code. */
interface Codec extends Record<
  "Decoder" | "RawDecoder",
  new (options?: DecoderOptions<AnyPacket>) => StreamDecoder<AnyPacket>
> {
  readonly packets: Readonly<Record<string, { encodeRaw(raw: unknown): Uint8Array }>>;
}

export interface SampleDifference {
  /** The old kind, and the old path of a field. It is the kind alone when a packet changes kind or no longer decodes. */
  readonly path: string;
  /** That of the gravest finding for its packet. */
  readonly class: ChangeClass;
  packets: number;
  /** How many packets of that kind there are. */
  of: number;
  readonly example: {
    readonly file: string;
    readonly offset: number;
    readonly item?: string;
    readonly old: string;
    readonly new: string;
  };
}

export interface SampleReport {
  /** Those that either revision decodes. */
  readonly packets: number;
  readonly changed: number;
  readonly differences: readonly SampleDifference[];
}

interface Revision {
  readonly model: Dictionary;
  readonly codec: Codec;
}

const UNDECODED = "(not decoded)";

/** Decodes a stream and says where each packet starts. A packet's size is that of its raw form, encoded again. */
class PlacedDecoder {
  readonly queue: { offset: number; packet: AnyPacket }[] = [];
  /** All packets before this offset have been queued. */
  settled = 0;
  /** Why the bytes at an offset were not decoded. */
  readonly problems = new Map<number, string>();
  readonly #undecoded = new Map<number, number>();
  readonly #codec: Codec;
  readonly #decoders;

  constructor(codec: Codec) {
    this.#codec = codec;
    this.#decoders = [
      new codec.Decoder({
        onUndecoded: (bytes, offset) => bytes.length > 0 && this.#undecoded.set(offset, bytes.length),
        onProblem: ({ offset, code }) => this.problems.set(offset, code),
      }),
      new codec.RawDecoder(),
    ];
  }

  #skip(): void {
    for (let size; (size = this.#undecoded.get(this.settled)) !== undefined; this.settled += size)
      this.#undecoded.delete(this.settled);
  }

  /** No chunk ends the stream. */
  push(chunk?: Uint8Array): void {
    const [packets, raws] = this.#decoders.map((decoder) => (chunk ? decoder.push(chunk) : decoder.end()));
    packets!.forEach((packet, i) => {
      this.#skip();
      this.queue.push({ offset: this.settled, packet });
      this.settled += this.#codec.packets[packet.kind]!.encodeRaw(raws![i]).length;
    });
    this.#skip();
    if (chunk === undefined) this.settled = Infinity;
  }

  /** Gives up the packets and problems that lie before `end`. */
  take(end: number): { packets: Map<number, AnyPacket>; problems: Map<number, string> } {
    const taken = this.queue.splice(0, this.queue.findLastIndex(({ offset }) => offset < end) + 1);
    const problems = new Map([...this.problems].filter(([offset]) => offset < end));
    for (const offset of problems.keys()) this.problems.delete(offset);
    return { packets: new Map(taken.map(({ offset, packet }) => [offset, packet])), problems };
  }
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function isObject(value: unknown): boolean {
  return typeof value === "object" && !isList(value);
}

function show(value: unknown): string {
  if (value === undefined) return "(absent)";
  if (isList(value)) return `(${value.length} items)`;
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "object" && !("ticks" in value! && "code" in value)
    ? "(a struct)"
    : (value as number).toString();
}

type Tell = (path: string, item: string, old: unknown, now: unknown) => void;

/** Calls `tell` for each value that differs. Its `path` names the field, and its `item` has the indices too. */
function compareContents(fields: readonly Field[], old: AnyPacket, now: AnyPacket, diff: Diff, tell: Tell): void {
  function values(field: Field, old: unknown, now: unknown, path: string, item: string): void {
    if (isList(old) && isList(now)) {
      if (old.length !== now.length) return tell(path, item, old, now);
      for (let i = 0; i < old.length; i++) if (old[i] !== now[i]) values(field, old[i], now[i], path, `${item}[${i}]`);
    } else if (isObject(old) && isObject(now) && innerFields(field).length > 0 && !isTime(field)) {
      objects(innerFields(field), old as AnyPacket, now as AnyPacket, path, item);
    } else if (old !== now && show(old) !== show(now)) tell(path, item, old, now);
  }
  function objects(fields: readonly Field[], old: AnyPacket, now: AnyPacket, path: string, item: string): void {
    for (const field of fields.filter((each) => !isSpare(each))) {
      const name = field.name in now ? field.name : (diff.fields.get(field) ?? field).name;
      values(field, old[field.name], now[name], `${path}.${field.name}`, item ? `${item}.${field.name}` : field.name);
    }
  }
  objects(fields, old, now, old.kind, "");
}

export async function compareSamples(
  inputs: readonly { readonly name: string; readonly chunks: AsyncIterable<Uint8Array> }[],
  before: Revision,
  after: Revision,
  diff: Diff,
): Promise<SampleReport> {
  const models = new Map(
    before.model.packets.map((packet) => [
      packet.name,
      { fields: fieldsOf(packet, before.model), heir: diff.packets.get(packet)?.name },
    ]),
  );
  const differences = new Map<string, SampleDifference>();
  const totals = new Map<string, number>();
  let [packets, changed] = [0, 0];
  const classOf = (kind: string | undefined): ChangeClass =>
    (["wire", "meaning", "api"] as const).find((each) =>
      diff.findings.some((finding) => finding.class === each && (kind === undefined || finding.packets.includes(kind))),
    ) ?? "compatible";

  function comparePackets(file: string, offset: number, old: AnyPacket | string, now: AnyPacket | string): void {
    const kind = typeof old === "string" ? UNDECODED : old.kind;
    const seen = new Set<string>();
    const count = (
      path: string,
      changeClass: () => ChangeClass,
      example: () => { item?: string; old: string; new: string },
    ): void => {
      const known = differences.get(path) ?? {
        path,
        class: changeClass(),
        packets: 0,
        of: 0,
        example: { file, offset, ...example() },
      };
      differences.set(path, known);
      if (!seen.has(path)) known.packets++;
      seen.add(path);
    };
    const model = models.get(kind);
    if (typeof old === "string" || typeof now === "string" || model?.heir !== now.kind) {
      const [was, is] = [old, now].map((each) => (typeof each === "string" ? each : each.kind));
      count(
        kind,
        () => (model ? classOf(undefined) : "compatible"),
        () => ({ old: was!, new: is! }),
      );
    } else {
      compareContents(model.fields, old, now, diff, (path, item, a, b) =>
        count(
          path,
          () => classOf(now.kind),
          () => ({ ...(item.includes("[") && { item }), old: show(a), new: show(b) }),
        ),
      );
    }
    totals.set(kind, (totals.get(kind) ?? 0) + 1);
    packets++;
    if (seen.size > 0) changed++;
  }

  for (const { name, chunks } of inputs) {
    const decoders = [new PlacedDecoder(before.codec), new PlacedDecoder(after.codec)];
    const advance = (chunk?: Uint8Array): void => {
      for (const decoder of decoders) decoder.push(chunk);
      const end = Math.min(...decoders.map(({ settled }) => settled));
      const sides = decoders.map((decoder) => decoder.take(end));
      for (const offset of [...new Set(sides.flatMap((side) => [...side.packets.keys()]))].sort((a, b) => a - b)) {
        const [old, now] = sides.map(
          (side) =>
            side.packets.get(offset) ??
            (side.problems.has(offset) ? `(not decoded: ${side.problems.get(offset)})` : UNDECODED),
        );
        comparePackets(name, offset, old!, now!);
      }
    };
    for await (const chunk of chunks) advance(chunk);
    advance();
  }
  for (const difference of differences.values()) difference.of = totals.get(difference.path.split(".")[0]!)!;
  return { packets, changed, differences: [...differences.values()] };
}
