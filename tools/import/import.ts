// The passes from a mission's own files to a dictionary that checks.

import { parse } from "node:path";
import type { Dictionary } from "../../generator/model/model.js";
import type { Job } from "./draft.js";
import { Fault, Findings, type Finding } from "./findings.js";
import { SizeBudget, SizeLimitError } from "./size-budget.js";
import { BUILT_IN_NAMES, dictionaryName } from "./names.js";
import { compileWithRepairs } from "./repair.js";
import type { SheetOptions } from "./sheets/options.js";
import { importSheets } from "./sheets/packets.js";
import { readTables, type Table } from "./sheets/tables.js";
import { importXtce } from "./xtce/containers.js";
import { isXml, parseXml, type Element } from "./xtce/xml.js";

export interface InputFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

interface ImportOptions extends SheetOptions {
  /** The dictionary's name, in place of the one that the input gives. */
  readonly name?: string | undefined;
  /** The name to use when the input gives none. */
  readonly defaultName?: string | undefined;
  /** The bytes before each packet. */
  readonly prefix?: number | undefined;
}

interface Import {
  /** These two are undefined when there is an error. */
  readonly yaml: string | undefined;
  readonly dictionary: Dictionary | undefined;
  readonly findings: readonly Finding[];
}

/** Makes one dictionary of XTCE files, tables and workbooks. A file's content tells which it is. */
export async function importFiles(files: readonly InputFile[], options: ImportOptions = {}): Promise<Import> {
  const findings = new Findings();
  const job: Job = {
    findings,
    typeNames: new Set(BUILT_IN_NAMES),
    budget: new SizeBudget(files.reduce((sum, { bytes }) => sum + bytes.length, 0)),
    draft: { name: undefined, times: [], structs: [], packets: [] },
  };
  const documents: Element[] = [];
  const tables: Table[] = [];
  for (const { path, bytes } of files) {
    try {
      if (isXml(bytes)) documents.push(parseXml(path, bytes));
      else tables.push(...(await readTables(path, bytes, options)));
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      findings.error("bad-file", error.at, error.message);
    }
  }
  try {
    if (!findings.hasErrors && documents.length > 0) importXtce(documents, job);
    if (!findings.hasErrors && tables.length > 0) importSheets(tables, options, job);
  } catch (error) {
    if (!(error instanceof SizeLimitError)) throw error;
    findings.error("bad-file", error.at, error.message);
  }

  const { draft } = job;
  draft.name = dictionaryName(options.name ?? draft.name ?? options.defaultName ?? parse(files[0]!.path).name);
  if (options.prefix) draft.stream = { ...draft.stream, prefix: options.prefix };
  const repaired = findings.hasErrors ? undefined : compileWithRepairs(job, { file: files[0]!.path, line: 1 });
  return { yaml: repaired?.yaml, dictionary: repaired?.dictionary, findings: findings.all };
}
