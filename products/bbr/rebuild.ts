// Eight raw packets to one processed packet (EC.ICD.ASD.BBR.00019, 3.1.1.1.4.4).

import { ProcessedData, type AnnotationInput, type RawData } from "../../generated/earthcare-bbr/index.js";
import { countsBetween, type Entry } from "./spool.js";

export const ACQUISITIONS = 8;

/** Divides raw packets, in time order, into cycles, whole or not. */
export function cyclesOf(entries: readonly Entry[]): Entry[][] {
  const cycles: Entry[][] = [];
  entries.forEach((entry, i) => {
    const last = entries[i - 1];
    const ahead = entry.acquisition - (last?.acquisition ?? Infinity);
    // After a loss of eight packets the acquisition numbers run on, and only the sequence count shows it.
    if (ahead > 0 && countsBetween(last!, entry) < ahead + ACQUISITIONS) cycles.at(-1)!.push(entry);
    else cycles.push([entry]);
  });
  return cycles;
}

export function isWhole(cycle: readonly Entry[]): boolean {
  return cycle.length === ACQUISITIONS && cycle.every(({ acquisition }, i) => acquisition === i + 1);
}

function joinAnnotations(cycle: readonly RawData[]): AnnotationInput | undefined {
  const all = cycle.flatMap(({ annotation }) => annotation ?? []);
  if (all.length < cycle.length) return undefined;
  const total = (name: Exclude<keyof AnnotationInput, `${string}Time`>): number =>
    Math.min(
      all.reduce((sum, each) => sum + each[name], 0),
      0xffff,
    );
  return {
    ...all[0]!,
    downlinkTime: all.at(-1)!.downlinkTime,
    frames: total("frames"),
    correctedFrames: total("correctedFrames"),
    uncorrectableFrames: total("uncorrectableFrames"),
    missingFrames: total("missingFrames"),
    correctedSymbols: total("correctedSymbols"),
    crcErrorFlag: all.find((each) => each.crcErrorFlag !== 0)?.crcErrorFlag ?? 0,
  };
}

/** The headers are those of the first packet, and the housekeeping is that of the last. */
export function rebuild(cycle: readonly RawData[]): Uint8Array {
  const {
    sequenceFlags,
    sequenceCount,
    pusVersion,
    destination,
    time,
    timeQuality,
    stateVectorQuality,
    formatVersion,
  } = cycle[0]!;
  const values = {
    ...{ sequenceFlags, sequenceCount, pusVersion, destination, time, timeQuality, stateVectorQuality, formatVersion },
    subtype: 1,
    starts: cycle.map(({ start }) => start),
    acquisitions: cycle.map(({ acquisition }) => acquisition),
    housekeeping: cycle.at(-1)!.housekeeping,
  };
  const bare = ProcessedData.encode(values);
  const annotation = joinAnnotations(cycle);
  if (annotation === undefined) return bare;
  // Whichever way the ground segment counts this length, it changes by as much as the packet's own.
  const packetLength = Math.max(
    annotation.packetLength + ProcessedData.decode(bare).dataLength - cycle[0]!.dataLength,
    0,
  );
  return ProcessedData.encode({ ...values, annotation: { ...annotation, packetLength } });
}
