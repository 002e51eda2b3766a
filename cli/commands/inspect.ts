import type { Command } from "commander";
import { decoderOf, loadCodec } from "../codecs.js";
import { table } from "../formats/table.js";
import { checkInputs } from "../input.js";
import { explainEmpty, linkAdvice } from "../likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../link-options.js";
import { channelTable, summariseFrames } from "../link-report.js";
import { dictionaryOption, example, prefixOption } from "../options.js";
import { Progress } from "../progress.js";
import { plainLines, tell } from "../status.js";
import { problemLines, Survey } from "../survey.js";

interface Options extends LinkOptions {
  readonly json?: boolean;
  readonly prefix?: number;
  readonly groups?: boolean;
}

function report(survey: Survey): string[] {
  const problems = problemLines(survey, 10);
  const { frames } = survey;
  return [
    ...(frames === undefined ? [] : [summariseFrames(frames), "", ...channelTable(frames)]),
    ...table(["Bytes", "Count"], Object.entries(survey.bytes)),
    ...table(
      ["APID", "Packets", "Gaps", "Missing", "Duplicates"],
      survey.apids.map((each) => [each.apid, each.packets, each.gaps, each.missing, each.duplicates]),
    ),
    ...table(["Kind", "Packets"], Object.entries(survey.kinds)),
    ...(problems.length === 0 ? ["No problems."] : problems),
  ];
}

async function inspect(inputs: readonly string[], options: Options): Promise<void> {
  const progress = new Progress(checkInputs(inputs), "bytes", false);
  const codec = await loadCodec(options.dictionary);
  const survey = new Survey(chooseLink(options, codec.links));
  // A dictionary of links alone still says where the packets are.
  const Decoder = decoderOf(survey.link && !codec.Decoder ? await loadCodec("ccsds") : codec, false);
  for (const input of inputs)
    await survey.read(input, Decoder, progress, {
      skipPrefix: options.prefix,
      onGroup: options.groups ? () => undefined : undefined,
    });
  const { bytes, apids, kinds, problems, problemCounts, frames: link } = survey;
  process.stdout.write(
    plainLines(
      options.json
        ? JSON.stringify({ bytes, apids, kinds, problems, problemCounts, link }, null, 2).split("\n")
        : report(survey),
    ),
  );
  tell(...(await linkAdvice(survey)));
  const cause = await explainEmpty(survey, options.dictionary);
  if (cause !== undefined) tell(`${cause.replace("no", "No")}.`);
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("say what files hold, and what is wrong with them")
    .argument("<input...>", "files of packets or frames, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().default("ccsds"))
    .addOption(prefixOption())
    .option("--json", "print the report as JSON")
    .option("--groups", "also report segmented groups that are incomplete");
  addLinkOptions(command, linkOption())
    .addHelpText("after", example("decom inspect pass.pds --dictionary aqua"))
    .action(inspect);
}
