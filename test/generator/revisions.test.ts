// What generated code offers across a revision: its identity, limits and aliases.

import { readFileSync } from "node:fs";
import { Project } from "ts-morph";
import { describe, expect, test } from "vitest";
import { generate } from "../../generator/generate.js";
import { builtInPath } from "../../generator/source/built-in.js";
import { hex, join, spacePacket } from "../support/bits.js";
import { compileText, HEAD, loadFiles, modelOf } from "../support/dictionaries.js";
import { decodeAll } from "../support/streams.js";
import { typeErrors } from "../support/typecheck.js";

const files = generate(
  modelOf(`${HEAD}source: { document: ICD-1, revision: C }
structs:
  Cell:
    fields:
      - { name: volts, aliases: [v], type: u8, lsb: 0.5, limits: { min: 1, warnMin: 2, warnMax: 4, max: 5 } }
packets:
  Test:
    extends: SpacePacket
    when: { apid: 1 }
    fields:
      - { name: mode, aliases: [state, old], type: u8, enum: { 0: OFF, 1: ON } }
      - { name: n, type: u8 }
      - { name: cells, aliases: items, type: Cell, count: n }
      - { name: level, type: u8, table: [[0, 0], [10, 1]], limits: { max: 1 } }
      - { name: twice, aliases: [double], derived: n * 2 }
`),
);
const { Test, dictionary, metadata, checkLimits, TestState } = loadFiles(files);
const bytes = spacePacket({ apid: 1 }, hex("01 02 06 08 05"));

test("the index says which dictionary it is, and does not import the metadata", () => {
  expect(dictionary).toEqual({
    name: "test",
    document: "ICD-1",
    revision: "C",
    layoutHash: expect.stringMatching(/^[0-9a-f]{16}$/),
  });
  expect(metadata).toMatchObject(dictionary);
  expect([...files].filter(([path, text]) => path !== "columns.ts" && text.includes("metadata.js"))).toEqual([]);
});

test("checkLimits finds each value outside its limits, which are inclusive", () => {
  const found = checkLimits(Test.decode(spacePacket({ apid: 1 }, hex("01 06 01 02 04 08 0a 0b ff"))));
  expect(found.map(({ field, indices, value, severity }) => [field, indices, value, severity])).toEqual([
    ["cells.volts", [0], 0.5, "alarm"],
    ["cells.volts", [1], 1, "warning"],
    ["cells.volts", [4], 5, "warning"],
    ["cells.volts", [5], 5.5, "alarm"],
    ["level", [], NaN, "alarm"],
  ]);
  expect(checkLimits(Test.decode(bytes))).toEqual([]);
});

describe("an alias", () => {
  const CONSUMER = `import { Test, TestState } from "./index.js";
import { checkLimits } from "./metadata.js";
const packet = Test.decode(Test.encode({ state: "ON", items: [{ v: 3 }], level: 0 }));
export const values: unknown[] = [packet.state, packet.cells[0]?.v, TestState.ON, packet.mode];
export const field: "cells.volts" | "level" | undefined = checkLimits(packet)[0]?.field;
// @ts-expect-error: n has no limits
export const none: boolean = checkLimits(packet)[0]?.field === "n";
`;

  test("reads as its field, and is not in JSON", () => {
    const [packet, raw] = [Test.decode(bytes), Test.decodeRaw(bytes)];
    expect([
      packet.state,
      packet.old,
      packet.items[1].v,
      packet.double,
      raw.state,
      raw.items[1].v,
      TestState.ON,
    ]).toEqual(["ON", "ON", 4, 4, 1, 8, 1]);
    expect(JSON.stringify([packet, raw])).not.toMatch(/"(state|old|items|v|double)"/);
  });

  test("is taken by the encoders", () => {
    expect(Test.encode({ state: "ON", items: [{ v: 3 }, { volts: 4 }], level: 0.5 })).toEqual(bytes);
    expect(Test.encode(Test.decode(bytes))).toEqual(bytes);
    expect(Test.encode({ ...Test.decode(bytes), state: "OFF" })[6]).toBe(0);
    expect(Test.encodeRaw({ ...Test.decodeRaw(bytes), old: 7 })[6]).toBe(7);
    expect(() => Test.encode({ cells: [], level: 0 })).toThrow(/mode/);
  });

  test("compiles, and TypeScript marks it as deprecated", () => {
    expect(typeErrors([...files, ["consumer.ts", CONSUMER]])).toEqual([]);
    const project = new Project({ useInMemoryFileSystem: true });
    for (const [path, text] of [...files, ["consumer.ts", CONSUMER]]) project.createSourceFile(path, text);
    const marked = project
      .getLanguageService()
      .compilerObject.getSuggestionDiagnostics("/consumer.ts")
      .filter((each) => each.reportsDeprecated);
    expect(new Set(marked.map(({ start, length }) => CONSUMER.slice(start, start + length)))).toEqual(
      new Set(["state", "v", "TestState"]),
    );
  });

  test.each([
    ["apid", "duplicate-name"],
    ["a", "duplicate-name"],
    ["x, x", "duplicate-name"],
    ["kind", "bad-name"],
    ['"a b"', "bad-name"],
  ])("cannot be %s", (alias, code) => {
    const { diagnostics } = compileText(
      `${HEAD}packets: { P: { extends: SpacePacket, fields: [{ name: a, type: u8, aliases: [${alias}] }] } }`,
    );
    expect(diagnostics.map((each) => each.code)).toEqual([code]);
  });
});

test("two revisions of the BBR packet, chosen by its format version, decode side by side", () => {
  // 3.13 is the built-in packet. 3.14 is invented: it has one more word before the housekeeping.
  const text = readFileSync(builtInPath("earthcare-bbr"), "utf8");
  const [processed] = /^ {2}ProcessedData:[^]*?\n\n/m.exec(text);
  const revision = (name, minor) =>
    processed.replace(
      "ProcessedData:",
      `${name}:\n    when: { formatVersion.major: 3, formatVersion.minor: ${minor} }`,
    );
  const later = revision("ProcessedData314", 14)
    .replace("3530", "3532")
    .replace("- { name: housekeeping", "- { name: gain, type: u16 }\n      $&");
  const { Decoder } = loadFiles(
    generate(modelOf(text.replace(processed, () => revision("ProcessedData", 13) + later))),
  );

  // The offsets are those of the ICD's processed table: its version, its four delimiters and the first black body.
  const packet = (minor, count) => {
    const shift = minor === 14 ? 2 : 0;
    const data = Buffer.alloc(3528 + shift);
    data.set([0x10, 230, 1], 6);
    const words = {
      22: 0x300 + minor,
      24: 0xaaaa,
      186: 0xaa55,
      3260: 777,
      [3260 + shift]: 0x55aa,
      [3262 + shift]: 1000 + count,
      [3366 + shift]: 0x5555,
    };
    for (const [at, word] of Object.entries(words)) data.writeUInt16BE(word, Number(at));
    return spacePacket({ apid: 0x48c, count, secondary: 1, crc: true }, data.subarray(6));
  };
  const { packets, problems } = decodeAll(Decoder, join(...[13, 14, 14, 15, 13].map(packet)), { sizes: [1000] });
  expect(packets.map(({ kind, gain, housekeeping }) => [kind, gain, housekeeping.blackBodies[0].base])).toEqual([
    ["ProcessedData", undefined, 1000],
    ["ProcessedData314", 777, 1001],
    ["ProcessedData314", 777, 1002],
    ["ProcessedData", undefined, 1004],
  ]);
  expect(problems.map(({ code }) => code)).toEqual(["unknown-packet"]);
});
