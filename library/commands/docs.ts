import { join } from "node:path";
import { compileDictionaries, requireFolderModels } from "../../pipeline/code/dictionaries.js";
import { writeFolders } from "../../pipeline/outputs/folders.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import { readArguments, readOptions, summaryOf, type Outcome, type Readers, type Verdict } from "../call.js";
import { text } from "../values.js";

export interface DocsOptions extends CallOptions {
  /** Each dictionary gets a folder of its name in this one. */
  readonly out: string;
}

interface DocsFigures {
  /** Each folder has an `index.html` and an `index.md`. */
  readonly references: readonly { readonly folder: string; readonly packets: number }[];
}

export interface DocsResult extends DocsFigures, Verdict {}

export async function runDocs(run: Run, dictionaries: readonly string[], given: object): Promise<Outcome<DocsFigures>> {
  const { out } = readOptions({ out: text } satisfies Readers<DocsOptions>, given, ["out"]);
  const models = requireFolderModels(
    await compileDictionaries(readArguments(dictionaries, "the dictionaries"), run),
    run,
  );
  const { REFERENCE_MARKER, renderReference } = await import("../../tools/reference/render.js");
  const folders = new Map(models.map((model) => [join(out, model.name), renderReference(model)]));
  await run.pause({ done: models.length, total: models.length, unit: "dictionaries" });
  run.host.beforeWriting?.();
  writeFolders(folders, run.claims, REFERENCE_MARKER);
  return {
    result: { references: models.map(({ name, packets }) => ({ folder: join(out, name), packets: packets.length })) },
  };
}

/** Writes the packet reference of each dictionary, as Markdown and as HTML. */
export function docs(dictionaries: readonly string[], options: DocsOptions): Promise<DocsResult> {
  return summaryOf(options, (run) => runDocs(run, dictionaries, options), { references: [] });
}
