// The spacecraft's position and attitude, from a table that the user supplies.

import { ProductError } from "../error.js";
import { parseNumber, parseTime, readSupplied, type SuppliedFile } from "../files/supplied.js";

/** The columns of each quantity. A vector needs all three. */
export const QUANTITIES = {
  position: ["x_km", "y_km", "z_km"],
  velocity: ["vx_km_s", "vy_km_s", "vz_km_s"],
  gsmPosition: ["gsm_x_km", "gsm_y_km", "gsm_z_km"],
  geoPosition: ["geo_x_km", "geo_y_km", "geo_z_km"],
  geoVelocity: ["geo_vx_km_s", "geo_vy_km_s", "geo_vz_km_s"],
  latitude: ["latitude_deg"],
  longitude: ["longitude_deg"],
  altitude: ["altitude_km"],
  magneticLatitude: ["magnetic_latitude_deg"],
  magneticLongitude: ["magnetic_longitude_deg"],
  magneticLocalTime: ["mlt_hr"],
  yaw: ["yaw_deg"],
  pitch: ["pitch_deg"],
  roll: ["roll_deg"],
  faiAccuracy: ["fai_attitude_accuracy"],
  rriAccuracy: ["rri_attitude_accuracy"],
} as const;

type Column = (typeof QUANTITIES)[keyof typeof QUANTITIES][number];

const KNOWN: readonly string[] = ["time", ...Object.values(QUANTITIES).flat()];
const CODES: Readonly<Record<string, readonly number[]>> = {
  fai_attitude_accuracy: [1, 2],
  rri_attitude_accuracy: [0, 1, 2, 3, 4, 9],
};
/** Rows further apart than this, in seconds, leave a hole. */
const LONGEST_STEP = 60;

export interface Ephemeris {
  /** Unix seconds, rising. */
  readonly times: readonly number[];
  readonly columns: ReadonlyMap<string, readonly number[]>;
}

export interface State {
  /** In km and km/s. */
  readonly position: readonly number[];
  readonly velocity: readonly number[];
  readonly yaw: number;
  readonly pitch: number;
  readonly roll: number;
  readonly accuracy: number;
}

function split(line: string, separator: string): string[] {
  const cells = [""];
  line.split('"').forEach((part, i) => {
    const [first = "", ...rest] = i % 2 === 1 ? [part] : part.split(separator);
    cells.push(cells.pop()! + first, ...rest);
  });
  return cells.map((cell) => cell.trim());
}

export function readEphemeris(file: SuppliedFile, notes: Set<string>): Ephemeris {
  const { path, text } = readSupplied(file);
  const [header, ...rows] = text
    .split(/\r\n?|\n/)
    .map((line, i) => ({ line, number: i + 1 }))
    .filter(({ line }) => !/^\s*(#|sep=.$)|^[\s,;"]*$/.test(line));
  const fail = (number: number, reason: string): never => {
    throw new ProductError("supplied-file", `${path}:${number}: ${reason}`);
  };
  if (header === undefined || rows.length === 0) return fail(1, "there should be a line of column names, then rows");
  const separator = /[,;\t]/.exec(header.line)?.[0] ?? ",";
  const names = split(header.line, separator).map(
    (name) =>
      name
        .toLowerCase()
        .match(/[^\s_()/-]+/g)
        ?.join("_") ?? "",
  );
  const known = names.filter((name) => KNOWN.includes(name));
  if (known.length < 2) fail(header.number, `this line should name two or more of the columns ${KNOWN.join(", ")}`);
  const twice = known.find((name, i) => known.indexOf(name) < i);
  if (twice !== undefined) fail(header.number, `there are two columns called ${twice}`);
  const ignored = names.filter((name) => name !== "" && !known.includes(name));
  if (ignored.length > 0) notes.add(`These columns of ${path} are not known, and are ignored: ${ignored.join(", ")}.`);
  const width = names.findLastIndex((name) => name !== "") + 1;
  for (const group of [["time"], ...Object.values(QUANTITIES).filter((all) => all.some((n) => names.includes(n)))])
    for (const name of group) if (!names.includes(name)) fail(header.number, `the column ${name} is missing`);

  const columns = new Map(known.map((name) => [name, [] as number[]]));
  const times = columns.get("time")!;
  for (const { line, number } of rows) {
    const cells = split(line, separator);
    if (cells.length < width || cells.slice(width).some((cell) => cell !== ""))
      fail(number, `the row does not have ${width} cells; write decimals with a point, and keep empty cells`);
    names.forEach((name, i) => {
      if (!columns.has(name)) return;
      const cell = cells[i]!;
      const wrong = (what: string): never => fail(number, `${name} should be ${what}, not ${JSON.stringify(cell)}`);
      if (name === "time") {
        const time = parseTime(cell) ?? wrong("ISO 8601, such as 2014-05-31T20:18:23Z");
        return void times.push(time > (times.at(-1) ?? -Infinity) ? time : wrong("later than in the row before"));
      }
      const value = parseNumber(cell);
      if (!/^(nan)?$/i.test(cell)) {
        if (Number.isNaN(value)) wrong("a number with a decimal point, or empty");
        if (CODES[name]?.includes(value) === false) wrong(`one of ${CODES[name].join(", ")}`);
      }
      columns.get(name)!.push(value);
    });
  }
  return { times, columns };
}

/** How many rows are at or before `time`. */
function rowsUntil({ times }: Ephemeris, time: number): number {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle]! <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The rows from `start` to `stop` and a near one on each side, as the bounds of a slice. */
export function rowsAround(ephemeris: Ephemeris, start: number, stop: number): [from: number, to: number] {
  const { times } = ephemeris;
  const [from, to] = [rowsUntil(ephemeris, start), rowsUntil(ephemeris, stop)];
  return [from - Number(start - times[from - 1]! <= LONGEST_STEP), to + Number(times[to]! - stop <= LONGEST_STEP)];
}

/** The state between two rows, with NaN for what they lack. It is never extrapolated. */
export function stateAt(ephemeris: Ephemeris, time: number): State | undefined {
  const { times, columns } = ephemeris;
  const before = rowsUntil(ephemeris, time) - 1;
  const after = times[before] === time ? before : before + 1;
  const step = times[after]! - times[before]!;
  if (!(step <= LONGEST_STEP)) return undefined;
  const u = step === 0 ? 0 : (time - times[before]!) / step;
  const ends = (name: Column): [number, number] => {
    const values = columns.get(name);
    return [values?.[before] ?? NaN, values?.[after] ?? NaN];
  };
  const linear = (name: Column): number => ends(name)[0] * (1 - u) + ends(name)[1] * u;
  const angle = (name: Column): number => {
    const [a, b] = ends(name);
    return a + u * (b - a - 360 * Math.round((b - a) / 360));
  };
  // A chord of 60 s lies kilometres inside a low orbit, so the velocities bend it into a cubic.
  const position = QUANTITIES.position.map((name, axis) => {
    const [a, b] = ends(name);
    const [va, vb] = ends(QUANTITIES.velocity[axis]!);
    const bend = u * (1 - u) * ((1 - u) * (va * step - (b - a)) - u * (vb * step - (b - a)));
    return linear(name) + (Number.isNaN(bend) ? 0 : bend);
  });
  return {
    position,
    velocity: QUANTITIES.velocity.map(linear),
    yaw: angle("yaw_deg"),
    pitch: angle("pitch_deg"),
    roll: angle("roll_deg"),
    accuracy: Math.min(...ends("fai_attitude_accuracy")),
  };
}
