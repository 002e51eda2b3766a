import type { Command } from "commander";
import { runCheck } from "../../library/commands/check.js";
import { counted, FINDINGS, type Diagnostic } from "../../library/shell.js";
import { example } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { renderDiagnostics } from "../text/diagnostics.js";
import { addReportOptions, type ReportOptions } from "../text/reports.js";

const countErrors = (all: readonly Diagnostic[]): number => all.filter(({ severity }) => severity === "error").length;

async function check(dictionaries: readonly string[], { format }: ReportOptions): Promise<void> {
  const subject = dictionaries.length === 1 ? dictionaries[0] : `${dictionaries.length} dictionaries`;
  const { result } = await execute((run) => runCheck(run, dictionaries), {
    report: ({ result }) => renderDiagnostics(result, format),
    summary: ({ result, packets }) => {
      const errors = countErrors(result);
      const found = `${counted(errors, "error")}, ${counted(result.length - errors, "warning")}`;
      return [`Checked ${subject}: ${errors > 0 ? "" : `${counted(packets, "packet")}, `}${found}.`];
    },
  });
  if (countErrors(result) > 0) process.exitCode = FINDINGS;
}

export function addCheck(program: Command): void {
  addReportOptions(program.command("check"))
    .description("validate dictionaries, and report every mistake")
    .argument("<dictionary...>", "YAML files or built-in names")
    .addHelpText("after", example("decom check dictionary/eps.yaml"))
    .action(check);
}
