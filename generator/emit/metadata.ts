import type { FieldMetadata, Metadata, PacketMetadata, ValueForm } from "../../runtime/metadata.js";
import { isWide } from "../expression/tree.js";
import { enumsOf, isBig, isSpare } from "../fields.js";
import { layoutHash } from "../layout-hash.js";
import type { Dictionary, Field, Packet, StoredField } from "../model.js";
import { dataLiteral } from "./code.js";
import type { Module } from "./module.js";
import { trailerOffsets } from "./places.js";

/** As `T`, with undefined for a property that is left out. */
type Loose<T> = { readonly [Key in keyof T]: T[Key] | undefined };

function rawFormOf({ element }: StoredField): ValueForm {
  if (element.kind === "integer" || element.kind === "bool" || element.kind === "float")
    return isBig(element) ? "bigint" : "number";
  return element.kind;
}

function formOf(field: Field): ValueForm | undefined {
  if (field.conversion !== undefined) return enumsOf(field.conversion).length > 0 ? "enum" : "number";
  if (field.kind === "derived") {
    const { type } = field.expression;
    return isWide(type) ? "bigint" : type.kind === "integer" || type.kind === "float" ? "number" : type.kind;
  }
  if (field.element.kind === "struct" && field.element.struct.clock !== undefined) return "time";
  return isSpare(field) ? undefined : field.element.kind === "bool" ? "boolean" : rawFormOf(field);
}

function describeField(field: Field, offsetBits: number | undefined): Loose<FieldMetadata> {
  const stored = field.kind === "stored" ? field : undefined;
  const element = stored?.element;
  const labels = [...new Set(enumsOf(field.conversion).flatMap(({ entries }) => entries.map(({ label }) => label)))];
  return {
    name: field.name,
    aliases: field.aliases.length > 0 ? field.aliases : undefined,
    type:
      element?.kind === "struct"
        ? element.struct.name
        : element?.kind === "packet"
          ? element.packet.name
          : stored?.typeName,
    form: formOf(field),
    rawForm: stored && rawFormOf(stored),
    counts: stored?.counts.length
      ? stored.counts.map((count) => (count.kind === "fixed" ? count.value : null))
      : undefined,
    offsetBits: offsetBits !== undefined && offsetBits >= 0 ? offsetBits : undefined,
    sizeBits: stored?.sizeBits,
    lsbFirst: stored?.lsbFirst || undefined,
    word: (element?.kind === "struct" && element.struct.word !== undefined) || undefined,
    unit: field.unit,
    limits: field.limits,
    labels: labels.length > 0 ? labels : undefined,
  };
}

function describeFields(fields: readonly Field[], offsets?: ReadonlyMap<Field, number>): FieldMetadata[] {
  return fields.map(
    (field) =>
      describeField(
        field,
        offsets?.get(field) ?? (field.kind === "stored" ? field.offsetBits : undefined),
      ) as FieldMetadata,
  );
}

function describePacket(packet: Packet, prefix: StoredField | undefined, embedded: boolean): Loose<PacketMetadata> {
  const apids = packet.apids.map(({ apids: [first, last], name, sizes, virtualChannels }) => ({
    first: Number(first),
    last: Number(last),
    name,
    sizes,
    virtualChannels,
  }));
  const before = prefix === undefined || embedded ? [] : [{ ...prefix, offsetBits: undefined }];
  return {
    extends: packet.ancestors.map(({ name }) => name),
    embedded: embedded || undefined,
    group: packet.group?.name,
    apids: apids.length > 0 ? (apids as PacketMetadata["apids"]) : undefined,
    fields: [
      ...describeFields([...before, ...packet.fields]),
      ...describeFields(packet.trailer, trailerOffsets(packet)).map((field) => ({ ...field, trailer: true })),
    ],
  };
}

export function emitIdentity(dictionary: Dictionary, module: Module): void {
  const identity = { name: dictionary.name, ...dictionary.source, layoutHash: layoutHash(dictionary) };
  module.statements.push(
    `/** The dictionary that this code was generated from. */\nexport const dictionary: rt.DictionaryIdentity = ${dataLiteral(identity, 1)};`,
  );
}

/** A module of its own, so that only the programs that import it carry it. */
export function emitMetadata(dictionary: Dictionary, module: Module): void {
  const { name, source, structs, packets, stream } = dictionary;
  const streamed = new Set(stream?.packets ?? packets.filter(({ embedded }) => !embedded));
  const metadata: Loose<Omit<Metadata, "structs" | "packets">> & { structs: object; packets: object } = {
    name,
    ...source,
    layoutHash: layoutHash(dictionary),
    structs: Object.fromEntries(
      structs.map((struct) => [struct.name, { time: struct.clock && true, fields: describeFields(struct.fields) }]),
    ),
    packets: Object.fromEntries(
      packets.map((packet) => [packet.name, describePacket(packet, stream?.prefix?.field, !streamed.has(packet))]),
    ),
  };
  module.statements.push(
    `/** The packets and fields of this dictionary, as data. */\nexport const metadata: rt.Metadata = ${dataLiteral(metadata, 4)};`,
  );
}
