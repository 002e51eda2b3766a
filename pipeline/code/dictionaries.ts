// From a dictionary's name or path to its model.

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Compilation } from "../../generator/compile.js";
import { formatDiagnostic, type Diagnostic } from "../../generator/diagnostics.js";
import type { Dictionary } from "../../generator/model/model.js";
import { builtInNames, builtInPath } from "../../generator/source/built-in.js";
import type { ReadFile } from "../../generator/source/load.js";
import { suggest } from "../../generator/text/suggest.js";
import type { Claims } from "../outputs/claims.js";
import { counted, Failure, fileFailure, FINDINGS } from "../run/failure.js";
import { tell } from "../../cli/process/terminal.js";

/** The file that a command-line argument stands for. */
export function dictionaryPath(argument: string): string {
  const path = builtInPath(argument) ?? argument;
  if (existsSync(path) || /[./\\]/.test(argument)) return path;
  const file = [`${argument}.yaml`, `${argument}.yml`].find((each) => existsSync(each));
  const fix =
    file === undefined
      ? suggest(argument, builtInNames(), "give a YAML file or a built-in name")
      : `did you mean ${JSON.stringify(file)}?`;
  throw new Failure(`there is no dictionary ${JSON.stringify(argument)}; ${fix}`);
}

/** `claims` gains the dictionary and its imports. */
export async function compileDictionary(argument: string, claims?: Claims, read?: ReadFile): Promise<Compilation> {
  const path = dictionaryPath(argument);
  claims?.reads([path]);
  const { compile } = await import("../../generator/compile.js");
  try {
    const compilation = compile(path, read);
    claims?.reads(compilation.paths);
    return compilation;
  } catch (error) {
    throw error instanceof Error && "code" in error ? fileFailure("read", path, error) : error;
  }
}

/** The findings of several compilations, with those of a shared import once. */
export function diagnosticsOf(compilations: readonly Compilation[]): Diagnostic[] {
  return [
    ...new Map(
      compilations.flatMap(({ diagnostics }) => diagnostics.map((each) => [JSON.stringify(each), each])),
    ).values(),
  ];
}

export function countErrors(diagnostics: readonly Diagnostic[]): number {
  return diagnostics.filter(({ severity }) => severity === "error").length;
}

/** Prints the findings, and gives the models if there is no error. */
export function requireModels(compilations: readonly Compilation[]): Dictionary[] {
  const diagnostics = diagnosticsOf(compilations);
  for (const diagnostic of diagnostics) tell(...formatDiagnostic(diagnostic));
  const errors = countErrors(diagnostics);
  if (errors > 0)
    throw new Failure(
      `${counted(errors, "error")} in the ${compilations.length === 1 ? "dictionary" : "dictionaries"}`,
      FINDINGS,
    );
  return compilations.map(({ dictionary }) => dictionary!);
}

/** Each dictionary gets a folder of its name. */
export function requireDistinctNames(dictionaries: readonly Dictionary[]): void {
  for (const { name, at } of dictionaries) {
    const twin = dictionaries.find(
      (other) => other.name.toLowerCase() === name.toLowerCase() && resolve(other.at.file) !== resolve(at.file),
    );
    if (twin !== undefined)
      throw new Failure(
        `${at.file} and ${twin.at.file} are both called ${name}, so they would share a folder; change one \`name\``,
        FINDINGS,
      );
  }
}
