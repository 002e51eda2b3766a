import { loadCodec, missingHeaderNotes } from "../../pipeline/code/codecs.js";
import { Inspection, type Problems } from "../../pipeline/inspection/inspection.js";
import { chooseLink } from "../../pipeline/inspection/link-choice.js";
import { Failure, FINDINGS } from "../../pipeline/run/failure.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import type { LinkStatistics } from "../../runtime/link/decoder.js";
import { readArguments, readOptions, reportOf, type Outcome, type Readers } from "../call.js";
import { LINK_READERS, type LinkOptions, type PlacementOptions } from "../reading.js";
import { flag, text, wholeNumber } from "../values.js";

export interface FramesOptions extends CallOptions, LinkOptions, Pick<PlacementOptions, "skip"> {
  /** A YAML file, or a built-in name. */
  readonly dictionary: string;
  readonly link: string;
  /** The file of packets to write. */
  readonly out: string;
  /** Leaves a file that exists as it is if a frame was dropped, or bytes were in no frame. */
  readonly strict?: boolean | undefined;
}

export interface FramesResult extends LinkStatistics, Problems {}

const READERS = {
  ...LINK_READERS,
  dictionary: text,
  out: text,
  skip: wholeNumber,
  strict: flag,
} satisfies Readers<FramesOptions>;

export async function runFrames(run: Run, files: readonly string[], given: object): Promise<Outcome<FramesResult>> {
  const options = readOptions(READERS, given, ["dictionary", "link", "out"]);
  const inputs = run.open(readArguments(files, "the inputs"));
  const codec = await loadCodec(options.dictionary, run);
  const inspection = new Inspection(inputs, chooseLink(options, codec.links), options);
  const output = run.outputs.openBinary(options.out);
  for (const path of inputs.paths) {
    for await (const packets of inspection.linkPackets(path)) {
      output.add(Buffer.concat(packets));
      await output.flush();
    }
  }
  const { linkAdvice, noFrameCause } = await import("../../pipeline/inspection/likely-cause.js");
  const { frames, problems, problemCounts, lacksFrames } = inspection;
  // The wrong settings should not leave an empty file.
  if (lacksFrames) run.outputs.discard();
  return {
    result: { ...frames!, problems, problemCounts },
    finding: lacksFrames
      ? new Failure(`no frame of the input decodes: ${await noFrameCause(inspection)}`, FINDINGS)
      : inspection.strictFinding(options.strict),
    notes: [...(await linkAdvice(inspection)), ...missingHeaderNotes(codec)],
  };
}

/** Takes the packets out of a downlink's frames, and gives what the frames held. */
export function frames(inputs: readonly string[], options: FramesOptions): Promise<FramesResult> {
  return reportOf(options, (run) => runFrames(run, inputs, options));
}
