// Which packets there are, and which of them gets some bytes.

import { solve } from "../../generator/expression/solve.js";
import { fieldsOf } from "../../generator/model/members.js";
import type { Dictionary, Named, Packet } from "../../generator/model/model.js";
import { requirements } from "../../generator/model/aspects.js";
import { compareNotes } from "./compare-aspects.js";
import type { Comparison } from "./comparison.js";
import type { Change } from "./finding.js";
import type { Sighting } from "./merge.js";

function selectionOf({ conditions }: Packet): string {
  return requirements(conditions, ({ name }) => name).join(" && ");
}

/** Pairs old packets with new ones: by name, then by selection and fields, then by selection alone. */
export function matchPackets(before: Dictionary, after: Dictionary): Map<Packet, Packet> {
  const pairs = new Map<Packet, Packet>();
  const free = new Set(after.packets);
  const fieldNames = (packet: Packet): string =>
    fieldsOf(packet)
      .map(({ name }) => name)
      .join();
  const keys: ((packet: Packet) => string | undefined)[] = [
    ({ name }) => name,
    (packet) => `${packet.embedded} ${selectionOf(packet)} ${fieldNames(packet)}`,
    (packet) => (packet.embedded ? undefined : selectionOf(packet)),
  ];
  for (const keyOf of keys) {
    const candidates = new Map([...free].map((packet) => [keyOf(packet), packet]));
    for (const old of before.packets.filter((packet) => !pairs.has(packet) && keyOf(packet) !== undefined)) {
      const now = candidates.get(keyOf(old));
      if (now !== undefined && free.delete(now)) pairs.set(old, now);
    }
  }
  return new Map(before.packets.flatMap((old) => (pairs.has(old) ? [[old, pairs.get(old)!]] : [])));
}

function overlap(a: Packet, b: Packet): boolean {
  return solve([...a.conditions, ...b.conditions]) !== "none";
}

/** Packets that come, go, change their names or change their turn. */
export function comparePacketLists(
  before: Dictionary,
  after: Dictionary,
  pairs: ReadonlyMap<Packet, Packet>,
  comparison: Comparison,
): Sighting[] {
  const found: Sighting[] = [];
  const report = (
    { name, at }: Pick<Named, "name" | "at">,
    change: Omit<Change, "path" | "at">,
    others: readonly string[] = [],
  ): void => void found.push({ change: { path: name, at, ...change }, packets: [name, ...others] });
  for (const old of before.packets) {
    const now = pairs.get(old);
    if (now === undefined) {
      comparison.explain(fieldsOf(old));
      report(
        { name: old.name, at: after.at },
        {
          classes: ["api"],
          code: "packet-removed",
          message: "the packet is removed",
          old: selectionOf(old) || undefined,
        },
      );
    } else if (now.embedded && !old.embedded) {
      report(now, {
        classes: ["api", "wire"],
        code: "packet-removed",
        message: "the packet is now embedded, so streams no longer hold it",
      });
    }
    if (now !== undefined && now.name !== old.name)
      report(now, {
        classes: ["api"],
        code: "packet-renamed",
        message: `renamed from ${old.name}`,
        old: old.name,
        new: now.name,
      });
  }

  const origins = new Map([...pairs].map(([old, now]) => [now, old]));
  const oldTurns = new Map<Packet | undefined, number>(before.stream?.packets.map((packet, i) => [packet, i]));
  const turnOf = (packet: Packet): number | undefined => oldTurns.get(origins.get(packet));
  const order = after.stream?.packets ?? [];
  for (const now of after.packets) {
    const later = order.includes(now)
      ? order.slice(order.indexOf(now) + 1).filter((each) => turnOf(each) !== undefined)
      : [];
    const losers = later
      .filter((each) => turnOf(each)! < (turnOf(now) ?? Infinity) && overlap(now, each))
      .map(({ name }) => name);
    const selection = selectionOf(now) || undefined;
    const what = `a new packet${selection ? ` for ${selection}` : ""}`;
    if (origins.has(now) && (now.embedded || !origins.get(now)!.embedded)) {
      if (losers.length > 0)
        report(
          now,
          {
            classes: ["wire"],
            code: "selection-order-changed",
            message: `it is now tried before ${losers.join(", ")}, and both can match`,
          },
          losers,
        );
      continue;
    }
    comparison.explain(fieldsOf(now));
    if (losers.length === 0)
      report(now, { classes: ["compatible"], code: "packet-added", message: what, new: selection });
    else
      report(
        now,
        {
          classes: ["wire"],
          code: "packet-takes-over",
          message: `${what} takes bytes that decoded as ${losers.join(", ")}`,
          new: selection,
        },
        losers,
      );
  }
  return found;
}

/** The packets that streamed ones extend. An abstract one is exported as the union of its members. */
function familiesOf({ packets }: Dictionary): Map<string, { head: Named; members: Packet[] }> {
  const families = new Map<string, { head: Named; members: Packet[] }>();
  const concrete = new Set(packets.map(({ name }) => name));
  for (const packet of packets.filter(({ embedded }) => !embedded))
    for (const head of packet.ancestors.filter(({ name }) => !concrete.has(name)))
      (families.get(head.name) ?? families.set(head.name, { head, members: [] }).get(head.name)!).members.push(packet);
  return families;
}

export function compareFamilies(
  before: Dictionary,
  after: Dictionary,
  pairs: ReadonlyMap<Packet, Packet>,
  comparison: Comparison,
): Sighting[] {
  const [olds, news] = [familiesOf(before), familiesOf(after)];
  return [...olds].flatMap(([name, { head, members }]): Sighting[] => {
    const survivors = members.flatMap((old) => pairs.get(old) ?? []).filter(({ embedded }) => !embedded);
    const heir = [...news].find(
      ([other, family]) => !olds.has(other) && survivors.every((packet) => family.members.includes(packet)),
    )?.[1];
    const now = news.get(name) ?? heir;
    if (survivors.length === 0) return [];
    const subject = { path: now?.head.name ?? name, at: now?.head.at ?? after.at };
    const packets = survivors.map((packet) => packet.name);
    if (now === undefined)
      return [
        {
          change: {
            ...subject,
            classes: ["api"],
            code: "type-removed",
            message: "the union of the packets that extended it is removed",
            old: name,
          },
          packets,
        },
      ];
    comparison.definitions.set(name, now.head.name);
    const changes = compareNotes(head, now.head, subject);
    if (now.head.name !== name)
      changes.push({
        ...subject,
        classes: ["api"],
        code: "type-renamed",
        message: `renamed from ${name}`,
        old: name,
        new: now.head.name,
      });
    const leavers = survivors.filter((packet) => !now.members.includes(packet));
    return [
      ...changes.map((change) => ({ change, packets })),
      ...leavers.map(({ name: path, at }): Sighting => ({
        change: {
          path,
          at,
          classes: ["api"],
          code: "family-changed",
          message: `it no longer extends ${name}`,
          old: name,
        },
        packets: [path],
      })),
    ];
  });
}
