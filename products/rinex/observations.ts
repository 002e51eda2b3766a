// The observation file, from RANGE and RANGECMP logs.

import type { CompressedObservation, Observation, Range, RangeCmp } from "../../generated/novatel/index.js";
import type { ProductFile } from "../files/folder.js";
import type { ProductRun } from "../run.js";
import {
  calendar,
  headerLine,
  inRows,
  observable,
  openingLines,
  recordTime,
  twoDigits,
  WEEK_SECONDS,
} from "./format.js";

const TYPES = ["C1", "L1", "D1", "S1", "P2", "L2", "D2", "S2"];
/** Where each signal's four observables start among {@link TYPES}. */
const FIRST_TYPE = new Map<unknown, number>([
  ["L1_CA", 0],
  ["L2_P_CODELESS", 4],
]);
const BLANK = "".padEnd(16);
const LAST_PRN = 32;
/** RANGECMP's lock time stops here, in seconds. */
const LONGEST_LOCK = 65535.96875;
const LOCK_TOLERANCE = 0.05;

type Log = Range | RangeCmp;

function millisecondsOf({ week, milliseconds }: Log): number {
  return week * WEEK_SECONDS * 1000 + milliseconds;
}

export class ObservationFile {
  /** The receiver's first solution, if it logged one. */
  position: Float64Array | undefined;
  readonly #run: ProductRun;
  readonly #source: string;
  readonly #locks = new Map<string, { time: number; lockTime: number; halfCycleAdded: boolean }>();
  #file: ProductFile | undefined;
  /** Held until a later one comes, since the same epoch may follow in the other form. */
  #pending: Log | undefined;
  #lastKind: Log["kind"] | undefined;
  #first = 0;
  #last = 0;

  constructor(run: ProductRun, source: string) {
    this.#run = run;
    this.#source = source;
  }

  add(log: Log): void {
    const run = this.#run;
    if (!log.time?.valid)
      return run.report("unusable", `${this.#source}: a ${log.kind} log has no time, and is left out`);
    const pending = this.#pending;
    const step = pending === undefined ? 1 : millisecondsOf(log) - millisecondsOf(pending);
    if (step < 0 || (step === 0 && log.kind === pending?.kind)) {
      const reason = `${log.kind} at ${log.time.toString()} is no later than the epoch before, and is left out`;
      return run.report(step < 0 ? "out-of-order" : "repeated", `${this.#source}: ${reason}`);
    }
    if (step > 0 && pending !== undefined) this.#write(pending);
    if (step > 0 || log.kind === "Range") this.#pending = log;
  }

  #lossOfLock({ prn, status, lockTime }: Observation | CompressedObservation, time: number): string {
    const key = `${prn} ${status.signal}`;
    const { halfCycleAdded, parityKnown } = status;
    const last = this.#locks.get(key);
    this.#locks.set(key, { time, lockTime, halfCycleAdded });
    const slipped =
      last?.halfCycleAdded !== halfCycleAdded ||
      (lockTime !== LONGEST_LOCK && lockTime - last.lockTime + LOCK_TOLERANCE <= (time - last.time) / 1000);
    return String(Number(slipped) + 2 * Number(!parityKnown) || " ");
  }

  #write(log: Log): void {
    const time = millisecondsOf(log);
    const satellites = new Map<number, string[]>();
    for (const each of log.observations) {
      const { prn, status } = each;
      const first = FIRST_TYPE.get(status.signal);
      if (status.system !== "GPS" || first === undefined || prn < 1 || prn > LAST_PRN) {
        this.#run.notes.add("Signals other than GPS L1 C/A and L2 P codeless are left out.");
        continue;
      }
      const cells = satellites.get(prn) ?? TYPES.map(() => BLANK);
      satellites.set(prn, cells);
      if (status.codeLocked) cells[first] = `${observable(each.pseudorange)}  `;
      if (status.phaseLocked) {
        cells[first + 1] = `${observable(-(each.adr ?? NaN))}${this.#lossOfLock(each, time)} `;
        cells[first + 2] = `${observable(each.doppler)}  `;
      }
      cells[first + 3] = `${observable(each.carrierToNoise)}  `;
    }
    if (satellites.size === 0) return;
    if (log.kind !== (this.#lastKind ??= log.kind))
      this.#run.notes.add(
        "RANGE and RANGECMP logs alternate, and their phases may differ by a multiple of 2^23 cycles.",
      );
    if (this.#file === undefined) [this.#file, this.#first] = [this.#run.folder.newFile().add(this.#header()), time];
    this.#last = time;
    const names = inRows(
      Array.from(satellites.keys(), (prn) => `G${twoDigits(prn)}`),
      12,
    ).map((row) => row.join(""));
    const epoch = `${recordTime(time, 7)}  0${String(satellites.size).padStart(3)}${names.join("\n".padEnd(33))}`;
    const lines = [...satellites.values()].flatMap((cells) => inRows(cells, 5).map((row) => row.join("")));
    this.#file.add(`${[epoch, ...lines].join("\n")}\n`);
  }

  #header(): string {
    const vector = (values: Iterable<number>): string => Array.from(values, (n) => n.toFixed(4).padStart(14)).join("");
    const sixWide = (items: readonly (number | string)[]): string => items.map((n) => String(n).padStart(6)).join("");
    const moment = (time: number): string =>
      `${sixWide(calendar(time).parts)}${calendar(time).seconds.toFixed(7).padStart(13)}     GPS`;
    return [
      openingLines(`${"OBSERVATION DATA".padEnd(20)}G (GPS)`),
      headerLine("A position or an antenna offset of zero is not known", "COMMENT"),
      ...["MARKER NAME", "OBSERVER / AGENCY", "REC # / TYPE / VERS", "ANT # / TYPE"].map((label) =>
        headerLine("", label),
      ),
      headerLine(vector(this.position ?? [0, 0, 0]), "APPROX POSITION XYZ"),
      headerLine(vector([0, 0, 0]), "ANTENNA: DELTA H/E/N"),
      headerLine(sixWide([1, 1]), "WAVELENGTH FACT L1/2"),
      headerLine(sixWide([TYPES.length, ...TYPES]), "# / TYPES OF OBSERV"),
      headerLine(moment(this.#first), "TIME OF FIRST OBS"),
      headerLine(moment(this.#last), "TIME OF LAST OBS"),
      headerLine("", "END OF HEADER"),
    ].join("");
  }

  /** The file and the GPS time of its first epoch, if there was one. */
  finish(): { file: ProductFile; start: number } | undefined {
    if (this.#pending !== undefined) this.#write(this.#pending);
    this.#file?.rewriteStart(this.#header());
    return this.#file && { file: this.#file, start: this.#first };
  }
}
