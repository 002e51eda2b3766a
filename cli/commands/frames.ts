import type { Command } from "commander";
import { runFrames } from "../../library/commands/frames.js";
import { Failure } from "../../library/shell.js";
import { addLinkOptions, dictionaryOption, example, linkOption, skipOption } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { problemLines } from "../text/decoding.js";
import { channelTable, summariseFrames } from "../text/frames.js";
import { jsonReport } from "../text/reports.js";

async function frames(
  inputs: readonly string[],
  options: { readonly out: string; readonly json?: boolean },
): Promise<void> {
  const { out, json } = options;
  if (json && out === "-")
    throw new Failure("the packets and the report cannot both go to standard output; give --out a file");
  await execute((run) => runFrames(run, inputs, options), {
    report: json && (({ result }) => jsonReport(result)),
    summary: ({ result }) => [
      ...(json ? [] : [...problemLines(result, 3), ...channelTable(result)]),
      summariseFrames(result),
    ],
  });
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
