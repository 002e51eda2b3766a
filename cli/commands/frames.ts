import type { Command } from "commander";
import { loadCodec, missingHeaderNotes } from "../../pipeline/code/codecs.js";
import { jsonReport } from "../text/reports.js";
import { linkAdvice, noFrameCause } from "../../pipeline/inspection/likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../../pipeline/inspection/link-choice.js";
import { channelTable, summariseFrames } from "../text/frames.js";
import { dictionaryOption, example, skipOption } from "../arguments/options.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { Failure, FINDINGS } from "../../pipeline/run/failure.js";
import { problemLines, Inspection } from "../../pipeline/inspection/inspection.js";
import { print, tell } from "../process/terminal.js";

interface Options extends LinkOptions {
  readonly out: string;
  readonly skip?: number;
  readonly json?: boolean;
  readonly strict?: boolean;
}

async function frames(inputs: readonly string[], options: Options): Promise<void> {
  if (options.json && options.out === "-")
    throw new Failure("the packets and the report cannot both go to standard output; give --out a file");
  const run = new Run(inputs);
  const progress = new Progress(run.inputs.size, "bytes", false);
  const codec = await loadCodec(options.dictionary, run.claims);
  const inspection = new Inspection(run.inputs, chooseLink(options, codec.links), options);
  const output = run.outputs.openBinary(options.out);
  const report = options.json ? run.outputs.openReport() : undefined;
  for (const input of inputs) {
    for await (const packets of inspection.linkPackets(input, progress)) {
      output.add(Buffer.concat(packets));
      await output.flush();
    }
  }
  const { problems, problemCounts } = inspection;
  const statistics = inspection.frames!;
  if (report !== undefined) await print(report, jsonReport({ ...statistics, problems, problemCounts }));
  else tell(...problemLines(inspection, 3), ...channelTable(statistics));
  tell(summariseFrames(statistics), ...(await linkAdvice(inspection)), ...missingHeaderNotes(codec));
  // The wrong settings should not leave an empty file.
  if (inspection.lacksFrames) {
    run.outputs.discard();
    return run.finish(new Failure(`no frame of the input decodes: ${await noFrameCause(inspection)}`, FINDINGS));
  }
  const fails = options.strict && (inspection.hasDamagedFrames || inspection.hasDamagedPackets);
  await run.finish(fails ? new Failure("the input is damaged, and --strict is set", FINDINGS) : undefined);
}

export function addFrames(program: Command): void {
  const command = program
    .command("frames")
    .description("take the packets out of a downlink's frames")
    .argument("<input...>", "files of frames, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().makeOptionMandatory())
    .requiredOption("-o, --out <file>", "the file of packets, or - for standard output")
    .addOption(skipOption())
    .option("--json", "print the report as JSON")
    .option("--strict", "exit with status 1 if a frame was dropped, or bytes were in no frame");
  addLinkOptions(command, linkOption().makeOptionMandatory())
    .addHelpText(
      "after",
      example(
        "decom frames pass.cadu --dictionary aqua --link x-band --out pass.pds",
        "decom frames pass.s8 --dictionary aqua --link s-band --convolutional ccsds --symbols soft --out pass.pds",
      ),
    )
    .action(frames);
}
