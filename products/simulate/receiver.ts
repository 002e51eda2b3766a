// A second of a GPS receiver's output. The values are of the right size, and describe no real sky.

import { Range, RawEphem, type ObservationInput } from "../../generated/novatel/index.js";
import { WEEK_SECONDS } from "../rinex/format.js";

/** 2025-01-01T00:00:00Z in GPS time. */
const START = 2347 * WEEK_SECONDS + 3 * 86400 + 18;
const PRNS = [3, 11, 19, 27];
const WAVELENGTHS = [
  ["L1_CA", 0.1902936727984],
  ["L2_P_CODELESS", 0.2442102134246],
] as const;

function observations(prn: number, channel: number, second: number): ObservationInput[] {
  const rate = 40 * (prn - 15);
  const pseudorange = 21e6 + 1e5 * prn + rate * (second % 3600);
  return WAVELENGTHS.map(([signal, wavelength]) => ({
    ...{ prn, pseudorange, pseudorangeSigma: 0.1, adr: -pseudorange / wavelength, adrSigma: 0.01 },
    ...{ doppler: -rate / wavelength, carrierToNoise: 45, lockTime: 100 + (second % 3600) },
    status: {
      ...{ state: 4, channel, correlator: 4, phaseLocked: true, parityKnown: true, codeLocked: true, grouped: true },
      ...{ forwardErrorCorrection: false, halfCycleAdded: false, prnLocked: false, forced: false },
      system: "GPS",
      signal,
      primaryL1: signal === "L1_CA",
    },
  }));
}

/** An ephemeris and the ranges of four satellites. */
export function receiverOutput(second: number): Uint8Array {
  const [week, seconds] = [Math.floor((START + second) / WEEK_SECONDS), (START + second) % WEEK_SECONDS];
  const header = {
    messageType: {},
    idleTime: 50,
    week,
    milliseconds: 1000 * seconds,
    receiverStatus: 0,
    softwareBuild: 0,
  };
  const prn = PRNS[second % PRNS.length]!;
  const toe = seconds - (seconds % 7200);
  const iode = toe / 7200;
  const word = { telemetry: 0, timeOfWeek: seconds - (seconds % 6), alert: false, antiSpoofing: true };
  const ephemeris = RawEphem.encode({
    ...{ ...header, prn, referenceWeek: week, referenceSeconds: toe },
    timeStatus: "SATTIME",
    subframe1: {
      ...{ ...word, week: week % 1024, l2Code: 1, uraIndex: 0, health: 0, iodcHigh: 0, l2PFlag: 0 },
      ...{ tgd: 0, iodcLow: iode, toc: toe, af2: 0, af1: 0, af0: 1e-5 },
    },
    subframe2: {
      ...{ ...word, iode, crs: 0, deltaN: 4e-9, m0: prn / 10, cuc: 0, eccentricity: 0.01, cus: 0 },
      ...{ sqrtA: 5153.7, toe, fitIntervalFlag: 0 },
    },
    subframe3: {
      ...word,
      cic: 0,
      omega0: -prn / 10,
      cis: 0,
      i0: 0.96,
      crc: 0,
      omega: 1,
      omegaDot: -8e-9,
      iode,
      iDot: 0,
    },
  });
  const ranges = PRNS.flatMap((each, channel) => observations(each, channel, second));
  return Buffer.concat([ephemeris, Range.encode({ ...header, timeStatus: "FINESTEERING", observations: ranges })]);
}
