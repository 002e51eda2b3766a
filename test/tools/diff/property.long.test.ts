// What the diff says of random edits, held against what the generated code of both revisions does.

import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { diff } from "../../../tools/diff/diff.js";
import { generate } from "../../../generator/generate.js";
import { layoutHash } from "../../../generator/model/layout-hash.js";
import { Simulator } from "../../../tools/simulate/simulator.js";
import { compileText, loadFiles, modelOf } from "../../support/dictionaries.js";
import { plain } from "../../support/plain.js";
import { decodeAll } from "../../support/streams.js";
import { inFolder, typeErrors } from "../../support/typecheck.js";
import { forRandomDictionaries, randomPacket, RUNS } from "../../generator/properties/harness.js";
import { randomEdit } from "./random-edit.js";

/** The paths at which `now` lacks a value of `old`. It reads by name, so an alias will do. */
function losses(old, now, path = "") {
  if (typeof old !== "object")
    return Object.is(old, now) || (old === 2 && now === "TWO") ? [] : [`${path}: ${old} became ${now}`];
  if (typeof now !== "object" || old.length !== now.length) return [`${path} changed its shape`];
  return Object.keys(old).flatMap((key) => losses(old[key], now[key], `${path}/${key}`));
}

/**
 * Code that compiles against the old typings: it reads every field as its old type, names every export, and passes
 * `encode` the least and the most that it took. The label that the edits add is one more case for it to allow.
 */
function consumer(files) {
  const exported = [...files.get("index.ts").matchAll(/^export (type )?\{([^}]*)\}/gm)].flatMap((match) =>
    match[2].split(",").map((name) => name.replace("type ", "").trim()),
  );
  return `import type * as old from "./old/index.js";
import * as now from "./new/index.js";
export type { ${exported.join(", ")} } from "./new/index.js";
type Read<T> = T extends ArrayBufferView ? T : T extends object ? { readonly [K in keyof T]: Read<T[K]> } : T extends "ZERO" ? T | "TWO" : T;
export const read = (bytes: Uint8Array): Read<old.Test> => now.Test.decode(bytes);
export const write = (values: old.TestInput): Uint8Array => now.Test.encode(values);
type Known<Old, New> = Old extends ArrayLike<infer Item> ? (New extends ArrayLike<infer Other> ? Old extends string ? never : Known<Item, Other> : never)
  : Old extends object ? { [K in keyof Old]-?: K extends keyof New ? Known<NonNullable<Old[K]>, NonNullable<New[K]>> : K }[keyof Old] : never;
export const unknownKeys = (key: Known<old.TestInput, now.TestInput>): never => key;
`;
}

test("an edit that changes a decoded packet is reported, and a compatible one breaks neither values nor code", () => {
  const seen = { changed: 0, compatible: 0, breaking: 0 };
  const projects = [];
  forRandomDictionaries(RUNS / 3, ({ dictionary, model, generator, files }) => {
    const old = loadFiles(files);
    const simulator = new Simulator(model, 1);
    const samples = Array.from({ length: 8 }, (_, i) =>
      i < 4 ? [...simulator.next(model.packets[0])][0] : randomPacket(dictionary, generator).bytes,
    );
    const outcomes = (Decoder) => samples.map((bytes) => decodeAll(Decoder, bytes).packets);
    for (let n = 0; n < 2; n++) {
      const { dictionary: edited, applied } = randomEdit(dictionary, (min, max) => generator(fc.integer, { min, max }));
      const revised = compileText(JSON.stringify(edited)).dictionary;
      if (revised === undefined) continue;
      const { findings } = diff(model, revised);
      const revisedFiles = generate(revised);
      const now = loadFiles(revisedFiles);
      const context = `after ${applied}, which gave ${JSON.stringify(edited)} and ${findings.map(({ code }) => code)}`;
      if (
        ["Decoder", "RawDecoder"].some(
          (name) => !isDeepStrictEqual(plain(outcomes(old[name])), plain(outcomes(now[name]))),
        )
      ) {
        seen.changed++;
        expect(findings, context).not.toEqual([]);
        expect(now.dictionary.layoutHash, context).not.toBe(old.dictionary.layoutHash);
      }
      if (findings.some((finding) => finding.class !== "compatible")) {
        seen.breaking++;
        continue;
      }
      const after = outcomes(now.Decoder);
      expect(
        outcomes(old.Decoder).flatMap(([packet], i) => (packet ? losses(packet, after[i][0]) : [])),
        context,
      ).toEqual([]);
      if (seen.compatible++ < RUNS / 10)
        projects.push(
          ...inFolder(`p${seen.compatible}-${applied.join("-")}`, [
            ...inFolder("old", files),
            ...inFolder("new", revisedFiles),
            ["consumer.ts", consumer(files)],
          ]),
        );
    }
  });
  for (const [key, count] of Object.entries(seen)) expect(count, key).toBeGreaterThan(RUNS / 10);
  expect(typeErrors(projects)).toEqual([]);
});

test("the consumer fails to compile after each sort of api change", () => {
  const filesOf = (row) =>
    generate(modelOf(`decom: 1\nname: test\npackets: { Test: { fields: [{ name: a, type: u8 }, ${row}] } }`));
  const files = filesOf("{ name: b, type: u8, default: 1 }");
  const rows = [
    "{ name: c, type: u8, default: 1 }",
    "{ name: b, type: u64, default: 1 }",
    "{ name: b, type: u8 }",
    "{ name: b, type: u8, checksum: sum8 }",
  ];
  const errors = typeErrors(
    rows.flatMap((row, i) =>
      inFolder(`p${i}`, [
        ...inFolder("old", files),
        ...inFolder("new", filesOf(row)),
        ["consumer.ts", consumer(files)],
      ]),
    ),
  );
  expect([...new Set(errors.map((error) => error.split(":")[0]))]).toEqual(rows.map((_, i) => `/p${i}/consumer.ts`));
});

test("reformatting and reordering keys report nothing, and keep the hash", () => {
  forRandomDictionaries(RUNS / 10, ({ dictionary, model }) => {
    const reformatted = modelOf(
      stringify(JSON.parse(JSON.stringify(dictionary)), {
        sortMapEntries: (a, b) => (String(a.key) < String(b.key) ? 1 : -1),
      }),
    );
    expect(diff(model, reformatted).findings).toEqual([]);
    expect(layoutHash(reformatted)).toBe(layoutHash(model));
  });
});
