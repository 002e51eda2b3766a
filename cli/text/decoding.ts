// What `decode` says at its end, and its exit status.

import { decoderOf, type Codec } from "../codecs.js";
import { channelTable, summariseFrames } from "../link-report.js";
import { counted, Failure, FINDINGS } from "../status.js";
import { problemLines, type Survey } from "../survey.js";
import { tell } from "../terminal.js";

interface Run {
  readonly dictionary: string;
  readonly codec: Codec;
  readonly strict: boolean;
  /** Whether only part of some input was decoded. */
  readonly sliced: boolean;
  /** What the filters left, if there were any, such as "2 packets". */
  readonly left: string | undefined;
}

function summarise(survey: Survey): string {
  const { total, ...parts } = survey.bytes;
  const sum = (key: "gaps" | "missing" | "duplicates"): number =>
    survey.apids.reduce((all, each) => all + each[key], 0);
  const others = Object.entries(parts)
    .filter(([part, size]) => part !== "decoded" && size > 0)
    .map(([part, size]) => `${counted(size, "byte")} ${part}`);
  if (sum("gaps") > 0) others.push(`${counted(sum("gaps"), "gap")} with ${counted(sum("missing"), "packet")} missing`);
  if (sum("duplicates") > 0) others.push(counted(sum("duplicates"), "duplicate"));
  return `${[`Decoded ${counted(survey.packets, "packet")} from ${counted(total, "byte")}`, ...others].join("; ")}.`;
}

/** Advice for an input whose first bytes were skipped, unless its header is stated already. */
export async function startAdvice(survey: Survey, codec: Codec): Promise<string[]> {
  const { skip = codec.metadata.fileHeaderSize, prefix } = survey.placement;
  if (survey.lostBytes === 0 || survey.link !== undefined || skip !== undefined) return [];
  return (await import("../header-advice.js")).headerAdvice(survey, decoderOf(codec, false), prefix);
}

/** Prints the summary, and gives the failure if the input is a finding. */
export async function conclude(
  survey: Survey,
  { dictionary, codec, strict, sliced, left }: Run,
): Promise<Failure | undefined> {
  const { frames, problemCounts } = survey;
  const frameLines = frames === undefined ? [] : [...channelTable(frames), summariseFrames(frames)];
  // A slice may well hold no packet, or none that decodes.
  const isEmpty = survey.packets === 0 && survey.head.length > 0 && !sliced;
  const causes = isEmpty || frames !== undefined ? await import("../likely-cause.js") : undefined;
  tell(
    ...problemLines(survey, 3),
    ...frameLines,
    summarise(survey),
    ...(left === undefined ? [] : [`The filters left ${left}.`]),
    ...(await startAdvice(survey, codec)),
    ...((await causes?.linkAdvice(survey)) ?? []),
  );
  const cause = isEmpty ? await causes!.explainEmpty(survey, dictionary) : undefined;
  if (cause !== undefined) return new Failure(cause, FINDINGS);
  const fails = strict && (survey.hasDamagedPackets || survey.hasDamagedFrames || "incomplete-group" in problemCounts);
  return fails ? new Failure("the input is damaged, and --strict is set", FINDINGS) : undefined;
}
