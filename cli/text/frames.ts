// What the frames of a run held, in words and tables.

import { counted, type LinkStatistics } from "../../library/shell.js";
import { table } from "./table.js";

export function channelTable({ channels }: LinkStatistics): string[] {
  return table(
    ["Spacecraft", "Channel", "Frames", "Corrected", "Missing", "Fill", "Replayed", "Packets", "Dropped bytes"],
    channels.map((each) => [
      each.spacecraft,
      each.virtualChannel,
      each.frames,
      each.correctedSymbols,
      each.missing,
      each.fill,
      each.replayed,
      each.packets,
      each.droppedBytes,
    ]),
  );
}

export function summariseFrames(statistics: LinkStatistics): string {
  const { frames, packets, correctedSymbols, skippedBytes } = statistics;
  const parts = [`Took ${counted(packets, "packet")} from ${counted(frames, "frame")}`];
  if (correctedSymbols > 0) parts.push(`${counted(correctedSymbols, "symbol")} corrected`);
  for (const key of ["fill", "uncorrectable", "rejected", "missing"] as const)
    if (statistics[key] > 0) parts.push(`${counted(statistics[key], "frame")} ${key}`);
  if (skippedBytes > 0) parts.push(`${counted(skippedBytes, "byte")} in no frame`);
  return `${parts.join("; ")}.`;
}
