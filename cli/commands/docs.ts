import { join } from "node:path";
import type { Command } from "commander";
import { runDocs } from "../../library/commands/docs.js";
import { counted } from "../../library/shell.js";
import { example } from "../arguments/options.js";
import { execute } from "../process/execute.js";

async function docs(dictionaries: readonly string[], options: object): Promise<void> {
  await execute((run) => runDocs(run, dictionaries, options), {
    summary: ({ result }) =>
      result.references.map(
        ({ folder, packets }) =>
          `Wrote the reference of ${counted(packets, "packet")}: ${join(folder, "index.html")} and index.md.`,
      ),
  });
}

export function addDocs(program: Command): void {
  program
    .command("docs")
    .description("write a packet reference, as Markdown and as HTML that works offline")
    .argument("<dictionary...>", "YAML files or built-in names")
    .requiredOption("-o, --out <folder>", "where each dictionary gets a folder of its name")
    .addHelpText("after", example("decom docs eps.yaml --out reference"))
    .action(docs);
}
