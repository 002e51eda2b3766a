// Adds to a random dictionary what makes encoding hard: curves, UTF-8, times, nested packets and kinds that overlap.

import fc from "fast-check";
import { randomDictionary } from "./random-dictionary.js";

/** With the seconds in one count of each. */
export const TIMES = {
  Days: [{ format: "cds", epoch: "1958-01-01", scale: "utc" }, 1e-3],
  Atomic: [{ format: "cuc", fineBits: 8, epoch: "1958-01-01", scale: "tai" }, 1 / 256],
  Gps: [{ format: "cds", epoch: "1980-01-06", scale: "gps" }, 1e-3],
  Unix: [{ format: "cuc", fineBits: 8, tick: 0.35, epoch: "1970-01-01", scale: "utc" }, 0.35],
  Minutes: [
    {
      epoch: "2000-01-01",
      scale: "utc",
      fields: [
        { name: "day", type: "u16", tick: 86400 },
        { name: "minute", type: "u16", tick: 60 },
      ],
    },
    60,
  ],
};

function randomCurve(integer, pick) {
  let raw = integer(-3, 3);
  const points = Array.from({ length: integer(2, 5) }, () => [(raw += pick([0.5, 1, 3, 10])), integer(-2, 2) * 50]);
  const end = integer(0, 20);
  return pick([
    { table: points, extrapolate: pick([false, true]) },
    { table: points, interpolation: "step", extrapolate: pick([false, true]) },
    { polynomial: [integer(-9, 9), integer(-20, 20), pick([1, -0.5])] },
    {
      piecewise: [
        { range: `0..${end}`, lsb: pick([2, -0.1]) },
        { range: `${end + pick([1, 5])}..`, polynomial: [integer(-99, 99), pick([0, 7])] },
      ],
    },
    { lsb: pick([2, 1e-30, 1e30]), bias: pick([0, 7]) },
  ]);
}

export function randomCommands(generator) {
  const integer = (min, max) => generator(fc.integer, { min, max });
  const pick = (items) => items[integer(0, items.length - 1)];
  const dictionary = randomDictionary(generator);
  const { packets, structs } = dictionary;
  for (const row of [...Object.values(structs), packets.Base, packets.Test].flatMap(({ fields }) => fields))
    if (row.type === "string") row.encoding = pick(["latin1", "utf-8"]);
  const added = [
    ...["u8", "i8", pick(["u16", "f32", "f64", "m1750a32"])].map((type, i) => ({
      name: `curve${i}`,
      type,
      byteOrder: "big",
      ...randomCurve(integer, pick),
    })),
    { name: "text", type: "string", length: 4, encoding: pick(["latin1", "utf-8"]) },
    { name: "time", type: pick(Object.keys(TIMES)), byteOrder: "big" },
    { name: "command", type: "On" },
  ];
  const command = (code) => ({
    embedded: true,
    fields: [
      { name: "code", type: "u8", const: code },
      { name: "level", type: "u8", default: 0 },
    ],
  });
  packets.Base.fields.unshift({ name: "selector", type: "u8" }, ...added);
  Object.assign(packets, { On: command(1), Off: command(2) });
  packets.Test = { ...packets.Test, when: { apid: pick(["5", "5..2047"]) }, fallback: true };
  packets.Special = { extends: "Base", when: { apid: 5, selector: [0, 1, 255] }, fields: [{ name: "x", type: "u8" }] };
  return { ...dictionary, times: Object.fromEntries(Object.entries(TIMES).map(([name, [time]]) => [name, time])) };
}
