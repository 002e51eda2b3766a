// Absolute and relative times.

import { quote } from "../../../generator/diagnostics.js";
import { addErratum, isCalibrated, joinDocs, lineOf, type Definition, type Row } from "../draft.js";
import { share } from "./structs.js";
import type { XtceJob } from "./scope.js";
import { hintOf } from "./systems.js";
import type { Element } from "./xml.js";

const SECONDS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    seconds: 1,
    milliseconds: 1e-3,
    microseconds: 1e-6,
    nanoseconds: 1e-9,
    picoseconds: 1e-12,
    minutes: 60,
    hours: 3600,
    days: 86400,
  }),
);

const EPOCHS: ReadonlyMap<string, readonly [epoch: string, scale: string]> = new Map([
  ["TAI", ["1958-01-01T00:00:00Z", "tai"]],
  ["GPS", ["1980-01-06T00:00:00Z", "gps"]],
  ["UNIX", ["1970-01-01T00:00:00Z", "utc"]],
  ["J2000", ["2000-01-01T11:59:27.816Z", "tai"]],
]);

/** Makes `row` a time if it is a whole count from an epoch, and otherwise a number in the type's units. Gives a time's counter. */
export function readTime(type: Element, encoding: Element, row: Row, job: XtceJob): Row | undefined {
  const units = encoding.attribute("units") ?? "seconds";
  const [scale, offset] = [encoding.number("scale", 1), encoding.number("offset", 0)];
  const reference = type.child("ReferenceTime");
  const epoch = reference?.child("Epoch")?.text;
  const seconds = SECONDS.get(units.toLowerCase()) ?? NaN;
  const known = EPOCHS.get(epoch?.toUpperCase() ?? "");
  const date = /^(\d{4}-\d\d-\d\d)(T[\d:.]+)?(Z|[+-]\d\d:\d\d)?$/.exec(known?.[0] ?? epoch ?? "");
  const epochMs = Date.parse(`${date?.[1]}${date?.[2] ?? "T00:00:00"}${date?.[3] ?? "Z"}`) + offset * seconds * 1000;
  const calibrated = isCalibrated(row);
  const isCount = /^[ui]\d+$/.test(row.type ?? "") && row.sizeBits! <= 53 && !calibrated;
  if (isCount && scale > 0 && Number.isInteger(epochMs) && Math.abs(epochMs) < 1e14) {
    const { at, sizeBits, byteOrder } = row;
    const time: Omit<Definition, "name"> = {
      at: type.at,
      epoch: new Date(epochMs).toISOString().replace(/(T00:00:00.000)?Z$/, ""),
      scale: known?.[1] ?? "utc",
      fields: [
        {
          at,
          name: hintOf(type, "counter") ?? "count",
          type: row.type,
          sizeBits,
          byteOrder,
          tick: Number((scale * seconds).toPrecision(15)),
        },
      ],
    };
    // Rounding is for the product of two decimals. A scale alone is already as exact as it can be.
    if (seconds === 1) time.fields[0]!.tick = scale;
    if (known === undefined) {
      const message = `the epoch ${epoch} has no time scale, so the clock is taken to leave out leap seconds`;
      addErratum(time, message);
      job.findings.warn("assumed", reference!.at, message);
    }
    Object.assign(row, { type: share("times", type, time, job), byteOrder: undefined });
    return time.fields[0];
  }
  if (row.type === "bytes" || row.type === "string")
    return job.findings.warn("not-carried", type.at, `a time that is sent as ${row.type} stays so`);
  if (scale !== 1 || offset !== 0) {
    if (calibrated || row.derived !== undefined) encoding.fail("a time has both a calibrator and a scale");
    Object.assign(row, lineOf([offset, scale]));
  }
  row.unit = units === "seconds" ? "s" : units;
  const origin = epoch ?? reference?.child("OffsetFrom")?.attribute("parameterRef");
  if (origin !== undefined) row.doc = joinDocs(row.doc, `Counts from ${origin}.`);
  if (type.tag === "AbsoluteTimeParameterType")
    job.findings.warn(
      "not-carried",
      type.at,
      `this time is not a whole count of up to 53 bits from an epoch; it stays a number of ${quote(units)}`,
    );
  return undefined;
}
