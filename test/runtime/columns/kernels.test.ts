import fc from "fast-check";
import { expect, test } from "vitest";
import { Clock } from "../../../runtime/clock.js";
import * as rt from "../../../runtime/index.js";
import { offer, staged, withdraw } from "../../../runtime/simd/stage.js";
import { formatInstant, fractionOf, toInstant } from "../../../runtime/time-code.js";

const bytes = Uint8Array.from(fc.sample(fc.nat(255), { seed: 1, numRuns: 6000, unbiased: true }));
const view = new DataView(bytes.buffer, 3);

test("WebAssembly gives what JavaScript does, at any length and offset", () => {
  const crcs = [
    { width: 16, polynomial: 0x1021, init: 0xffff, reflected: false, xorOut: 0 },
    { width: 16, polynomial: 0x8005, init: 0x1234, reflected: true, xorOut: 0xffff },
    { width: 8, polynomial: 0x07, init: 0x5a, reflected: false, xorOut: 0 },
    { width: 5, polynomial: 0x15, init: 0x1f, reflected: true, xorOut: 0 },
    { width: 32, polynomial: 0x80000101, init: 0xfedcba98, reflected: false, xorOut: 1 },
  ].map((parameters) => new rt.Crc(parameters));
  const sum = { width: 12, wordBits: 12, operation: "add", little: false, shift: 4, complement: "none" };
  const all = (at, count) => [
    ...crcs.map((crc) => crc.compute(view, at, at + count)),
    rt.wordSum(sum, view, at * 8, at * 8 + count * 12),
    String(rt.readUint12s(view, at, count)),
    ...[rt.readUint16s, rt.readInt16s, rt.readUint32s, rt.readInt32s].map((read) =>
      String(read(view, at, count, at % 2 === 0)),
    ),
  ];
  for (let count = 0; count < 1300; count += count < 150 ? 1 : 13) {
    const at = 5 + (count % 17);
    offer(view, 5, view.byteLength);
    expect(staged(view, at, at + count)).toBeDefined();
    const fast = all(at, count);
    withdraw();
    expect(fast).toEqual(all(at, count));
  }
});

test("times in doubles are the times in bigints, around a leap second too", () => {
  const cds = [{ ticks: 86_400_000_000n }, { ticks: 1000n, max: 86_400_999 }, { ticks: 1n, max: 999 }];
  const epochMs = Date.UTC(1958, 0, 1);
  const leapDay = (Date.UTC(2016, 11, 31) - epochMs) / 86_400_000;
  const cuc = fc
    .tuple(
      fc.constantFrom(0, 8, 16, 20, 24, 32),
      fc.constantFrom("tai", "gps", "utc"),
      fc.constantFrom(epochMs, 0, 315_964_800_000, 946_728_000_816),
    )
    .chain(([bits, scale, epochMs]) =>
      fc.tuple(
        fc.constant({
          epochMs,
          scale,
          ticksPerSecond: 2n ** BigInt(bits),
          parts: [{ ticks: 2n ** BigInt(bits) }, { ticks: 1n }],
        }),
        fc.tuple(
          fc.oneof(
            fc.integer({ min: -1000, max: 2 ** 32 }),
            fc.integer({ min: 30, max: 40 }).map((s) => (leapDay + 1) * 86400 + s),
          ),
          fc.integer({ min: 0, max: 2 ** bits - 1 }),
        ),
      ),
    );
  const days = fc.tuple(
    fc.constant({ epochMs, scale: "utc", ticksPerSecond: 1_000_000n, parts: cds }),
    fc.tuple(
      fc.oneof(fc.nat(65535), fc.constant(leapDay)),
      fc.oneof(fc.nat(86_402_000), fc.integer({ min: 86_399_000, max: 86_401_500 })),
      fc.nat(1010),
    ),
  );
  const property = fc.property(fc.oneof(cuc, days), ([code, counts]) => {
    const [instant, clock] = [toInstant(code, counts), new Clock(code)];
    expect(clock.convert(counts)).toBe(instant !== undefined);
    if (instant === undefined) return;
    expect([clock.unix, clock.leap, clock.fraction]).toEqual([
      instant.unix,
      instant.leap,
      Number(fractionOf(instant, BigInt(clock.unit))),
    ]);
    expect(new rt.Time(code, counts).toString()).toBe(formatInstant(instant, code.ticksPerSecond));
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
