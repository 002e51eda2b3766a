import { parse } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { formatFinding } from "../../tools/import/findings.js";
import type { InputFile } from "../../tools/import/import.js";
import { SPELLINGS, type Role, type SheetOptions } from "../../tools/import/sheets/options.js";
import { readBounded } from "../../generator/source/read-file.js";
import { suggest } from "../../generator/text/suggest.js";
import { jsonReport } from "../text/reports.js";
import { example, wholeNumber } from "../arguments/options.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, Failure, fileFailure, FINDINGS } from "../../pipeline/run/failure.js";
import { print, tell, tellAll } from "../process/terminal.js";

interface Options extends Pick<SheetOptions, "packet" | "bitNumbering" | "header"> {
  readonly out: string;
  readonly name?: string;
  readonly prefix?: number;
  readonly column?: SheetOptions["columns"];
  readonly apid?: SheetOptions["apids"];
  readonly countFrom?: "0" | "1";
  readonly json?: boolean;
  readonly strict?: boolean;
}

const MAX_INPUT_SIZE = 2 ** 27;

function readInputFile(path: string): InputFile {
  try {
    return { path: path === "-" ? "stdin" : path, bytes: readBounded(path === "-" ? 0 : path, MAX_INPUT_SIZE) };
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

async function runImport(paths: readonly string[], options: Options): Promise<void> {
  const { out, json, strict, column: columns, apid: apids } = options;
  if (json && out === "-")
    throw new Failure("the dictionary and --json cannot both go to standard output; give --out a file");
  const run = new Run();
  run.claims.reads(paths.map((path) => (path === "-" ? 0 : path)));
  const report = json ? run.outputs.openReport() : undefined;
  const files = paths.map(readInputFile);
  const { importFiles } = await import("../../tools/import/import.js");
  const { yaml, dictionary, findings } = await importFiles(files, {
    ...options,
    columns,
    apids,
    countFrom: options.countFrom && (Number(options.countFrom) as 0 | 1),
    defaultName: out === "-" ? undefined : parse(out).name,
  });
  if (report !== undefined) await print(report, jsonReport(findings));
  else tellAll(findings.flatMap(formatFinding));
  if (yaml === undefined || dictionary === undefined) {
    const errors = findings.filter(({ severity }) => severity === "error").length;
    return run.finish(new Failure(`${counted(errors, "error")}; nothing was written`, FINDINGS));
  }
  if (strict && findings.length > 0) {
    const warnings = counted(findings.length, "warning");
    return run.finish(new Failure(`${warnings}, and --strict is set; nothing was written`, FINDINGS));
  }
  run.outputs.open(out).add(yaml);
  await run.finish();
  tell(
    `Imported ${counted(dictionary.packets.length, "packet")}${out === "-" ? "" : ` into ${out}`}, with ${counted(findings.length, "warning")}.`,
  );
}

function column(value: string, earlier: SheetOptions["columns"]): SheetOptions["columns"] {
  const [, header, role = ""] = /^(.+)=\s*(\w+)$/s.exec(value) ?? [];
  if (header === undefined)
    throw new InvalidArgumentError('Give a header and what its column holds, as in "Len=bits".');
  if (Object.hasOwn(SPELLINGS, role)) return new Map([...(earlier ?? []), [header, role as Role]]);
  const roles = Object.keys(SPELLINGS);
  throw new InvalidArgumentError(
    `No column holds "${role}"; ${suggest(role, roles, `use one of ${roles.join(", ")}.`)}`,
  );
}

function apid(value: string, earlier: SheetOptions["apids"]): SheetOptions["apids"] {
  const [, packet = "", number] = /^(?:(.+)=)?(\d+|0x[\da-f]+)$/i.exec(value) ?? [];
  if (!(Number(number) < 2048))
    throw new InvalidArgumentError("Give an APID from 0 to 2047, as in 0x4CC or Housekeeping=1228.");
  return new Map([...(earlier ?? []), [packet, Number(number)]]);
}

export function addImport(program: Command): void {
  program
    .command("import")
    .description("make a dictionary from XTCE, CSV, TSV or xlsx files")
    .argument("<file...>", "the definitions, or - for standard input")
    .requiredOption("-o, --out <dictionary>", "the YAML file to write, or - for standard output")
    .option("--name <name>", "the dictionary's name")
    .option("--prefix <bytes>", "this many bytes precede each packet", wholeNumber)
    .option(
      "--column <header=role>",
      "tables: what a column holds, such as name, type, bits or ignore; repeat it",
      column,
    )
    .option("--apid <[packet=]apid>", "tables: a packet's APID; repeat it", apid)
    .option("--packet <name>", "tables: the name of a packet that its table does not name")
    .addOption(new Option("--bit-numbering <order>", "tables: which end of a word is bit 0").choices(["msb0", "lsb0"]))
    .addOption(new Option("--count-from <first>", "tables: the number of the first byte or word").choices(["0", "1"]))
    .addOption(
      new Option("--header <kind>", "tables: whether packets have a CCSDS primary header").choices(["ccsds", "none"]),
    )
    .option("--json", "print the findings as a JSON list")
    .option("--strict", "write nothing, and exit with status 1, if there is any warning")
    .addHelpText(
      "after",
      example(
        "decom import mission.xml --out mission.yaml",
        'decom import hk.csv --apid 0x4CC --column "Len=bits" --out hk.yaml',
      ),
    )
    .action(runImport);
}
