// Seeded runs over random dictionaries, and random packets for them.

import fc from "fast-check";
import { generate } from "../../../generator/generate.js";
import { spacePacket } from "../../support/bits.js";
import { modelOf } from "../../support/dictionaries.js";
import { fuzzSettings } from "../../support/fuzz.js";
import { interpret, Rejected } from "./interpreter.js";
import { randomDictionary } from "./random-dictionary.js";

export const RUNS = fuzzSettings(150).numRuns;
const settings = (numRuns) => ({ ...fuzzSettings(1), numRuns, endOnFailure: true });

/** A packet of random bytes, with its constants and checksum put right if it is long enough to have them. */
export function randomPacket(dictionary, generator) {
  const size = generator(fc.constantFrom, 12, 60, 200, 900);
  // Runs of ones make the NaNs and extreme values that random bytes seldom do.
  const byte = fc.oneof(
    { arbitrary: fc.nat(255), weight: 4 },
    { arbitrary: fc.constantFrom(0, 0xff, 0xff, 0x80), weight: generator(fc.constantFrom, 1, 8) },
  );
  const bytes = spacePacket(
    { apid: 5 },
    fc.sample(byte, { seed: generator(fc.integer), numRuns: size, unbiased: true }),
  );
  try {
    interpret(dictionary, bytes, { mend: true });
    return { bytes, valid: true };
  } catch (error) {
    if (error instanceof Rejected) return { bytes, valid: false };
    throw error;
  }
}

export function forRandomDictionaries(numRuns, check, make = randomDictionary) {
  const property = fc.property(fc.gen(), (generator) => {
    const dictionary = make(generator);
    const model = modelOf(JSON.stringify(dictionary));
    try {
      check({ dictionary, model, generator, files: generate(model) });
    } catch (cause) {
      throw new Error(`${cause.message}\nin ${JSON.stringify(dictionary)}`, { cause });
    }
  });
  fc.assert(property, settings(numRuns));
}
