// What the packets of a run were, in words and tables.

import type { DecodeFigures } from "../../library/commands/decode.js";
import type { InspectResult } from "../../library/commands/inspect.js";
import { counted } from "../../library/shell.js";
import { channelTable, summariseFrames } from "./frames.js";
import { table } from "./table.js";

/** The first few problems of each code, a line each, and how many more there are. */
export function problemLines(
  { problems, problemCounts }: Pick<InspectResult, "problems" | "problemCounts">,
  perCode: number,
): string[] {
  return Object.entries(problemCounts).flatMap(([code, count]) => {
    const shown = problems.filter((problem) => problem.code === code).slice(0, perCode);
    const lines = shown.map(({ file, offset, message }) => `${file}: byte ${offset}: ${code}: ${message}`);
    return count > shown.length ? [...lines, `... and ${count - shown.length} more of ${code}`] : lines;
  });
}

export function summariseDecoding(figures: DecodeFigures): string[] {
  const { packets, apids, link } = figures;
  const { total, ...parts } = figures.bytes;
  const sum = (key: "gaps" | "missing" | "duplicates"): number => apids.reduce((all, each) => all + each[key], 0);
  const others = Object.entries(parts)
    .filter(([part, size]) => part !== "decoded" && size > 0)
    .map(([part, size]) => `${counted(size, "byte")} ${part}`);
  if (sum("gaps") > 0) others.push(`${counted(sum("gaps"), "gap")} with ${counted(sum("missing"), "packet")} missing`);
  if (sum("duplicates") > 0) others.push(counted(sum("duplicates"), "duplicate"));
  return [
    ...problemLines(figures, 3),
    ...(link === undefined ? [] : [...channelTable(link), summariseFrames(link)]),
    `${[`Decoded ${counted(packets, "packet")} from ${counted(total, "byte")}`, ...others].join("; ")}.`,
  ];
}

export function describeInputs(report: InspectResult): string[] {
  const { bytes, apids, kinds, link } = report;
  const problems = problemLines(report, 10);
  return [
    ...(link === undefined ? [] : [summariseFrames(link), "", ...channelTable(link)]),
    ...table(["Bytes", "Count"], Object.entries(bytes)),
    ...table(
      ["APID", "Packets", "Gaps", "Missing", "Duplicates"],
      apids.map((each) => [each.apid, each.packets, each.gaps, each.missing, each.duplicates]),
    ),
    ...table(["Kind", "Packets"], Object.entries(kinds)),
    ...(problems.length === 0 ? ["No problems."] : problems),
  ];
}
