import fc from "fast-check";
import { expect, test } from "vitest";
import { ColumnDecoder as CprColumns } from "../../../generated/earthcare-cpr/columns.js";
import { generate } from "../../../generator/generate.js";
import { Simulator } from "../../../tools/simulate/simulator.js";
import { randomDictionary } from "../../generator/properties/random-dictionary.js";
import { join, spacePacket } from "../../support/bits.js";
import { rowsByKind, rowsOf } from "../../support/columns.js";
import { HEAD, loadFiles, modelOf } from "../../support/dictionaries.js";
import { damage } from "../../support/faults.js";
import { simulated } from "../../support/simulated.js";
import { decodeAll } from "../../support/streams.js";
import { inFolder, typeErrors } from "../../support/typecheck.js";

const columnsOf = (files) =>
  loadFiles(new Map([...files, ["index.ts", 'export * from "./columns.js"; export * from "./decoder.js";']]));

function expectSame({ Decoder, ColumnDecoder }, bytes, options = {}) {
  const { packets, problems, bytes: counts, apids } = decodeAll(Decoder, bytes);
  const found = [];
  const decoder = new ColumnDecoder({ ...options, onProblem: (problem) => found.push(problem) });
  expect(rowsOf(decoder, bytes, 5000, !options.reuseMemory)).toEqual(rowsByKind(packets));
  expect([found, decoder.statistics.bytes, decoder.statistics.apids]).toEqual([problems, counts, apids]);
  return packets.length;
}

test.each(["aqua", "earthcare-bbr", "earthcare-cpr", "epop", "novatel"])(
  "the columns of damaged %s data are its packets",
  async (name) => {
    const code = {
      ...(await import(`../../../generated/${name}/index.ts`)),
      ...(await import(`../../../generated/${name}/columns.ts`)),
    };
    const { bytes } = damage(simulated(name, name === "earthcare-bbr" ? 40 : 120), {
      seed: 1,
      count: 8,
      only: ["noise", "cutShort", "dataBit"],
    });
    expect(expectSame(code, bytes, { batchSize: 3000, reuseMemory: true })).toBeGreaterThan(30);
  },
);

test("the columns of random dictionaries are their packets", () => {
  const runs = Number(process.env.DECOM_PROPERTY_RUNS ?? 150) / 2;
  let packets = 0;
  const property = fc.property(fc.gen(), (generator) => {
    const text = JSON.stringify(randomDictionary(generator));
    const model = modelOf(text);
    const simulator = new Simulator(model, 1);
    const valid = Array.from({ length: 5 }, () => [...simulator.next(model.packets[0])]).flat();
    const noise = [12, 200, 900].map((numRuns, seed) =>
      spacePacket({ apid: 5 }, fc.sample(fc.nat(255), { seed, numRuns, unbiased: true })),
    );
    try {
      packets += expectSame(columnsOf(generate(model)), join(...valid, ...noise, ...valid), { batchSize: 1500 });
    } catch (cause) {
      throw new Error(`${cause.message}\nin ${text}`, { cause });
    }
  });
  fc.assert(property, {
    seed: Number(process.env.DECOM_PROPERTY_SEED ?? 1),
    numRuns: runs,
    unbiased: true,
    endOnFailure: true,
  });
  expect(packets).toBeGreaterThan(runs * 8);
});

const SMALL = `${HEAD}
enums: { Mode: { 0: off, 2: on } }
structs: { Pair: { fields: [{ name: a, type: u8 }, { name: b, type: i8 }] } }
packets:
  Test:
    extends: SpacePacket
    when: { apid: 1 }
    fields:
      - { name: mode, type: u8, enum: Mode }
      - { name: pair, type: Pair }
      - { name: volts, type: i16, lsb: 1/4, unit: V }
      - { name: big, type: u64 }
      - { name: words, type: u12, count: 2 }
`;

test("columns have the narrowest type, and only those asked for are made", () => {
  const { ColumnDecoder } = columnsOf(generate(modelOf(SMALL)));
  const ones = Array(8).fill(0xff);
  const bytes = join(
    ...[2, 7].map((mode, count) =>
      spacePacket({ apid: 1, count }, [mode, 1, 0xfe, 0xff, 0xfd, ...ones, 0xab, 0xcd, 0xef]),
    ),
  );
  const decoder = new ColumnDecoder({ fields: ["words", "mode", "pair.b", "volts", "big"] });
  expect(decoder.push(bytes)).toEqual([]);
  expect([...decoder.flush(), ...decoder.end()]).toEqual([
    {
      kind: "Test",
      length: 2,
      columns: {
        words: { offsets: Int32Array.of(0, 2, 4), items: { values: Uint16Array.of(0xabc, 0xdef, 0xabc, 0xdef) } },
        mode: { values: Int32Array.of(1, 2), labels: ["off", "on", 7] },
        pair: { fields: { b: { values: Int8Array.of(-2, -2) } } },
        volts: { values: Float64Array.of(-0.75, -0.75) },
        big: { values: BigUint64Array.of(2n ** 64n - 1n, 2n ** 64n - 1n) },
      },
    },
  ]);
  expect(decoder.schemas.get("Test")[3]).toMatchObject({ name: "volts", type: "float64", unit: "V" });
});

test("a batch is not changed by later input, and a wrong option is refused", () => {
  const bytes = join(...simulated("earthcare-cpr", 60));
  expect(rowsOf(new CprColumns({ batchSize: 1 }), bytes, 999)).toEqual(rowsOf(new CprColumns(), bytes));
  expect(Object.keys(rowsOf(new CprColumns({ kinds: ["NominalData"] }), bytes))).toEqual(["NominalData"]);
  expect(() => new CprColumns({ fields: ["echoes"] })).toThrow('no packet has a field "echoes"');
  expect(() => new CprColumns({ kinds: ["Nominal"] })).toThrow('there is no packet called "Nominal"');
  expect(() => new CprColumns({ batchSize: 0 })).toThrow(RangeError);
});

test("batches are typed by their kind", () => {
  const use = `import { ColumnDecoder } from "./columns.js";
    for (const batch of new ColumnDecoder({ kinds: ["Test"] }).end()) {
      const words: Uint16Array | undefined = batch.columns.words?.items.values;
      const label: "off" | "on" | number | undefined = batch.columns.mode?.labels[0];
      const b: number | bigint | undefined = batch.columns.pair?.fields.b?.values[0];
      // @ts-expect-error There is no such field.
      void [words, label, b, batch.columns.amps];
    }`;
  expect(typeErrors([...inFolder("d", new Map([...generate(modelOf(SMALL)), ["use.ts", use]]))])).toEqual([]);
});
