import {
  ProcessedData,
  RawData,
  type AcquisitionStart,
  type AcquisitionStartInput,
} from "../../generated/earthcare-bbr/index.js";
import { ACQUISITIONS } from "../bbr/rebuild.js";
import { SEQUENCE_COUNTS } from "../bbr/spool.js";
import { START_MS, type Turn } from "./turn.js";

/** An eighth of the ICD's 4.35 packets a second, to the millisecond. */
const ACQUISITION_MS = 29;
const IN_SYNC = {
  timeType: "OBT",
  syncSource: "EXTERNAL",
  syncMethod: 0,
  syncStatus: "IN_SYNC",
  syncEnabled: 1,
} as const;

/** Each turn is one cycle, as a processed packet or as eight raw ones. */
export function bbrScenario(random: Turn): Turn {
  let [cycles, packets] = [0, 0];
  return function* (kind) {
    const began = START_MS + cycles++ * ACQUISITIONS * ACQUISITION_MS;
    const timeOf = (acquisition: number): Date => new Date(began + acquisition * ACQUISITION_MS);
    const timed = (start: AcquisitionStart, i: number): AcquisitionStartInput => {
      return { ...start, times: start.times.map(() => timeOf(i)) };
    };
    for (let i = 0; i < (kind === "RawData" ? ACQUISITIONS : 1); i++) {
      const [bytes] = random(kind);
      const header = { sequenceCount: packets++ % SEQUENCE_COUNTS, time: timeOf(i), timeQuality: IN_SYNC };
      if (kind === "RawData") {
        const packet = RawData.decode(bytes!);
        yield RawData.encode({ ...packet, ...header, acquisitionNumber: i + 1, start: timed(packet.start, i) });
      } else {
        const packet = ProcessedData.decode(bytes!);
        yield ProcessedData.encode({ ...packet, ...header, starts: packet.starts.map(timed) });
      }
    }
  };
}
