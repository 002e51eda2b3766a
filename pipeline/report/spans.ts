// Where each field lies in one packet. The metadata has the fixed positions, and the raw values give the rest.

import type { FieldMetadata, Metadata } from "../../runtime/metadata.js";
import type { AnyPacket } from "../code/codecs.js";
import type { Span } from "./data.js";
import { fieldsWithin } from "./leaves.js";
import { amount, shown } from "./text.js";

/** One value in both its forms. */
type Pair = readonly [raw: unknown, value: unknown];

const ITEMS_SHOWN = 8;

function memberOf([raw, value]: Pair, key: string | number): Pair {
  const get = (from: unknown): unknown => (from as Record<string | number, unknown> | undefined)?.[key];
  return [get(raw), get(value)];
}

function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function textOf(value: unknown): string {
  if (!isList(value)) return String(value);
  const items = Array.from(value.slice(0, ITEMS_SHOWN), textOf).join(", ");
  return value.length > ITEMS_SHOWN ? `[${items}, … ${value.length} in all]` : `[${items}]`;
}

/** The bits of a number, text or bytes, or of an array of those `depth` deep. */
function bitsOf(field: FieldMetadata, raw: unknown, depth: number): number {
  if (depth > 0)
    return Array.from(raw as unknown[]).reduce((sum: number, item) => sum + bitsOf(field, item, depth - 1), 0);
  if (field.rawForm === "string" || field.rawForm === "bytes") return (raw as string).length * 8;
  return Number(/\d+$/.exec(field.type ?? "")?.[0] ?? 1);
}

class SpanCollector {
  readonly spans: Span[] = [];
  unlisted = 0;
  readonly #metadata: Metadata;
  readonly #most: number;
  /** The reordered word that is being walked. */
  #word: readonly [start: number, size: number] | undefined;

  constructor(metadata: Metadata, most: number) {
    this.#metadata = metadata;
    this.#most = most;
  }

  /** Each of these takes the bit at which something starts, and gives that after its end. */
  packet(fields: readonly FieldMetadata[], pair: Pair, path: string, start: number): number {
    const trailer = fields.filter((field) => field.trailer);
    const trailerBits = trailer.reduce((sum, field) => sum + (field.sizeBits ?? 0), 0);
    const body = fields.filter((field) => !field.trailer);
    let bit = this.#fields(body, pair, path, start);
    bit += -(bit + trailerBits) & 7;
    const extra = (memberOf(pair, "extraBytes")[0] as Uint8Array | undefined)?.length ?? 0;
    if (extra > 0) this.#list(`${path}extraBytes`, bit, extra * 8, false, amount(extra, "byte"));
    bit += extra * 8;
    for (const field of trailer) bit = this.field(field, memberOf(pair, field.name), path + field.name, bit);
    return bit;
  }

  field(field: FieldMetadata, pair: Pair, name: string, start: number, depth = field.counts?.length ?? 0): number {
    const [raw, value] = pair;
    if (raw === undefined || field.rawForm === undefined) return start;
    if (field.rawForm !== "packet" && (field.rawForm !== "struct" || (field.form === "time" && field.sizeBits))) {
      const size = field.sizeBits ?? bitsOf(field, raw, depth);
      const isBytes = field.rawForm === "bytes" && depth === 0;
      const text = isBytes ? amount(size / 8, "byte") : textOf(value ?? raw);
      const sent = field.rawForm === "number" && textOf(raw) !== text ? textOf(raw) : undefined;
      this.#list(name, start, size, field.lsbFirst === true, field.unit ? `${text} ${field.unit}` : text, sent);
      return start + size;
    }
    if (depth > 0) {
      const next = (bit: number, _: unknown, i: number): number =>
        this.field(field, memberOf(pair, i), `${name}[${i}]`, bit, depth - 1);
      return (raw as unknown[]).reduce(next, start);
    }
    const inner = fieldsWithin(this.#metadata, field);
    if (field.rawForm === "packet") return this.packet(inner, pair, `${name}.`, start);
    const outer = this.#word;
    if (field.word) this.#word ??= [start, Math.max(...inner.map((each) => each.offsetBits! + each.sizeBits! || 0))];
    const end = this.#fields(inner, pair, `${name}.`, start);
    this.#word = outer;
    return end;
  }

  #fields(fields: readonly FieldMetadata[], pair: Pair, path: string, start: number): number {
    let end = start;
    for (const field of fields) {
      const at = field.offsetBits === undefined ? end : start + field.offsetBits;
      const member = memberOf(pair, field.name);
      if (member[0] !== undefined) end = Math.max(end, this.field(field, member, path + field.name, at));
    }
    return end;
  }

  #list(name: string, start: number, size: number, lsbFirst: boolean, value: string, raw?: string): void {
    if (this.spans.length >= this.#most) return void this.unlisted++;
    const bytes = lsbFirst && (start | size) & 7 ? ([start & ~7, ((start & 7) + size + 7) & ~7] as const) : undefined;
    const around = this.#word ?? bytes;
    const [offsetBits, sizeBits] = around ?? [start, size];
    const within = around !== undefined;
    this.spans.push({ name: shown(name), offsetBits, sizeBits, within, value: shown(value), raw: raw && shown(raw) });
  }
}

/** The first `most` fields of a packet, how many more it has, and the bits of them all. */
export function spansOf(
  metadata: Metadata,
  raw: AnyPacket,
  packet: AnyPacket,
  most: number,
): { spans: Span[]; unlisted: number; sizeBits: number } {
  const collector = new SpanCollector(metadata, most);
  const { fields } = metadata.packets[packet.kind]!;
  // Only the stream's prefix can come first and have no offset. The packet's offsets count from its end.
  const prefix = fields[0]?.offsetBits === undefined ? fields[0] : undefined;
  const start = prefix ? collector.field(prefix, memberOf([raw, packet], prefix.name), prefix.name, 0) : 0;
  const sizeBits = collector.packet(fields.slice(prefix ? 1 : 0), [raw, packet], "", start);
  return { spans: collector.spans, unlisted: collector.unlisted, sizeBits };
}
