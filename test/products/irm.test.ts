import { expect, test } from "vitest";
import { writeIrm } from "../../products/index.js";
import { epop, irmHeader, words } from "../dictionary/epop-bytes.js";
import { join } from "../support/bits.js";
import { named, ramp } from "../support/values.js";
import { counted, make, supplied } from "./making.js";

const irm = (mode, data, id = 1) => epop("IRM", join(irmHeader(mode), words(data)), id);
const event = (row, column, tof) => ((row - 1) << 13) | ((column - 1) << 10) | tof;
const table = (made) => made.lines(".lv1").flatMap((line) => (line[0] === "#" ? [] : [line.split(/ +/)]));

function histogram(made, ending) {
  const [names, counts] = made.lines(ending).map((line) => line.split(",").slice(4));
  return named(names.join(" "), counts.map(Number));
}

const filled = (bins) => Object.fromEntries(Object.entries(bins).filter(([, count]) => count > 0));

// The header's skin currents are 101 to 103, and its VSA monitor is 0x80B.
test("the table is in counts unless a polynomial is supplied", async () => {
  const packets = counted([irm(0x12, [7, 9], 1), irm(0x18, ramp(8, 1), 2), irm(0x0f, [], 3)]);
  const when = ["2014-05-31", "20:18:23.086760"];
  expect(table(await make(writeIrm, packets))).toEqual([
    ["date", "time", "skin_current_counts", "ions", "vsa_counts", "mode"],
    [...when, "102", "7", "2059", "AM"],
    [...when, "102", "36", "2059", "REM"],
    [...when, "102", "NaN", "2059", "housekeeping"],
  ]);
  const some = table(await make(writeIrm, packets, { calibration: supplied("skinCurrent: [-4, 0, 3]") }));
  expect([some[0].slice(2, 5), some[1][2]]).toEqual([["skin_current_uA", "ions", "vsa_counts"], "31210"]);
  const other = table(await make(writeIrm, packets, { calibration: supplied("vsa: [1, -0.5]") }));
  expect([other[0][4], other[1][4]]).toEqual(["vsa_V", "-1028.5"]);
});

test("FCM has the ICD's pixel numbers and the compressed bins' edges", async () => {
  const made = await make(writeIrm, counted([irm(0x24, [...ramp(64, 1), ...ramp(416, 1)])]));
  expect(histogram(made, "_pixels.csv")).toMatchObject({ column1_row2: 2, column8_row5: 61 });
  // Bins 1, 128, 129-130, 383-384, 385-388 and 1021-1024, of 40 ns each.
  expect(histogram(made, "_tof_compressed.csv")).toMatchObject(
    named("0-40ns 5080-5120ns 5120-5200ns 15280-15360ns 15360-15520ns 40800-40960ns", [1, 128, 129, 256, 257, 416]),
  );
});

test("AM events are counted across the segments of a measurement, each once", async () => {
  const first = irm(0x12, [3, 3, event(5, 8, 0), event(2, 1, 1023)]);
  const p = counted([first, epop("IRM", words([event(5, 8, 1023)]), 1), epop("IRM", words([0xffff]), 2)]);
  const made = await make(writeIrm, [p[0], p[1], p[1], p[2]]);
  expect(filled(histogram(made, "_pixels.csv"))).toEqual({ column8_row5: 2, column1_row2: 1 });
  expect(filled(histogram(made, "_tof.csv"))).toEqual({ "0-40ns": 1, "40920-40960ns": 2 });
  expect(made.codes).toEqual(["repeated", "unusable"]);
});
