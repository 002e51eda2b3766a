import type { Command } from "commander";
import { compileDictionary, requireModels } from "../../pipeline/code/dictionaries.js";
import { jsonReport } from "../text/reports.js";
import { example } from "../arguments/options.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, Failure } from "../../pipeline/run/failure.js";
import { print, tell, tellAll } from "../process/terminal.js";

async function runExport(argument: string, { out, json }: { out: string; json?: boolean }): Promise<void> {
  if (json && out === "-") throw new Failure("the XML and --json cannot both go to standard output; give --out a file");
  const run = new Run();
  const [dictionary] = requireModels([await compileDictionary(argument, run.claims)]);
  const { exportXtce } = await import("../../tools/export/xtce.js");
  const { xml, losses } = exportXtce(dictionary!);
  const output = run.outputs.open(out);
  const report = json ? run.outputs.openReport() : undefined;
  output.add(xml);
  await output.flush();
  const lines = losses.map(
    ({ file, line, column, code, path, message }) => `${file}:${line}:${column}: warning ${code}: ${path}: ${message}`,
  );
  if (report !== undefined) await print(report, jsonReport(losses));
  else tellAll(lines);
  await run.finish();
  tell(
    `Exported ${counted(dictionary!.packets.length, "packet")}${out === "-" ? "" : ` to ${out}`}; ${counted(losses.length, "thing")} that XTCE cannot express.`,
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
    .action(runExport);
}
