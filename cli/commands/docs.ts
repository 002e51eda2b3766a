import { join } from "node:path";
import type { Command } from "commander";
import { writeFolder } from "../../generator/output-folder.js";
import { compileDictionary, requireDistinctNames, requireModels } from "../dictionaries.js";
import { example } from "../options.js";
import { counted, fileFailure, tell } from "../status.js";

async function run(dictionaries: readonly string[], { out }: { readonly out: string }): Promise<void> {
  const models = requireModels(await Promise.all(dictionaries.map((each) => compileDictionary(each))));
  requireDistinctNames(models);
  const { REFERENCE_MARKER, renderReference } = await import("../../generator/reference/render.js");
  for (const model of models) {
    const [folder, files] = [join(out, model.name), renderReference(model)];
    try {
      writeFolder(folder, files, REFERENCE_MARKER);
    } catch (error) {
      throw fileFailure("write", folder, error);
    }
    tell(
      `Wrote the reference of ${counted(model.packets.length, "packet")}: ${join(folder, "index.html")} and index.md.`,
    );
  }
}

export function addDocs(program: Command): void {
  program
    .command("docs")
    .description("write a packet reference, as Markdown and as HTML that works offline")
    .argument("<dictionary...>", "YAML files or built-in names")
    .requiredOption("-o, --out <folder>", "where each dictionary gets a folder of its name")
    .addHelpText("after", example("decom docs eps.yaml --out reference"))
    .action(run);
}
