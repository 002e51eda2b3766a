import type { Command } from "commander";
import { runInspect } from "../../library/commands/inspect.js";
import { Failure } from "../../library/shell.js";
import {
  addLinkOptions,
  dictionaryOption,
  example,
  linkOption,
  prefixOption,
  resyncOption,
  skipOption,
} from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { tell } from "../process/terminal.js";
import { describeInputs } from "../text/decoding.js";
import { jsonReport } from "../text/reports.js";

async function inspect(
  inputs: readonly string[],
  options: { readonly html?: string; readonly json?: boolean },
): Promise<void> {
  const { html, json } = options;
  if (html === "-" && json) throw new Failure("--html - and --json both want standard output; give --html a file");
  await execute((run) => runInspect(run, inputs, options), {
    report: html !== "-" && (({ result }) => (json ? jsonReport(result) : describeInputs(result))),
  });
  if (html !== undefined && html !== "-") tell(`Wrote ${html}.`);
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
