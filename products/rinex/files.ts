import type { IonUtc, Packet } from "../../generated/novatel/index.js";
import type { ProductRun } from "../run.js";
import { calendar, twoDigits } from "./format.js";
import { navigationText, orbitOf, type Orbit } from "./navigation.js";
import { ObservationFile } from "./observations.js";

/** The widest coordinate that the header can hold, in metres. */
const FARTHEST = 1e8 - 1;

/** The two RINEX files of one receiver. */
export class RinexFiles {
  readonly #run: ProductRun;
  readonly #source: string;
  readonly #observations: ObservationFile;
  readonly #orbits = new Map<string, { orbit: Orbit; isRaw: boolean }>();
  #ionosphere: IonUtc | undefined;

  constructor(run: ProductRun, source: string) {
    this.#run = run;
    this.#source = source;
    this.#observations = new ObservationFile(run, source);
  }

  add(log: Packet): void {
    if ("observations" in log) this.#observations.add(log);
    else if (log.kind === "IonUtc") this.#ionosphere = log;
    else if ("position" in log) {
      if (log.positionStatus === "SOL_COMPUTED" && log.position.every((metres) => Math.abs(metres) < FARTHEST))
        this.#observations.position ??= log.position;
    } else if ("prn" in log) {
      const orbit = orbitOf(log);
      const reason = `the ${log.kind} log of PRN ${log.prn} mixes two issues or is out of range, and is left out`;
      if (orbit === undefined) return this.#run.report("inconsistent", `${this.#source}: ${reason}`);
      // GPSEPHEM lacks three values that RAWEPHEM has.
      const isRaw = log.kind === "RawEphem";
      const known = this.#orbits.get(orbit.key);
      if (known === undefined || (isRaw && !known.isRaw)) this.#orbits.set(orbit.key, { orbit, isRaw });
    }
  }

  finish(stem: string): void {
    const { folder } = this.#run;
    const observed = this.#observations.finish();
    const orbits = Array.from(this.#orbits.values(), ({ orbit }) => orbit);
    const year = twoDigits(calendar(observed?.start ?? orbits[0]?.time ?? 0).parts[0]!);
    if (observed !== undefined) folder.keep(observed.file, `${stem}.${year}O`);
    if (orbits.length > 0) folder.write(`${stem}.${year}N`, navigationText(orbits, this.#ionosphere));
  }
}
