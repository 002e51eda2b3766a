// What a stream could take an encoded packet for, other than its own kind.

import { not } from "../expression/operators.js";
import { solve } from "../expression/solve.js";
import { isStored } from "../model/fields.js";
import type { Packet, Stream } from "../model/model.js";
import { overlapsOf } from "../model/overlaps.js";
import { enclose } from "./code.js";
import type { Module } from "./module.js";
import { packetTypeOf } from "./packet-type.js";

const overlaps = new WeakMap<Stream, Map<Packet, Packet[]>>();

/** Whether values can make it idle by mistake. A kind that is always idle, or whose data is mere bytes, is how fill is made. */
function mayBeIdle({ framing, conditions, fields, trailer }: Packet): boolean {
  if (framing?.idle === undefined) return false;
  const data = [...fields, ...trailer].filter(isStored).filter(({ owner }) => owner !== framing.owner);
  if (data.length === 1 && data[0]!.element.kind === "bytes" && data[0]!.open) return false;
  return [framing.idle, not(framing.idle)].every((expression) => solve([...conditions, { expression }]) !== "none");
}

/** The properties of the runtime's `Confirmation` that say so. */
export function rivalProperties(packet: Packet, module: Module): string[] {
  const { stream } = module.output.dictionary;
  const all = stream && (overlaps.get(stream) ?? overlaps.set(stream, overlapsOf(stream.packets)).get(stream));
  const earlier = all?.get(packet);
  if (earlier === undefined) return [];
  const rivals = earlier
    .filter((other) => solve([...other.conditions, ...packet.conditions]) !== "none")
    .map((other) => module.use(packetTypeOf(other, module.output)));
  return [
    ...(rivals.length > 0 ? [`rivals: ${enclose("[", rivals, true)}`] : []),
    ...(mayBeIdle(packet) ? ["mayBeIdle: true"] : []),
  ];
}
