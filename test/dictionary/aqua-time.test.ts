import { expect, test } from "vitest";
import { BusHousekeeping, ModisTest, TimeCorrelation } from "../../generated/aqua/index.js";
import { toHex } from "../support/bits.js";
import { bus, cds, cuc, filler, giis, words } from "./aqua-packets.js";

// 2017-01-01 is day 21550 from 1958, and TAI less UTC went from 36 to 37 as it began.
const NEW_YEAR = 21550 * 86400 + 37;

test.each([
  [1104537627, 0, 27, "1993-01-01T00:00:00.000000Z"],
  [1104537627, 1, 27, "1993-01-01T00:00:00.000015Z"],
  // A tick of 15.2 microseconds would give .996132.
  [1104537627, 0xffff, 27, "1993-01-01T00:00:00.999985Z"],
  [NEW_YEAR - 2, 0x8000, 36, "2016-12-31T23:59:59.500000Z"],
  [NEW_YEAR - 1, 0x8000, 36, "2016-12-31T23:59:60.500000Z"],
  [NEW_YEAR, 0x8000, 37, "2017-01-01T00:00:00.500000Z"],
])("CUC count %i and %i, with %i leap seconds, is %s", (coarse, fine, leapSeconds, time) => {
  const data = new Uint8Array(4);
  const bytes = bus({ apid: 973 }, data, cuc(coarse, fine, leapSeconds));
  expect(BusHousekeeping.decode(bytes).time.toISOString()).toBe(time);
  expect(toHex(BusHousekeeping.encode({ apid: 973, sequenceCount: 9001, time, data }))).toBe(toHex(bytes));
});

test("a stale count of leap seconds on board does not shift the time", () => {
  const bytes = bus({ apid: 973 }, filler(4), cuc(NEW_YEAR, 0, 36));
  expect(BusHousekeeping.decode(bytes).time.toISOString()).toBe("2017-01-01T00:00:00.000000Z");
  expect(BusHousekeeping.decodeRaw(bytes).time.leapSeconds).toBe(36);
});

test("a P-field of another time code is refused", () => {
  expect(() => BusHousekeeping.decode(bus({ apid: 973 }, filler(4), cuc().with(0, 0xad)))).toThrow("time.pField");
});

test.each([
  [12784, 0, 0, "1993-01-01T00:00:00.000000Z"],
  [21549, 86400500, 7, "2016-12-31T23:59:60.500007Z"],
  [21550, 500, 7, "2017-01-01T00:00:00.500007Z"],
])("CDS day %i, %i ms and %i µs is %s", (day, millisecond, microsecond, time) => {
  const packet = giis({ apid: 127, type: 1 }, 0, filler(261), cds(day, millisecond, microsecond));
  expect(ModisTest.decode(packet).time.toISOString()).toBe(time);

  const sampled = [microsecond, millisecond & 0xffff, millisecond >> 16, day];
  const correlation = bus({ apid: 1000 }, words([...filler(14), ...sampled]));
  expect(TimeCorrelation.decode(correlation).giisTimeAtEpoch.toISOString()).toBe(time);
});
