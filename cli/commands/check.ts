import type { Command } from "commander";
import { compileDictionary, countErrors, diagnosticsOf } from "../../pipeline/code/dictionaries.js";
import { renderDiagnostics } from "../text/diagnostics.js";
import { addReportOptions, type ReportOptions } from "../text/reports.js";
import { example } from "../arguments/options.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, FINDINGS } from "../../pipeline/run/failure.js";
import { print, tell } from "../process/terminal.js";

async function check(dictionaries: readonly string[], options: ReportOptions): Promise<void> {
  const run = new Run();
  const compilations = await Promise.all(dictionaries.map((each) => compileDictionary(each, run.claims)));
  const diagnostics = diagnosticsOf(compilations);
  const errors = countErrors(diagnostics);
  const packets = compilations.reduce((sum, { dictionary }) => sum + (dictionary?.packets.length ?? 0), 0);
  if (errors > 0) process.exitCode = FINDINGS;
  await print(run.outputs.openReport(), renderDiagnostics(diagnostics, options.format));
  const found = `${counted(errors, "error")}, ${counted(diagnostics.length - errors, "warning")}`;
  tell(
    `Checked ${dictionaries.length === 1 ? dictionaries[0] : `${dictionaries.length} dictionaries`}: ${errors > 0 ? "" : `${counted(packets, "packet")}, `}${found}.`,
  );
  await run.finish();
}

export function addCheck(program: Command): void {
  addReportOptions(program.command("check"))
    .description("validate dictionaries, and report every mistake")
    .argument("<dictionary...>", "YAML files or built-in names")
    .addHelpText("after", example("decom check dictionary/eps.yaml"))
    .action(check);
}
