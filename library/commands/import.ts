import { parse } from "node:path";
import { readBounded } from "../../generator/source/read-file.js";
import { suggest } from "../../generator/text/suggest.js";
import { counted, Failure, fileFailure, FINDINGS } from "../../pipeline/run/failure.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import type { Finding } from "../../tools/import/findings.js";
import type { InputFile } from "../../tools/import/import.js";
import { SPELLINGS, type Role } from "../../tools/import/sheets/options.js";
import { readArguments, readOptions, reportOf, type Outcome, type Readers } from "../call.js";
import { BadValue, flag, mapOf, oneOf, packetApid, text, wholeNumber } from "../values.js";

export { formatFinding } from "../../tools/import/findings.js";

/** From `column` on, the options are for tables only. */
export interface ImportOptions extends CallOptions {
  /** The YAML file to write. */
  readonly out: string;
  /** The dictionary's name. */
  readonly name?: string | undefined;
  /** The bytes before each packet. */
  readonly prefix?: number | undefined;
  /** Writes nothing if there is any warning. */
  readonly strict?: boolean | undefined;
  /** What a column holds, as in `"Len=bits"`. */
  readonly column?: readonly string[] | undefined;
  /** The APID of the only packet, or that of each, as in `"Housekeeping=0x4CC"`. */
  readonly apid?: readonly (number | string)[] | undefined;
  /** The name of a packet that its table does not name. */
  readonly packet?: string | undefined;
  /** Which end of a word is bit 0. */
  readonly bitNumbering?: "msb0" | "lsb0" | undefined;
  /** The number of the first byte or word. */
  readonly countFrom?: 0 | 1 | undefined;
  /** Whether packets have a CCSDS primary header. */
  readonly header?: "ccsds" | "none" | undefined;
}

const MAX_INPUT_SIZE = 2 ** 27;

export function columnRole(value: unknown): [header: string, role: Role] {
  const [, header, role = ""] = /^(.+)=\s*(\w+)$/s.exec(text(value)) ?? [];
  if (header === undefined) throw new BadValue('Give a header and what its column holds, as in "Len=bits".');
  if (Object.hasOwn(SPELLINGS, role)) return [header, role as Role];
  const roles = Object.keys(SPELLINGS);
  throw new BadValue(`No column holds "${role}"; ${suggest(role, roles, `use one of ${roles.join(", ")}.`)}`);
}

const READERS = {
  out: text,
  name: text,
  prefix: wholeNumber,
  strict: flag,
  column: mapOf(columnRole),
  apid: mapOf(packetApid),
  packet: text,
  bitNumbering: oneOf(["msb0", "lsb0"]),
  countFrom: oneOf([0, 1]),
  header: oneOf(["ccsds", "none"]),
} satisfies Readers<ImportOptions>;

function readInputFile(path: string): InputFile {
  try {
    return { path: path === "-" ? "stdin" : path, bytes: readBounded(path === "-" ? 0 : path, MAX_INPUT_SIZE) };
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

export async function runImport(
  run: Run,
  files: readonly string[],
  given: object,
): Promise<Outcome<Finding[]> & { readonly packets: number }> {
  const { out, strict, column: columns, apid: apids, ...options } = readOptions(READERS, given, ["out"]);
  const paths = readArguments(files, "the files of definitions");
  run.claims.reads(paths.map((path) => (path === "-" ? 0 : path)));
  const contents = paths.map(readInputFile);
  const { importFiles } = await import("../../tools/import/import.js");
  const defaultName = out === "-" ? undefined : parse(out).name;
  const { yaml, dictionary, findings } = await importFiles(contents, { ...options, columns, apids, defaultName });
  const outcome = { result: [...findings], packets: dictionary?.packets.length ?? 0 };
  const refusal = (reason: string): Failure => new Failure(`${reason}; nothing was written`, FINDINGS);
  if (yaml === undefined || dictionary === undefined)
    return {
      ...outcome,
      finding: refusal(counted(findings.filter(({ severity }) => severity === "error").length, "error")),
    };
  if (strict && findings.length > 0)
    return { ...outcome, finding: refusal(`${counted(findings.length, "warning")}, and --strict is set`) };
  run.outputs.open(out).add(yaml);
  return outcome;
}

/** Makes a dictionary from XTCE, CSV, TSV or xlsx files, and gives its findings. If one is an error, nothing is written. */
export function importDefinitions(files: readonly string[], options: ImportOptions): Promise<Finding[]> {
  return reportOf(options, (run) => runImport(run, files, options));
}
