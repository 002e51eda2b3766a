import { SPACECRAFT_TIME_CODE } from "../../generated/epop/structs.js";
import type { Time } from "../../runtime/index.js";

export const EPOCH_UNIX_SECONDS: number = SPACECRAFT_TIME_CODE.epochMs / 1000;

/** The seconds of a wrapper's time from its epoch, which the ICD calls MET. */
export function metOf(time: Time): number {
  return Number(time.ticks) / Number(time.code.ticksPerSecond);
}

/** `YYYYMMDD_HHMMSS`, and then `_` and the microseconds if they are asked for. */
export function stampOf(time: Time | undefined, fine: boolean = false): string {
  if (time === undefined) return "untimed";
  const digits = time.toISOString().replace(/[-:Z]/g, "").replace(/[T.]/g, "_");
  return digits.slice(0, fine ? 22 : 15);
}

/** The earliest and the latest of some times. */
export class TimeSpan {
  start: Time | undefined;
  stop: Time | undefined;

  add(time: Time | undefined): void {
    if (time === undefined) return;
    const { ticks } = time;
    if (this.start === undefined || ticks < this.start.ticks) this.start = time;
    if (this.stop === undefined || ticks > this.stop.ticks) this.stop = time;
  }

  /** `YYYYMMDD_HHMMSS_hhmmss`, as in the ICD's name for a GAP file. */
  get stamp(): string {
    return stampOf(this.start) + (this.stop === undefined ? "" : stampOf(this.stop).slice(8));
  }
}
