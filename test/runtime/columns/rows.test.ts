import fc from "fast-check";
import { expect, test } from "vitest";
import { RowStore } from "../../../runtime/columns/rows.js";

const source = Uint8Array.from({ length: 400 }, (_, i) => i % 251);
const run = fc.record({
  gap: fc.nat(1),
  size: fc.constantFrom(3, 4),
  count: fc.integer({ min: 1, max: 70 }),
  kind: fc.nat(1),
});

test("a store gives the packets that it was given, whatever its earlier batches were", () => {
  const batches = fc.array(fc.array(fc.oneof({ arbitrary: run, weight: 5 }, fc.constant("shrink")), { maxLength: 4 }));
  const property = fc.property(batches, (all) => {
    const store = new RowStore();
    for (const steps of all) {
      const [places, bytes] = [[], []];
      for (const step of steps) {
        if (step === "shrink") store.shrink();
        else store.add(source, 9, 9 + step.gap, 9 + step.size, step.count, step.kind);
        for (let i = 0; i < step.count; i++) {
          places.push(bytes.length, bytes.length + step.gap, bytes.length + step.size, step.kind);
          bytes.push(...source.subarray(9 + i * step.size, 9 + (i + 1) * step.size));
        }
      }
      const rows = store.take();
      expect([rows.length, rows.places.join(), rows.bytes.join()]).toEqual([
        places.length / 4,
        places.join(),
        bytes.join(),
      ]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
