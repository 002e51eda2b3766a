import fc from "fast-check";

/** Seeded settings for fast-check. `npm run fuzz` multiplies `runs` and draws a seed. */
export function fuzzSettings(runs) {
  const scale = Number(process.env.DECOM_FUZZ_SCALE ?? 1);
  return { seed: Number(process.env.DECOM_FUZZ_SEED ?? 1), numRuns: Math.ceil(runs * scale), unbiased: true };
}

/** Damaged copies of `bytes`: stretches changed, removed, repeated or moved. */
export function mutated(bytes, most = 6) {
  const place = fc.nat(bytes.length - 1);
  const size = fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 300 }));
  const edit = fc.record({
    at: place,
    from: place,
    size,
    value: fc.nat(255),
    how: fc.constantFrom("set", "remove", "copy", "replace"),
  });
  return fc.array(edit, { minLength: 1, maxLength: most }).map((edits) =>
    edits.reduce((data, { at, from, size, value, how }) => {
      const added =
        how === "remove" ? [] : how === "set" ? Buffer.alloc(size, value) : data.subarray(from, from + size);
      return Buffer.concat([data.subarray(0, at), Buffer.from(added), data.subarray(how === "copy" ? at : at + size)]);
    }, Buffer.from(bytes)),
  );
}
