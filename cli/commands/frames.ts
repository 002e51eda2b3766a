import type { Command } from "commander";
import { loadCodec, missingHeaderNotes } from "../codecs.js";
import { jsonReport } from "../formats/reports.js";
import { linkAdvice, noFrameCause } from "../likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../link-options.js";
import { channelTable, summariseFrames } from "../link-report.js";
import { dictionaryOption, example, skipOption } from "../options.js";
import { Progress } from "../progress.js";
import { Run } from "../run.js";
import { Failure, FINDINGS } from "../status.js";
import { problemLines, Survey } from "../survey.js";
import { print, tell } from "../terminal.js";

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
  const survey = new Survey(run.inputs, chooseLink(options, codec.links), options);
  const output = run.outputs.openBinary(options.out);
  const report = options.json ? run.outputs.openReport() : undefined;
  for (const input of inputs) {
    for await (const packets of survey.linkPackets(input, progress)) {
      output.add(Buffer.concat(packets));
      await output.flush();
    }
  }
  const { problems, problemCounts } = survey;
  const statistics = survey.frames!;
  if (report !== undefined) await print(report, jsonReport({ ...statistics, problems, problemCounts }));
  else tell(...problemLines(survey, 3), ...channelTable(statistics));
  tell(summariseFrames(statistics), ...(await linkAdvice(survey)), ...missingHeaderNotes(codec));
  // The wrong settings should not leave an empty file.
  if (survey.lacksFrames) {
    run.outputs.discard();
    return run.finish(new Failure(`no frame of the input decodes: ${await noFrameCause(survey)}`, FINDINGS));
  }
  const fails = options.strict && (survey.hasDamagedFrames || survey.hasDamagedPackets);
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
