import type { Command } from "commander";
import { classList, runDiff } from "../../library/commands/diff.js";
import { FINDINGS } from "../../library/shell.js";
import { example, repeated } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { blocks, renderDiff, summarise } from "../text/findings.js";
import { addReportOptions, type ReportOptions } from "../text/reports.js";

async function diff(first: string, second: string | undefined, { format, ...options }: ReportOptions): Promise<void> {
  const dictionaries = second === undefined ? [first] : [first, second];
  const { findings, allowed } = await execute((run) => runDiff(run, dictionaries, options), {
    report: (outcome) => renderDiff(outcome, format),
    summary: (outcome) => [summarise(outcome)],
  });
  if (findings.some((finding) => blocks(finding, allowed))) process.exitCode = FINDINGS;
}

export function addDiff(program: Command): void {
  addReportOptions(program.command("diff"))
    .description("say what a revision of a dictionary changes, and fail if it breaks something")
    .argument("<dictionary>", "the old revision; with --against, the present one")
    .argument("[new]", "the new revision")
    .option("--against <ref>", "compare with the same file, and its imports, at this git ref")
    .option("--allow <classes>", "do not fail on these: wire, api, meaning", repeated(classList))
    .option(
      "--sample <file>",
      "decode a recording under both revisions, and show what differs; repeat it for more",
      repeated(),
    )
    .addHelpText(
      "after",
      example(
        "decom diff eps-b.yaml eps-c.yaml --sample pass.bin",
        "decom diff eps.yaml --against origin/main --format github --allow meaning",
      ),
    )
    .action(diff);
}
