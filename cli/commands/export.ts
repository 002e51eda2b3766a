import type { Command } from "commander";
import { compileDictionary, dictionaryPath, requireModels } from "../dictionaries.js";
import { example } from "../options.js";
import { Output } from "../output.js";
import { counted, Failure, plainLines, tell } from "../status.js";

async function runExport(argument: string, { out, json }: { out: string; json?: boolean }): Promise<void> {
  if (json && out === "-") throw new Failure("the XML and --json cannot both go to standard output; give --out a file");
  const [dictionary] = requireModels([await compileDictionary(argument)]);
  const { exportXtce } = await import("../../generator/export/xtce.js");
  const { xml, losses } = exportXtce(dictionary!);
  const output = new Output(out, [dictionaryPath(argument)]);
  output.add(xml);
  await output.close();
  const lines = losses.map(
    ({ file, line, column, code, path, message }) => `${file}:${line}:${column}: warning ${code}: ${path}: ${message}`,
  );
  if (json) process.stdout.write(plainLines(JSON.stringify(losses, null, 2).split("\n")));
  else process.stderr.write(plainLines(lines));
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
