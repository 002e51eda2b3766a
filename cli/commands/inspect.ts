import type { Command } from "commander";
import { decoderOf, decodesStreams, loadCodec } from "../codecs.js";
import { jsonReport } from "../formats/reports.js";
import { startAdvice } from "../decoding/summary.js";
import { table } from "../formats/table.js";
import { explainEmpty, linkAdvice } from "../likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../link-options.js";
import { channelTable, summariseFrames } from "../link-report.js";
import { dictionaryOption, example, prefixOption, resyncOption, skipOption } from "../options.js";
import { Progress } from "../progress.js";
import { Run } from "../run.js";
import { Failure } from "../status.js";
import { problemLines, Survey, type Placement } from "../survey.js";
import { print, tell } from "../terminal.js";

interface Options extends LinkOptions, Placement {
  readonly json?: boolean;
  readonly html?: string;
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
  if (options.html === "-" && options.json)
    throw new Failure("--html - and --json both want standard output; give --html a file");
  const run = new Run(inputs);
  const progress = new Progress(run.inputs.size, "bytes", false);
  const codec = await loadCodec(options.dictionary, run.claims);
  const survey = new Survey(run.inputs, chooseLink(options, codec.links), options);
  // A dictionary of links alone still says where the packets are.
  const packetCodec = survey.link && !decodesStreams(codec) ? await loadCodec("ccsds") : codec;
  const Decoder = decoderOf(packetCodec, false);
  const page = options.html === undefined ? undefined : run.outputs.open(options.html);
  const text = options.html === "-" ? undefined : run.outputs.openReport();
  const recorder = page && new (await import("../report/recorder.js")).Recorder(survey, packetCodec);
  for (const input of inputs) {
    recorder?.startInput(input);
    await survey.read(input, Decoder, progress, {
      onGroup: options.groups ? () => undefined : undefined,
      onFramed: recorder?.onFramed.bind(recorder),
    });
  }
  const { bytes, apids, kinds, problems, problemCounts, frames: link } = survey;
  const lines = options.json ? jsonReport({ bytes, apids, kinds, problems, problemCounts, link }) : report(survey);
  const cause = await explainEmpty(survey, options.dictionary);
  const advice = [
    ...(await startAdvice(survey, packetCodec)),
    ...(await linkAdvice(survey)),
    ...(cause === undefined ? [] : [`${cause.replace("no", "No")}.`]),
  ];
  if (page !== undefined) {
    const cuts = run.inputs.failures.map(({ message }) => `${message.replace("cannot", "Could not")}.`);
    page.add((await import("../report/page.js")).renderPage(recorder!, [...cuts, ...advice]));
  }
  if (text !== undefined) await print(text, lines);
  tell(...advice);
  await run.finish();
  if (page !== undefined && text !== undefined) tell(`Wrote ${options.html}.`);
}

export function addInspect(program: Command): void {
  const command = program
    .command("inspect")
    .description("say what files hold, and what is wrong with them")
    .argument("<input...>", "files of packets or frames, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().default("ccsds"))
    .addOption(skipOption())
    .addOption(prefixOption())
    .addOption(resyncOption())
    .option("--json", "print the report as JSON")
    .option("--html <file>", "also write a page with timelines, plots and sample packets, which works offline")
    .option("--groups", "also report segmented groups that are incomplete");
  addLinkOptions(command, linkOption())
    .addHelpText(
      "after",
      example("decom inspect pass.pds --dictionary aqua", "decom inspect pass.pds --dictionary aqua --html pass.html"),
    )
    .action(inspect);
}
