// What a packet or a field holds.

import { nodesOf } from "../expression/tree.js";
import { enumsOf } from "./fields.js";
import type { Dictionary, Enum, Field, Packet, Struct } from "./model.js";

/** All of a packet's fields in wire order, with the stream's prefix if `dictionary` is given. */
export function fieldsOf(packet: Packet, dictionary?: Dictionary): Field[] {
  const prefix = packet.embedded ? undefined : dictionary?.stream?.prefix;
  return [
    ...(prefix && dictionary!.stream!.packets.includes(packet) ? [prefix.field] : []),
    ...packet.fields,
    ...packet.trailer,
  ];
}

/** The struct, time or packet that is a field's type. */
export function containerOf(field: Field): Struct | Packet | undefined {
  if (field.kind === "derived") return undefined;
  const { element } = field;
  return element.kind === "struct" ? element.struct : element.kind === "packet" ? element.packet : undefined;
}

export function innerFields(field: Field): readonly Field[] {
  const container = containerOf(field);
  return container === undefined ? [] : "trailer" in container ? fieldsOf(container) : container.fields;
}

export function isTime(field: Field): boolean {
  return field.kind === "stored" && field.element.kind === "struct" && field.element.struct.clock !== undefined;
}

/** The times that a derived field makes. */
export function timesOf(field: Field): Struct[] {
  return field.kind === "derived"
    ? nodesOf(field.expression).flatMap((node) => (node.kind === "time" ? node.struct : []))
    : [];
}

/** Every definition that some fields use, at any depth. */
export function definitionsIn(
  fields: readonly Field[],
  found: Set<Enum | Struct | Packet> = new Set(),
): Set<Enum | Struct | Packet> {
  for (const field of fields) {
    for (const each of [...enumsOf(field.conversion), ...timesOf(field)]) found.add(each);
    const container = containerOf(field);
    if (container !== undefined && !found.has(container)) definitionsIn(innerFields(field), found.add(container));
  }
  return found;
}

/** The names of all the types that a dictionary exports, less their `Raw` and `Input` forms. */
export function definitionNames({ enums, structs, packets }: Dictionary): Set<string> {
  return new Set(
    [...enums, ...structs, ...packets, ...packets.flatMap(({ ancestors }) => ancestors)].map(({ name }) => name),
  );
}
