// What RRI's sync packets mean. The ICD lists the settings and gives none of their codes, so the user supplies those.

import type { RriChannel, RriSync } from "../../generated/epop/index.js";
import { readSettings, type SuppliedFile } from "../files/supplied.js";

const GAINS = ["Low", "Medium", "High"] as const;
const SWEEPS = ["Fixed Frequency", "Linear Sweep", "Logarithmic Sweep"] as const;

/** Samples a second in each stream. The ICD has no figure; this is the one that rriephtk uses. */
export const SAMPLE_RATE = 62500.33933;

export interface RriCodes {
  readonly gain?: ReadonlyMap<number, string> | undefined;
  readonly antennaConfiguration?: ReadonlyMap<number, string> | undefined;
  readonly sweep?: ReadonlyMap<number, (typeof SWEEPS)[number]> | undefined;
  readonly bandwidthKhz?: ReadonlyMap<number, number> | undefined;
  readonly dataFormat?: ReadonlyMap<number, string> | undefined;
  readonly hertzPerCount?: number | undefined;
  readonly dwellSecondsPerCount?: number | undefined;
  readonly sampleRate?: number | undefined;
  readonly signed?: boolean;
  readonly zeroCount?: number | undefined;
  /** For every gain, or by its label. */
  readonly millivoltsPerCount?: number | ReadonlyMap<string | undefined, number> | undefined;
}

export async function readRriCodes(file: SuppliedFile): Promise<RriCodes> {
  const given = (await readSettings(file)).fields([
    ...(["gain", "antennaConfiguration", "sweep", "bandwidthKhz", "dataFormat", "hertzPerCount"] as const),
    ...(["dwellSecondsPerCount", "sampleRate", "samples", "zeroCount", "millivoltsPerCount"] as const),
  ]);
  const scale = given.millivoltsPerCount;
  if (given.samples === undefined) scale?.fail("needs `samples: signed` or `samples: unsigned`");
  if (scale?.isMapping && !(given.gain && given.dataFormat))
    scale.fail("depends on the gain, so it needs gain and dataFormat");
  return {
    gain: given.gain?.codes((value) => value.oneOf(GAINS)),
    antennaConfiguration: given.antennaConfiguration?.codes((value) => value.oneOf(["Monopole", "Dipole"])),
    sweep: given.sweep?.codes((value) => value.oneOf(SWEEPS)),
    bandwidthKhz: given.bandwidthKhz?.codes((value) => value.positive()),
    dataFormat: given.dataFormat?.codes((value) => value.text(/^([IQ][1-4]){4}$/, "four streams, such as I1Q1I3Q3")),
    hertzPerCount: given.hertzPerCount?.positive(),
    dwellSecondsPerCount: given.dwellSecondsPerCount?.positive(),
    sampleRate: given.sampleRate?.positive(),
    signed: given.samples?.oneOf(["signed", "unsigned"]) === "signed",
    zeroCount: given.zeroCount?.number(),
    millivoltsPerCount: scale?.isMapping
      ? new Map(Object.entries(scale.fields(GAINS)).map(([gain, value]) => [gain, value.number()]))
      : scale?.number(),
  };
}

/** One setting under the ICD's name, and the number that was sent. `value` is undefined if its code is not supplied. */
interface RriSetting {
  readonly name: string;
  readonly unit: string;
  readonly code: number;
  readonly value: string | number | undefined;
}

export function settingsOf(sync: RriSync, codes: RriCodes): RriSetting[] {
  const coded = (name: string, code: number, table?: ReadonlyMap<number, string | number>, unit = ""): RriSetting => {
    return { name, unit, code, value: table?.get(code) };
  };
  const scaled = (name: string, code: number, scale: number | undefined, unit: string): RriSetting => {
    return { name, unit, code, value: scale === undefined ? undefined : code * scale };
  };
  const channel = (letter: string, own: RriChannel): RriSetting[] => [
    coded(`Sweep Mode ${letter}`, own.sweep, codes.sweep),
    coded(`Bandwidth ${letter}`, own.bandwidth, codes.bandwidthKhz, " (kHz)"),
    scaled(`Start Frequency ${letter}`, own.startFrequency, codes.hertzPerCount, " (Hz)"),
    scaled(`End Frequency ${letter}`, own.endFrequency, codes.hertzPerCount, " (Hz)"),
    scaled(`Delta Frequency ${letter}`, own.frequencyStep, codes.hertzPerCount, " (Hz)"),
    scaled(`Dwell Time ${letter}`, own.dwell, codes.dwellSecondsPerCount, " (s)"),
  ];
  return [
    ...Array.from(sync.gains, (gain, i) => coded(`Antenna ${i + 1} Gain`, gain, codes.gain)),
    coded("Antenna Configuration", sync.switchK1, codes.antennaConfiguration),
    ...channel("A", sync.channelA),
    ...channel("B", sync.channelB),
    coded("Data Format", sync.dataFormat, codes.dataFormat),
  ];
}

/** The millivolts in one count of a stream, which has the gain of the monopole that the data format names for it. */
export function scaleOf(stream: number, sync: RriSync | undefined, codes: RriCodes): number | undefined {
  const scale = codes.millivoltsPerCount;
  if (typeof scale !== "object") return scale;
  const monopole = sync && codes.dataFormat?.get(sync.dataFormat)?.[2 * stream + 1];
  return monopole === undefined ? undefined : scale.get(codes.gain?.get(sync!.gains[Number(monopole) - 1]!));
}

/** Gives a channel's frequency in Hz, so many samples into a sweep. Past the sweep's end it is not known. */
export function tuningOf(channel: RriChannel, codes: RriCodes): ((sample: number) => number) | undefined {
  const { startFrequency: start, endFrequency: end, frequencyStep: step, dwell } = channel;
  const { hertzPerCount: hertz, dwellSecondsPerCount: seconds, sampleRate = SAMPLE_RATE } = codes;
  const mode = codes.sweep?.get(channel.sweep);
  if (mode === undefined || hertz === undefined) return undefined;
  if (mode === "Fixed Frequency") return () => start * hertz;
  if (seconds === undefined) return undefined;
  // Rounded, so that a dwell of a whole number of samples is not a hair longer for the way its decimals multiply.
  const samplesPerStep = Number((dwell * seconds * sampleRate).toPrecision(12));
  return (sample) => {
    const steps = Math.floor(sample / samplesPerStep);
    const offset = step * (mode === "Linear Sweep" ? steps : 2 ** steps - 1);
    return sample >= 0 && offset <= Math.abs(end - start) ? (start + Math.sign(end - start) * offset) * hertz : NaN;
  };
}
