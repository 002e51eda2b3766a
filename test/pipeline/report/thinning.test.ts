import fc from "fast-check";
import { expect, test } from "vitest";
import { Series } from "../../../pipeline/report/series.js";
import { Timeline } from "../../../pipeline/report/timeline.js";
import { Waterfall } from "../../../pipeline/report/waterfall.js";

const SEEDED = { seed: 1, numRuns: 200 };
const steps = (value) => fc.array(fc.record({ value, coarsen: fc.integer({ min: 0, max: 40 }) }), { size: "large" });

/** Feeds a series, coarsening it now and then, and gives each run's values as sent and as kept. */
function runsOf(keep, sent) {
  const series = new Series(keep);
  sent.forEach(({ value, coarsen }, index) => {
    series.add(index, 1000 + index, value);
    if (coarsen === 0) series.coarsen();
  });
  const { indices, times, values } = series.points();
  expect(values).toEqual(indices.map((index) => sent[index].value));
  expect(times).toEqual(indices.map((index) => 1000 + index));
  expect(indices).toEqual([...new Set(indices)].sort((a, b) => a - b));
  return Array.from({ length: Math.ceil(sent.length / series.stride) }, (_, run) => {
    const isIn = (index) => Math.floor(index / series.stride) === run;
    return [sent.filter((_, i) => isIn(i)).map(({ value }) => value), values.filter((_, i) => isIn(indices[i]))];
  });
}

test("thinning invents no point, and keeps each run's extremes and whether it had a NaN", () => {
  const digest = (values) => {
    const finite = values.filter(Number.isFinite);
    return [Math.min(...finite), Math.max(...finite), finite.length < values.length];
  };
  const value = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer(), fc.constantFrom(NaN, Infinity, -Infinity));
  const holds = (sent) => {
    for (const [all, kept] of runsOf("extremes", sent)) {
      expect(digest(kept)).toEqual(digest(all));
      expect(kept.length).toBeLessThanOrEqual(3);
    }
  };
  fc.assert(fc.property(steps(value), holds), SEEDED);
});

test("thinning keeps each state of a run once", () => {
  const holds = (sent) => runsOf("distinct", sent).forEach(([all, kept]) => expect(kept).toEqual([...new Set(all)]));
  fc.assert(fc.property(steps(fc.nat(5)), holds), SEEDED);
});

test("each cell of a waterfall has the extremes of its packets and items, however ragged they are", () => {
  const holds = (sent) => {
    const waterfall = new Waterfall();
    sent.forEach(({ value, coarsen }, index) => {
      if (value.length > 0) waterfall.add(index, value);
      if (coarsen < 2) waterfall.coarsen();
    });
    const { rows, columns, rowStride, columnStride, lows, highs = lows } = waterfall.image(sent.length, 0, 254);
    const cells = Array.from({ length: rows * columns }, (_, cell) => {
      const [y, x] = [Math.floor(cell / columns) * rowStride, (cell % columns) * columnStride];
      return sent
        .slice(y, y + rowStride)
        .flatMap(({ value }) => value.slice(x, x + columnStride))
        .filter(Number.isFinite);
    });
    for (const [image, pick] of [
      [lows, Math.min],
      [highs, Math.max],
    ])
      expect([...Buffer.from(image, "base64")]).toEqual(cells.map((each) => (each.length ? 1 + pick(...each) : 0)));
  };
  fc.assert(fc.property(steps(fc.array(fc.oneof(fc.nat(254), fc.constantFrom(NaN, Infinity)))), holds), SEEDED);
});

test("a timeline keeps its counts and places as it widens, and puts lanes beyond 300 together", () => {
  const timeline = new Timeline();
  timeline.startInput();
  for (let lane = 0; lane < 310; lane++) timeline.count(lane, "packet", lane);
  timeline.stamp(0, 0, 5000);
  timeline.stamp(0, 9, 6000);
  timeline.startInput();
  timeline.cover(-1, "skipped", 690, 1_000_000);
  const { binSize, starts, lanes, length } = timeline.data();
  expect({ binSize, starts, length }).toEqual({ binSize: 2048, starts: [0, 310], length: 1_001_000 });
  expect(lanes[0].counts.skipped.slice(0, 2)).toEqual([1048, 2048]);
  expect(lanes[1].counts.time[0]).toBe(5000);
  expect([lanes.length, lanes.at(-1).key, lanes.at(-1).counts.packet[0]]).toEqual([302, undefined, 10]);
});
