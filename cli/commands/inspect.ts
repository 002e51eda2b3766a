import type { Command } from "commander";
import { decoderOf, decodesStreams, loadCodec } from "../../pipeline/code/codecs.js";
import { jsonReport } from "../text/reports.js";
import { startAdvice } from "../text/decoding.js";
import { table } from "../text/table.js";
import { explainEmpty, linkAdvice } from "../../pipeline/inspection/likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../../pipeline/inspection/link-choice.js";
import { channelTable, summariseFrames } from "../text/frames.js";
import { dictionaryOption, example, prefixOption, resyncOption, skipOption } from "../arguments/options.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { Failure } from "../../pipeline/run/failure.js";
import { problemLines, Inspection, type Placement } from "../../pipeline/inspection/inspection.js";
import { print, tell } from "../process/terminal.js";

interface Options extends LinkOptions, Placement {
  readonly json?: boolean;
  readonly html?: string;
  readonly groups?: boolean;
}

function report(inspection: Inspection): string[] {
  const problems = problemLines(inspection, 10);
  const { frames } = inspection;
  return [
    ...(frames === undefined ? [] : [summariseFrames(frames), "", ...channelTable(frames)]),
    ...table(["Bytes", "Count"], Object.entries(inspection.bytes)),
    ...table(
      ["APID", "Packets", "Gaps", "Missing", "Duplicates"],
      inspection.apids.map((each) => [each.apid, each.packets, each.gaps, each.missing, each.duplicates]),
    ),
    ...table(["Kind", "Packets"], Object.entries(inspection.kinds)),
    ...(problems.length === 0 ? ["No problems."] : problems),
  ];
}

async function inspect(inputs: readonly string[], options: Options): Promise<void> {
  if (options.html === "-" && options.json)
    throw new Failure("--html - and --json both want standard output; give --html a file");
  const run = new Run(inputs);
  const progress = new Progress(run.inputs.size, "bytes", false);
  const codec = await loadCodec(options.dictionary, run.claims);
  const inspection = new Inspection(run.inputs, chooseLink(options, codec.links), options);
  // A dictionary of links alone still says where the packets are.
  const packetCodec = inspection.link && !decodesStreams(codec) ? await loadCodec("ccsds") : codec;
  const Decoder = decoderOf(packetCodec, false);
  const page = options.html === undefined ? undefined : run.outputs.open(options.html);
  const text = options.html === "-" ? undefined : run.outputs.openReport();
  const recorder = page && new (await import("../../pipeline/report/recorder.js")).Recorder(inspection, packetCodec);
  for (const input of inputs) {
    recorder?.startInput(input);
    await inspection.read(input, Decoder, progress, {
      onGroup: options.groups ? () => undefined : undefined,
      onFramed: recorder?.onFramed.bind(recorder),
    });
  }
  const { bytes, apids, kinds, problems, problemCounts, frames: link } = inspection;
  const lines = options.json ? jsonReport({ bytes, apids, kinds, problems, problemCounts, link }) : report(inspection);
  const cause = await explainEmpty(inspection, options.dictionary);
  const advice = [
    ...(await startAdvice(inspection, packetCodec)),
    ...(await linkAdvice(inspection)),
    ...(cause === undefined ? [] : [`${cause.replace("no", "No")}.`]),
  ];
  if (page !== undefined) {
    const cuts = run.inputs.failures.map(({ message }) => `${message.replace("cannot", "Could not")}.`);
    page.add((await import("../../pipeline/report/page.js")).renderPage(recorder!, [...cuts, ...advice]));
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
