import { generate } from "../../generator/generate.js";
import { formatFinding } from "../../tools/import/findings.js";
import { importFiles } from "../../tools/import/import.js";
import { loadFiles } from "./dictionaries.js";

/** Imports files that are given by name. `said` has the findings as they are printed. */
export async function importTexts(files, options = {}) {
  const result = await importFiles(
    Object.entries(files).map(([path, content]) => ({ path, bytes: Buffer.from(content) })),
    options,
  );
  return { ...result, said: result.findings.flatMap(formatFinding).join("\n") };
}

/** The same, with the exports of the dictionary's generated code. */
export async function importAndLoad(files, options = {}) {
  const result = await importTexts(files, options);
  if (result.dictionary === undefined) throw new Error(result.said);
  return { ...loadFiles(generate(result.dictionary)), ...result };
}
