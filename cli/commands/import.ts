import { Option, type Command } from "commander";
import { columnRole, formatFinding, runImport } from "../../library/commands/import.js";
import { counted, Failure } from "../../library/shell.js";
import { packetApid, wholeNumber } from "../../library/values.js";
import { checked, example, repeated } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { tell } from "../process/terminal.js";
import { jsonReport } from "../text/reports.js";

async function importDefinitions(
  files: readonly string[],
  options: { readonly out: string; readonly json?: boolean },
): Promise<void> {
  const { out, json } = options;
  if (json && out === "-")
    throw new Failure("the dictionary and --json cannot both go to standard output; give --out a file");
  const { result, packets } = await execute((run) => runImport(run, files, options), {
    report: json && (({ result }) => jsonReport(result)),
    summary: ({ result }) => (json ? [] : result.flatMap(formatFinding)),
  });
  tell(
    `Imported ${counted(packets, "packet")}${out === "-" ? "" : ` into ${out}`}, with ${counted(result.length, "warning")}.`,
  );
}

export function addImport(program: Command): void {
  program
    .command("import")
    .description("make a dictionary from XTCE, CSV, TSV or xlsx files")
    .argument("<file...>", "the definitions, or - for standard input")
    .requiredOption("-o, --out <dictionary>", "the YAML file to write, or - for standard output")
    .option("--name <name>", "the dictionary's name")
    .option("--prefix <bytes>", "this many bytes precede each packet", checked(wholeNumber))
    .option(
      "--column <header=role>",
      "tables: what a column holds, such as name, type, bits or ignore; repeat it",
      repeated(columnRole),
    )
    .option("--apid <[packet=]apid>", "tables: a packet's APID; repeat it", repeated(packetApid))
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
    .action(importDefinitions);
}
