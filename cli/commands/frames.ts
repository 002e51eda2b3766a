import type { Command } from "commander";
import { loadCodec } from "../codecs.js";
import { checkInputs } from "../input.js";
import { linkAdvice, noFrameCause } from "../likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../link-options.js";
import { channelTable, summariseFrames } from "../link-report.js";
import { dictionaryOption, example } from "../options.js";
import { binaryOutput } from "../output.js";
import { Progress } from "../progress.js";
import { Failure, FINDINGS, plainLines, tell } from "../status.js";
import { problemLines, Survey } from "../survey.js";

interface Options extends LinkOptions {
  readonly out: string;
  readonly json?: boolean;
  readonly strict?: boolean;
}

async function frames(inputs: readonly string[], options: Options): Promise<void> {
  if (options.json && options.out === "-")
    throw new Failure("the packets and the report cannot both go to standard output; give --out a file");
  const progress = new Progress(checkInputs(inputs), "bytes", false);
  const survey = new Survey(chooseLink(options, (await loadCodec(options.dictionary)).links));
  const output = binaryOutput(options.out, [...inputs, options.dictionary]);
  for (const input of inputs) {
    for await (const packets of survey.packetBytes(input, progress)) {
      output.add(packets);
      await output.flush();
    }
  }
  const { problems, problemCounts } = survey;
  const statistics = survey.frames!;
  if (options.json)
    process.stdout.write(plainLines(JSON.stringify({ ...statistics, problems, problemCounts }, null, 2).split("\n")));
  else tell(...problemLines(survey, 3), ...channelTable(statistics));
  tell(summariseFrames(statistics), ...(await linkAdvice(survey)));
  // The wrong settings should not replace the result of an earlier run with an empty file.
  if (survey.lacksFrames) throw new Failure(`no frame of the input decodes: ${await noFrameCause(survey)}`, FINDINGS);
  await output.close();
  if (options.strict && survey.hasDamagedFrames)
    throw new Failure("the input is damaged, and --strict is set", FINDINGS);
}

export function addFrames(program: Command): void {
  const command = program
    .command("frames")
    .description("take the packets out of a downlink's frames")
    .argument("<input...>", "files of frames, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().makeOptionMandatory())
    .requiredOption("-o, --out <file>", "the file of packets, or - for standard output")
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
