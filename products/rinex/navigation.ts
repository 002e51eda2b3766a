// The navigation file, from RAWEPHEM, GPSEPHEM and IONUTC logs.

import type { GpsEphem, IonUtc, RawEphem } from "../../generated/novatel/index.js";
import { fitsScientific, headerLine, inRows, openingLines, recordTime, scientific, WEEK_SECONDS } from "./format.js";

/** The nominal accuracy of each URA index, in metres. */
const ACCURACY = [2, 2.8, 4, 5.7, 8, 11.3, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192];
const BROADCAST_WEEKS = 1024;
const NORMAL_FIT_HOURS = 4;

const ORDER = [
  ...["af0", "af1", "af2", "iode", "crs", "deltaN", "m0", "cuc", "eccentricity", "cus", "sqrtA"],
  ...["toe", "cic", "omega0", "cis", "i0", "crc", "omega", "omegaDot", "iDot", "l2Code", "week", "l2PFlag"],
  ...["accuracy", "health", "tgd", "iodc", "transmitted", "fit"],
] as const satisfies readonly string[];

export interface Orbit {
  readonly prn: number;
  /** The same for every log of one ephemeris. */
  readonly key: string;
  /** The clock's reference time, in GPS milliseconds. */
  readonly time: number;
  readonly values: readonly (number | undefined)[];
}

type Elements = Readonly<Record<Exclude<(typeof ORDER)[number], "week" | "transmitted">, number | undefined>>;

/** `sent` is in GPS seconds. The reference times lie within half a week of it, and RINEX states the week of toe. */
function orbit(prn: number, sent: number, elements: Elements & { toe: number; toc: number }): Orbit | undefined {
  const weekOf = (seconds: number): number => Math.round((sent - seconds) / WEEK_SECONDS);
  const week = weekOf(elements.toe);
  const all = { ...elements, week, transmitted: sent - week * WEEK_SECONDS };
  const values = ORDER.map((name) => all[name]);
  const time = 1000 * (weekOf(elements.toc) * WEEK_SECONDS + elements.toc);
  const isSound = prn >= 1 && prn <= 32 && time >= 0 && time < 1e13 && values.every(fitsScientific);
  return isSound ? { prn, key: [prn, week, elements.toe, elements.iode].join(), time, values } : undefined;
}

/** The ephemeris of a log, unless its parts are of different issues or out of range. */
export function orbitOf(log: RawEphem | GpsEphem): Orbit | undefined {
  if (log.kind === "GpsEphem") {
    if (log.iode1 !== log.iode2) return undefined;
    const roots = { sqrtA: Math.sqrt(log.semiMajorAxis), accuracy: Math.sqrt(log.uraVariance) };
    const unknown = { l2Code: undefined, l2PFlag: undefined, fit: 0 };
    const toeTime = log.zWeek * WEEK_SECONDS + log.toe;
    const sent = log.timeOfWeek + WEEK_SECONDS * Math.round((toeTime - log.timeOfWeek) / WEEK_SECONDS);
    return orbit(log.prn, sent, { ...log, ...roots, ...unknown, iode: log.iode1 });
  }
  if (!log.isConsistent) return undefined;
  const { subframe1: clock, subframe2, subframe3 } = log;
  const week = clock.week + BROADCAST_WEEKS * Math.round((log.referenceWeek - clock.week) / BROADCAST_WEEKS);
  // A longer fit interval is not stated in the subframes, and RINEX has 0 for one that is not known.
  const more = { accuracy: ACCURACY[clock.uraIndex], fit: subframe2.fitIntervalFlag === 0 ? NORMAL_FIT_HOURS : 0 };
  return orbit(log.prn, week * WEEK_SECONDS + clock.timeOfWeek, { ...clock, ...subframe2, ...subframe3, ...more });
}

function ionosphereLines({ alpha, beta, a0, a1, tot, utcWeek, leapSeconds }: IonUtc): string {
  if (![...alpha, ...beta, a0, a1].every(fitsScientific) || tot > WEEK_SECONDS || utcWeek > 0xffff) return "";
  const four = (values: Float64Array): string => `  ${Array.from(values, (n) => scientific(n, 12, 4)).join("")}`;
  const utc = `   ${scientific(a0)}${scientific(a1)}${String(tot).padStart(9)}${String(utcWeek).padStart(9)}`;
  return [
    headerLine(four(alpha), "ION ALPHA"),
    headerLine(four(beta), "ION BETA"),
    headerLine(utc, "DELTA-UTC: A0,A1,T,W"),
    headerLine(String(leapSeconds).padStart(6), "LEAP SECONDS"),
  ].join("");
}

export function navigationText(orbits: readonly Orbit[], ionosphere: IonUtc | undefined): string {
  const records = orbits.map(({ prn, time, values }) => {
    const cells = [`${String(prn).padStart(2)}${recordTime(time, 1)}`, ...values.map((value) => scientific(value))];
    return `${inRows(cells, 4)
      .map((row) => row.join(""))
      .join("\n   ")}\n`;
  });
  const model = ionosphere === undefined ? "" : ionosphereLines(ionosphere);
  return [openingLines("N: GPS NAV DATA"), model, headerLine("", "END OF HEADER"), ...records].join("");
}
