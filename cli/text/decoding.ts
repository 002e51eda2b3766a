// What `decode` says at its end, and its exit status.

import { decoderOf, type Codec } from "../../pipeline/code/codecs.js";
import { channelTable, summariseFrames } from "./frames.js";
import { counted, Failure, FINDINGS } from "../../pipeline/run/failure.js";
import { problemLines, type Inspection } from "../../pipeline/inspection/inspection.js";
import { tell } from "../process/terminal.js";

interface Run {
  readonly dictionary: string;
  readonly codec: Codec;
  readonly strict: boolean;
  /** Whether only part of some input was decoded. */
  readonly sliced: boolean;
  /** What the filters left, if there were any, such as "2 packets". */
  readonly left: string | undefined;
}

function summarise(inspection: Inspection): string {
  const { total, ...parts } = inspection.bytes;
  const sum = (key: "gaps" | "missing" | "duplicates"): number =>
    inspection.apids.reduce((all, each) => all + each[key], 0);
  const others = Object.entries(parts)
    .filter(([part, size]) => part !== "decoded" && size > 0)
    .map(([part, size]) => `${counted(size, "byte")} ${part}`);
  if (sum("gaps") > 0) others.push(`${counted(sum("gaps"), "gap")} with ${counted(sum("missing"), "packet")} missing`);
  if (sum("duplicates") > 0) others.push(counted(sum("duplicates"), "duplicate"));
  return `${[`Decoded ${counted(inspection.packets, "packet")} from ${counted(total, "byte")}`, ...others].join("; ")}.`;
}

/** Advice for an input whose first bytes were skipped, unless its header is stated already. */
export async function startAdvice(inspection: Inspection, codec: Codec): Promise<string[]> {
  const { skip = codec.metadata.fileHeaderSize, prefix } = inspection.placement;
  if (inspection.lostBytes === 0 || inspection.link !== undefined || skip !== undefined) return [];
  return (await import("../../pipeline/inspection/header-advice.js")).headerAdvice(
    inspection,
    decoderOf(codec, false),
    prefix,
  );
}

/** Prints the summary, and gives the failure if the input is a finding. */
export async function conclude(
  inspection: Inspection,
  { dictionary, codec, strict, sliced, left }: Run,
): Promise<Failure | undefined> {
  const { frames, problemCounts } = inspection;
  const frameLines = frames === undefined ? [] : [...channelTable(frames), summariseFrames(frames)];
  // A slice may well hold no packet, or none that decodes.
  const isEmpty = inspection.packets === 0 && inspection.head.length > 0 && !sliced;
  const causes =
    isEmpty || frames !== undefined ? await import("../../pipeline/inspection/likely-cause.js") : undefined;
  tell(
    ...problemLines(inspection, 3),
    ...frameLines,
    summarise(inspection),
    ...(left === undefined ? [] : [`The filters left ${left}.`]),
    ...(await startAdvice(inspection, codec)),
    ...((await causes?.linkAdvice(inspection)) ?? []),
  );
  const cause = isEmpty ? await causes!.explainEmpty(inspection, dictionary) : undefined;
  if (cause !== undefined) return new Failure(cause, FINDINGS);
  const fails =
    strict && (inspection.hasDamagedPackets || inspection.hasDamagedFrames || "incomplete-group" in problemCounts);
  return fails ? new Failure("the input is damaged, and --strict is set", FINDINGS) : undefined;
}
