import type { Command } from "commander";
import { formatDiagnostic } from "../../generator/diagnostics.js";
import { compileDictionary, countErrors, diagnosticsOf } from "../dictionaries.js";
import { example } from "../options.js";
import { counted, FINDINGS, plainLines, tell } from "../status.js";

async function check(dictionaries: readonly string[], options: { json?: boolean }): Promise<void> {
  const compilations = await Promise.all(dictionaries.map((each) => compileDictionary(each)));
  const diagnostics = diagnosticsOf(compilations);
  const errors = countErrors(diagnostics);
  const packets = compilations.reduce((sum, { dictionary }) => sum + (dictionary?.packets.length ?? 0), 0);
  if (errors > 0) process.exitCode = FINDINGS;
  process.stdout.write(
    plainLines(options.json ? JSON.stringify(diagnostics, null, 2).split("\n") : diagnostics.flatMap(formatDiagnostic)),
  );
  const found = `${counted(errors, "error")}, ${counted(diagnostics.length - errors, "warning")}`;
  tell(
    `Checked ${dictionaries.length === 1 ? dictionaries[0] : `${dictionaries.length} dictionaries`}: ${errors > 0 ? "" : `${counted(packets, "packet")}, `}${found}.`,
  );
}

export function addCheck(program: Command): void {
  program
    .command("check")
    .description("validate dictionaries, and report every mistake")
    .argument("<dictionary...>", "YAML files or built-in names")
    .option("--json", "print the diagnostics as a JSON list")
    .addHelpText("after", example("decom check dictionary/eps.yaml"))
    .action(check);
}
