import { join } from "node:path";
import type { Command } from "commander";
import { compileDictionary, requireDistinctNames, requireModels } from "../../pipeline/code/dictionaries.js";
import { example } from "../arguments/options.js";
import { Claims } from "../../pipeline/outputs/claims.js";
import { writeFolders } from "../../pipeline/outputs/folders.js";
import { exitOnSignals } from "../process/signals.js";
import { counted } from "../../pipeline/run/failure.js";
import { tell } from "../process/terminal.js";

async function run(dictionaries: readonly string[], { out }: { readonly out: string }): Promise<void> {
  const claims = new Claims();
  const models = requireModels(await Promise.all(dictionaries.map((each) => compileDictionary(each, claims))));
  requireDistinctNames(models);
  const { REFERENCE_MARKER, renderReference } = await import("../../tools/reference/render.js");
  const folders = new Map(models.map((model) => [join(out, model.name), renderReference(model)]));
  exitOnSignals();
  writeFolders(folders, claims, REFERENCE_MARKER);
  for (const { name, packets } of models)
    tell(`Wrote the reference of ${counted(packets.length, "packet")}: ${join(out, name, "index.html")} and index.md.`);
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
