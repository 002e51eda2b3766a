// Segments are lost, repeated and reordered, and their counter starts anew. Each has bytes of its own, by which it is traced.

import fc from "fast-check";
import { expect, test } from "vitest";
import { join, spacePacket } from "../../support/bits.js";
import { build } from "../../support/dictionaries.js";
import { fuzzSettings } from "../../support/fuzz.js";
import { decodeAll } from "../../support/streams.js";

const RULES = {
  "sequence flags": "{ data: data }",
  "a test for each end": "{ data: data, first: place == 0, last: left == 0 }",
  "a shared value and a last packet": "{ data: data, same: id, last: left == 0 }",
};
const CASES = Object.entries(RULES).flatMap(([name, rule]) =>
  ["per-apid", "shared"].map((counter) => {
    const fields = ["id, type: u16", "place, type: u8", "left, type: u8", "data, type: bytes, length: rest"];
    const { Decoder } = build(`
stream: { counter: ${counter} }
packets:
  Segment: { extends: SpacePacket, when: { apid: 1..2 }, group: ${rule}, fields: [${fields.map((each) => `{ name: ${each} }`)}] }
  Other: { extends: SpacePacket, when: { apid: 3 }, fields: [{ name: id, type: u16 }] }`);
    return { name, counter, Decoder };
  }),
);

const plans = fc.array(fc.record({ apid: fc.integer({ min: 1, max: 3 }), size: fc.integer({ min: 1, max: 5 }) }), {
  minLength: 1,
  maxLength: 30,
  size: "max",
});

/** Nothing shows a loss before a counter's first packet, and a restart shows by that one. So these are left alone. */
const LEAD = [1, 2, 3].map((apid) => ({ apid, size: 1 }));

/** The packets of one run of the counters. The ids of its groups start at `firstId`. */
function send(plan, firstId, firstCount, shared) {
  const counts = new Map();
  return [...LEAD, ...plan].flatMap(({ apid, size }, i) =>
    Array.from({ length: size }, (_, place) => {
      const [id, key] = [firstId + i, shared ? 0 : apid];
      const count = counts.set(key, ((counts.get(key) ?? firstCount - 1) + 1) % 16384).get(key);
      const flags = apid === 3 ? 3 : Number(place === 0) + 2 * Number(place === size - 1);
      const own = [id >> 8, id & 0xff, place];
      const data = apid === 3 ? own.slice(0, 2) : [...own, size - 1 - place, ...own];
      return { id, place, size, isSegment: apid !== 3, bytes: spacePacket({ apid, count, flags }, data) };
    }),
  );
}

const faults = (...kinds) =>
  fc.array(fc.record({ kind: fc.constantFrom(...kinds), at: fc.nat(), by: fc.integer({ min: 1, max: 40 }) }), {
    maxLength: 8,
  });

function disturb(packets, list) {
  const result = packets.slice(LEAD.length);
  for (const { kind, at, by } of list) {
    if (result.length === 0) break;
    const i = at % result.length;
    if (kind === "repeat") result.splice(i + by, 0, result[i]);
    else if (kind === "drop") result.splice(i, 1);
    else result.splice(i + (kind === "swap" ? 1 : by), 0, ...result.splice(i, 1));
  }
  return [...packets.slice(0, LEAD.length), ...result];
}

function check(Decoder, arrived, sizes) {
  const { groups, problems, apids } = decodeAll(Decoder, join(...arrived.map(({ bytes }) => bytes)), {
    groups: true,
    sizes,
  });
  const distinct = [...new Set(arrived)];
  const nameOf = ({ id, place }) => `${id}.${place}`;
  const sizeOf = new Map(distinct.map(({ id, size }) => [id, size]));
  expect(groups.flatMap(({ packets }) => packets.map(nameOf)).sort()).toEqual(
    distinct
      .filter(({ isSegment }) => isSegment)
      .map(nameOf)
      .sort(),
  );
  for (const { complete, packets, data } of groups) {
    const [{ id, place }] = packets;
    const wanted = Array.from({ length: complete ? sizeOf.get(id) : packets.length }, (_, i) => [
      id >> 8,
      id & 0xff,
      (complete ? 0 : place) + i,
    ]);
    expect([...data]).toEqual(wanted.flat());
  }
  expect(problems.map(({ code }) => code)).toEqual(
    groups.filter(({ complete }) => !complete).map(() => "incomplete-group"),
  );
  expect(apids.reduce((sum, { duplicates }) => sum + duplicates, 0)).toBe(arrived.length - distinct.length);
  return groups;
}

const chunking = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 3 });
const firstCount = fc.constantFrom(0, 7, 16370);

test.each(CASES)(
  "every segment is in exactly one group, and a whole one is as sent: $name, $counter",
  ({ Decoder, counter }) => {
    const disturbances = faults("drop", "repeat", "swap", "delay");
    const property = fc.property(plans, firstCount, disturbances, chunking, (plan, first, list, sizes) => {
      check(Decoder, disturb(send(plan, 0, first, counter === "shared"), list), sizes);
    });
    fc.assert(property, fuzzSettings(200));
  },
);

test.each(CASES.slice(0, 4))("swaps, repeats and restarts cost no group: $name, $counter", ({ Decoder, counter }) => {
  const run = fc.record({ plan: plans, list: faults("repeat", "swap") });
  const property = fc.property(fc.array(run, { minLength: 1, maxLength: 3 }), chunking, (runs, sizes) => {
    const arrived = runs.flatMap(({ plan, list }, i) => disturb(send(plan, i * 100, 0, counter === "shared"), list));
    expect(check(Decoder, arrived, sizes).filter(({ complete }) => !complete)).toEqual([]);
  });
  fc.assert(property, fuzzSettings(200));
});
