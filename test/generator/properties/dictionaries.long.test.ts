import fc from "fast-check";
import { expect, test } from "vitest";
import { Simulator } from "../../../tools/simulate/simulator.js";
import { DecodeError } from "../../../runtime/index.js";
import { join } from "../../support/bits.js";
import { loadFiles } from "../../support/dictionaries.js";
import { plain } from "../../support/plain.js";
import { decodeAll } from "../../support/streams.js";
import { inFolder, typeErrors } from "../../support/typecheck.js";
import { forRandomDictionaries, randomPacket, RUNS } from "./harness.js";
import { interpret } from "./interpreter.js";

/** Calibrations may differ in the last bits, and a derived integer is a number or a bigint by its range. */
function differences(actual, expected, path = "") {
  if (expected?.exact !== undefined)
    return !Object.is(actual, -0) && BigInt(actual) === expected.exact
      ? []
      : [`${path}: ${actual}, not ${expected.exact}`];
  if (typeof expected === "object" && typeof actual === "object") {
    if (String(Object.keys(actual).sort()) !== String(Object.keys(expected).sort()))
      return [`${path}: keys ${Object.keys(actual)}, not ${Object.keys(expected)}`];
    return Object.keys(expected).flatMap((key) => differences(actual[key], expected[key], `${path}/${key}`));
  }
  const inexact =
    typeof actual === "number" &&
    typeof expected === "number" &&
    !(Number.isSafeInteger(actual) && Number.isSafeInteger(expected));
  return Object.is(actual, expected) || (inexact && Math.abs(actual - expected) <= Math.abs(expected) * 1e-13)
    ? []
    : [`${path}: ${actual}, not ${expected}`];
}

test("random dictionaries decode as the interpreter does, and raw round trips are exact", () => {
  const seen = { valid: 0, rejected: 0, floatBits: 0, padBits: 0 };
  forRandomDictionaries(RUNS, ({ dictionary, generator, files }) => {
    const { Test } = loadFiles(files);
    for (let i = 0; i < 6; i++) {
      const { bytes, valid } = randomPacket(dictionary, generator);
      seen[valid ? "valid" : "rejected"]++;
      if (!valid) {
        expect(() => Test.decode(bytes)).toThrow(DecodeError);
        expect(() => Test.decodeRaw(bytes)).toThrow(DecodeError);
        continue;
      }
      const raw = Test.decodeRaw(bytes);
      expect(differences(plain(Test.decode(bytes)), interpret(dictionary, bytes))).toEqual([]);
      expect(differences(plain({ ...raw, floatBits: undefined }), interpret(dictionary, bytes, { raw: true }))).toEqual(
        [],
      );
      expect(Test.encodeRaw(raw)).toEqual(bytes);
      for (const key of ["floatBits", "padBits"]) seen[key] += Number(key in raw);
    }
  });
  for (const [key, count] of Object.entries(seen)) expect(count, key).toBeGreaterThan(RUNS / 10);
});

test("simulated packets of random dictionaries are valid, and encode from their engineering values", () => {
  forRandomDictionaries(RUNS / 3, ({ dictionary, model, files }) => {
    const { Test } = loadFiles(files);
    const simulator = new Simulator(model, 1);
    for (let i = 0; i < 4; i++) {
      const [bytes] = simulator.next(model.packets[0]);
      const packet = Test.decode(bytes);
      expect(differences(plain(packet), interpret(dictionary, bytes))).toEqual([]);
      expect(Test.encode(packet)).toEqual(bytes);
    }
  });
});

test("any chunking gives the same packets and problems", () => {
  let packets = 0;
  forRandomDictionaries(RUNS / 3, ({ dictionary, generator, files }) => {
    const { RawDecoder } = loadFiles(files);
    const pieces = Array.from({ length: 12 }, () => {
      const { bytes } = randomPacket(dictionary, generator);
      return generator(fc.constantFrom, bytes, bytes, bytes, bytes.subarray(0, bytes.length / 2), bytes.subarray(7));
    });
    const whole = decodeAll(RawDecoder, join(...pieces));
    for (const sizes of [[1], generator(fc.array, fc.integer({ min: 1, max: 300 }), { minLength: 1 })]) {
      expect(plain(decodeAll(RawDecoder, join(...pieces), { sizes }))).toEqual(plain(whole));
    }
    expect(whole.bytes.total).toBe(join(...pieces).length);
    packets += whole.packets.length;
  });
  expect(packets).toBeGreaterThan(RUNS / 3);
});

test("the code of random dictionaries is clean under the strictest tsconfig", () => {
  const all = [];
  forRandomDictionaries(RUNS / 3, ({ files }) => all.push(...inFolder(`d${all.length}`, files)));
  expect(typeErrors(all)).toEqual([]);
});
