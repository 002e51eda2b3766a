import type { Diagnostic } from "../../generator/diagnostics.js";
import { compileDictionaries, diagnosticsOf } from "../../pipeline/code/dictionaries.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import { readArguments, readOptions, reportOf, type Outcome } from "../call.js";

export async function runCheck(
  run: Run,
  dictionaries: readonly string[],
  options?: object,
): Promise<Outcome<Diagnostic[]> & { readonly packets: number }> {
  readOptions({}, options);
  const compilations = await compileDictionaries(readArguments(dictionaries, "the dictionaries"), run);
  const packets = compilations.reduce((sum, { dictionary }) => sum + (dictionary?.packets.length ?? 0), 0);
  return { result: diagnosticsOf(compilations), packets };
}

/** Gives every error and warning of some dictionaries, which are YAML files or built-in names. */
export function check(dictionaries: readonly string[], options?: CallOptions): Promise<Diagnostic[]> {
  return reportOf(options, (run) => runCheck(run, dictionaries, options));
}
