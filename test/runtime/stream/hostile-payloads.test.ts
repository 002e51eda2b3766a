import fc from "fast-check";
import { expect, test } from "vitest";
import { ColumnDecoder as AnyColumns } from "../../../generated/ccsds/columns.js";
import * as ccsds from "../../../generated/ccsds/index.js";
import { concat, LinkDecoder, LinkEncoder } from "../../../runtime/link/index.js";
import { join, toHex } from "../../support/bits.js";
import { buildWithColumns } from "../../support/dictionaries.js";
import { randomIntegers } from "../../support/faults.js";
import { fuzzSettings } from "../../support/fuzz.js";
import { NESTED, nestedPackets, nestedRecords, RECORDS } from "../../support/nested.js";
import { decodeAll } from "../../support/streams.js";

const LINK = { frame: "aos", size: 128 };
const [known, records] = [NESTED, RECORDS].map(buildWithColumns);
const generic = { ...ccsds, ColumnDecoder: AnyColumns };

const STYLES = [
  ...["random", "small", "next"].map((inner) => ({ counts: "rising", inner })),
  { counts: "zero" },
  { counts: "random", inner: "random" },
];
const CASES = [
  ...STYLES.flatMap((style) => [style, { ...style, odd: true }]).flatMap((style) =>
    Object.entries({ known, generic }).map(([name, code]) => ({
      name: `the ${name} dictionary, ${JSON.stringify(style)}`,
      code,
      make: (integer, length) => nestedPackets(integer, length, style),
      canLink: !style.odd,
    })),
  ),
  { name: "records with a sync word", code: records, make: nestedRecords, canLink: false },
];

/** Each gives what a decoder of the class makes of the packets, and its problems. */
function routesOf(sent, sizes, cut, canLink) {
  const bytes = join(...sent);
  const singly = (packets) => (Decoder) => {
    const problems = [];
    const decoder = new Decoder({ onProblem: (problem) => problems.push(problem) });
    return { packets: [...packets.flatMap((packet) => decoder.pushPacket(packet)), ...decoder.end()], problems };
  };
  const routes = {
    whole: (Decoder) => decodeAll(Decoder, bytes),
    chunks: (Decoder) => decodeAll(Decoder, bytes, { sizes }),
    watched: (Decoder) => decodeAll(Decoder, bytes, { sizes, onFramed: () => undefined }),
    unsearched: (Decoder) => decodeAll(Decoder, bytes, { sizes, resync: false }),
    skipping: (Decoder) =>
      decodeAll(Decoder, join(sent[0].subarray(0, 9), bytes), { sizes, skip: sent[0].subarray(0, 9).length }),
    singly: singly(sent),
    ranges: (Decoder) => {
      const [a, b] = [
        [0, cut],
        [cut, Infinity],
      ].map((range) => decodeAll(Decoder, bytes, { sizes, range }));
      return { packets: [...a.packets, ...b.packets], problems: [...a.problems, ...b.problems] };
    },
  };
  if (!canLink) return routes;
  const [encoder, link] = [new LinkEncoder(LINK), new LinkDecoder(LINK)];
  const received = [
    ...link.push(concat([...sent.map((packet) => encoder.push(packet)), encoder.flush()])),
    ...link.end(),
  ];
  return { ...routes, link: singly(received) };
}

test.each(CASES)("an undamaged stream with hostile payloads decodes exactly: $name", ({ code, make, canLink }) => {
  const chunking = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 4 });
  const inputs = [fc.nat(500_000), fc.integer({ min: 1, max: 30 }), chunking, fc.nat(1500)];
  const property = fc.property(...inputs, (seed, length, sizes, cut) => {
    const sent = make(randomIntegers(seed), length);
    const lengthKey = code === records ? "length" : "dataLength";
    const lengths = sent.map((packet) => packet.length - (code === records ? 4 : 7)).sort();
    for (const [route, run] of Object.entries(routesOf(sent, sizes, cut, canLink))) {
      const raw = run(code.RawDecoder);
      const again = raw.packets.map((packet) => toHex(code.packets[packet.kind].encodeRaw(packet)));
      expect([again, raw.problems], route).toEqual([sent.map(toHex), []]);
      expect(
        run(code.Decoder)
          .packets.map((packet) => packet[lengthKey])
          .sort(),
        route,
      ).toEqual(lengths);
      const batches = run(code.ColumnDecoder).packets;
      expect(batches.flatMap(({ columns }) => [...columns[lengthKey].values]).sort(), route).toEqual(lengths);
    }
  });
  fc.assert(property, fuzzSettings(20));
});
