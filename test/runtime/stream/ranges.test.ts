import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { RawDecoder as AquaDecoder } from "../../../generated/aqua/index.js";
import { RawDecoder as AnyDecoder } from "../../../generated/ccsds/index.js";
import { RawDecoder as CprDecoder } from "../../../generated/earthcare-cpr/index.js";
import { RawDecoder as EpopDecoder } from "../../../generated/epop/index.js";
import { RawDecoder as NovatelDecoder } from "../../../generated/novatel/index.js";
import { FastPath } from "../../../runtime/stream/framing/fast-path.js";
import { join, spacePacket } from "../../support/bits.js";
import { damage } from "../../support/faults.js";
import { simulated } from "../../support/simulated.js";
import { decodeAll } from "../../support/streams.js";

const BIG = [
  "noise",
  "fewBytes",
  "fill",
  "cutShort",
  "anyLength",
  "lengthBit",
  "lengthToLaterHeader",
  "dataBit",
  "dropped",
];
const runs = (packets) => packets.flatMap((packet) => Array.from({ length: 6 }, () => packet.slice()));
const tiny = Array.from({ length: 1500 }, (_, count) =>
  spacePacket({ apid: 5 + ((count >> 7) % 3), count }, [count & 0xff]),
);
const stream = (packets, seed, lengthAt = 4) => damage(packets, { seed, count: 18, only: BIG, lengthAt }).bytes;

const CASES = {
  aqua: [AquaDecoder, (seed) => stream(runs(simulated("aqua", 50)), seed)],
  cpr: [CprDecoder, (seed) => stream(runs(simulated("earthcare-cpr", 10)), seed)],
  "e-POP, with its prefix": [EpopDecoder, (seed) => stream(runs(simulated("epop", 30)), seed)],
  novatel: [NovatelDecoder, (seed) => stream(runs(simulated("novatel", 30)), seed)],
  "tiny packets": [AnyDecoder, (seed) => stream(tiny, seed)],
  "a skipped prefix": [
    AnyDecoder,
    (seed) =>
      stream(
        tiny.map((packet) => join([1, 2, 3, 4], packet)),
        seed,
        8,
      ),
    { skipPrefix: 4 },
  ],
};

function decodeWith(Decoder, bytes, options, more = {}) {
  class Configured extends Decoder {
    constructor(callbacks) {
      super({ ...callbacks, ...options });
    }
  }
  const { packets, problems, groups, undecoded, bytes: counts, apids } = decodeAll(Configured, bytes, more);
  const text = (items) =>
    items.map((item) =>
      JSON.stringify(item, (_, value) =>
        ArrayBuffer.isView(value)
          ? Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("hex")
          : typeof value === "bigint"
            ? String(value)
            : value,
      ),
    );
  const sum = (key) => apids.reduce((all, each) => all + each[key], 0);
  return {
    lists: [text(packets), text(problems), text(groups), Buffer.from(undecoded).toString("hex")],
    counts: [...Object.values(counts), sum("packets"), sum("gaps"), sum("duplicates")],
  };
}

test.each(Object.keys(CASES))("ranges of a damaged stream add up to the whole: %s", (name) => {
  const [Decoder, make, options] = CASES[name];
  for (const groups of [false, true]) {
    const bytes = make(groups ? 1 : 2);
    const whole = decodeWith(Decoder, bytes, options, { groups });
    expect([whole.lists[0].length > 20, whole.lists[1].length > 3]).toEqual([true, true]);
    const cuts = fc
      .sample(fc.nat(bytes.length), { seed: 3, numRuns: 5, unbiased: true })
      .flatMap((cut) => [cut, cut + 1]);
    const ends = [0, 0, 1, ...cuts.sort((a, b) => a - b), Infinity];
    const parts = ends
      .slice(1)
      .map((to, i) => decodeWith(Decoder, bytes, { ...options, range: [ends[i], to] }, { groups, sizes: [4000 + i] }));
    expect({
      lists: whole.lists.map((_, i) => parts.map(({ lists }) => lists[i]).reduce((all, part) => all.concat(part))),
      counts: whole.counts.map((_, i) => parts.reduce((sum, { counts }) => sum + counts[i], 0)),
    }).toEqual(whole);
  }
});

test.each(Object.keys(CASES))("the fast way takes packets, and changes no decision: %s", (name) => {
  const [Decoder, make, options] = CASES[name];
  for (const seed of [4, 5, 6]) {
    const bytes = make(seed);
    const run = vi.spyOn(FastPath.prototype, "runAfter");
    const fast = decodeWith(Decoder, bytes, options);
    expect(run.mock.calls.some(([{ end }], i) => run.mock.results[i].value > end)).toBe(true);
    run.mockImplementation(({ end }) => end);
    const slow = decodeWith(Decoder, bytes, options);
    run.mockRestore();
    expect(fast).toEqual(slow);
  }
});
