import { compileDictionary, requireModels } from "../../pipeline/code/dictionaries.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import type { Loss } from "../../tools/export/document.js";
import { readArguments, readOptions, reportOf, type Outcome, type Readers } from "../call.js";
import { text } from "../values.js";

export interface ExportOptions extends CallOptions {
  /** The XML file to write. */
  readonly out: string;
}

export async function runExport(
  run: Run,
  dictionaries: readonly string[],
  given: object,
): Promise<Outcome<Loss[]> & { readonly packets: number }> {
  const { out } = readOptions({ out: text } satisfies Readers<ExportOptions>, given, ["out"]);
  const [argument = ""] = readArguments(dictionaries, "one dictionary", 1, 1);
  const dictionary = requireModels([await compileDictionary(argument, run)], run)[0]!;
  const { xml, losses } = (await import("../../tools/export/xtce.js")).exportXtce(dictionary);
  const output = run.outputs.open(out);
  output.add(xml);
  await output.flush();
  return { result: [...losses], packets: dictionary.packets.length };
}

/** Writes one dictionary as XTCE 1.2, and gives what XTCE cannot express. */
export function exportXtce(dictionaries: readonly string[], options: ExportOptions): Promise<Loss[]> {
  return reportOf(options, (run) => runExport(run, dictionaries, options));
}
