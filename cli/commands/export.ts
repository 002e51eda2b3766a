import type { Command } from "commander";
import { runExport } from "../../library/commands/export.js";
import { counted, Failure } from "../../library/shell.js";
import { example } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { tell } from "../process/terminal.js";
import { jsonReport } from "../text/reports.js";

async function exportXtce(
  dictionary: string,
  options: { readonly out: string; readonly json?: boolean },
): Promise<void> {
  const { out, json } = options;
  if (json && out === "-") throw new Failure("the XML and --json cannot both go to standard output; give --out a file");
  const { result, packets } = await execute((run) => runExport(run, [dictionary], options), {
    report: json && (({ result }) => jsonReport(result)),
    summary: ({ result }) =>
      json
        ? []
        : result.map(
            (loss) => `${loss.file}:${loss.line}:${loss.column}: warning ${loss.code}: ${loss.path}: ${loss.message}`,
          ),
  });
  tell(
    `Exported ${counted(packets, "packet")}${out === "-" ? "" : ` to ${out}`}; ${counted(result.length, "thing")} that XTCE cannot express.`,
  );
}

export function addExport(program: Command): void {
  program
    .command("export")
    .description("write a dictionary as XTCE 1.2, and list what XTCE cannot express")
    .argument("<dictionary>", "a YAML file or a built-in name")
    .requiredOption("-o, --out <file>", "the XML file to write, or - for standard output")
    .option("--json", "print what XTCE cannot express as a JSON list")
    .addHelpText("after", example("decom export aqua --out aqua.xml"))
    .action(exportXtce);
}
