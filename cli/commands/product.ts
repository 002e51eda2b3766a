import { Argument, Option, type Command } from "commander";
import { PRODUCT_NAMES, runProduct, type ProductOptions } from "../../library/commands/product.js";
import { counted } from "../../library/shell.js";
import { example, leapSecondsOption } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { tell } from "../process/terminal.js";

/** Of each code, so that a flood of one kind does not hide the others. */
const PROBLEMS_SHOWN = 20;

async function product(name: string, inputs: readonly string[], options: object): Promise<void> {
  const tally = new Map<string, number>();
  const onProblem: ProductOptions["onProblem"] = ({ code, message }) => {
    tally.set(code, (tally.get(code) ?? 0) + 1);
    if (tally.get(code)! <= PROBLEMS_SHOWN) tell(`${code}: ${message}`);
  };
  await execute((run) => runProduct(run, [name, ...inputs], { ...options, onProblem }), {
    report: ({ result }) => result.files,
    summary: ({ result: { files, problems, notes } }) => {
      const codes = Array.from(tally, ([code, count]) => `${count} ${code}`).join(", ");
      const faults = problems > 0 ? `, with ${counted(problems, "problem")}: ${codes}` : "";
      return files.length === 0 ? [] : [...notes, `Wrote ${counted(files.length, "file")}${faults}.`];
    },
  });
}

export function addProduct(program: Command): void {
  program
    .command("product")
    .description("make a mission's data product from its packets")
    .addArgument(new Argument("<name>", "the product").choices(PRODUCT_NAMES))
    .argument("<input...>", "files of packets, gzip too, or - for standard input")
    .requiredOption("-o, --out <folder>", "where the files go")
    .option("--calibration <file>", "for fai and irm: YAML with the corrections or the polynomials")
    .option("--ephemeris <file>", "for fai and rri: CSV with the position and attitude")
    .option("--settings <file>", "for rri and bbr-l0: YAML with the setting codes or the header's values")
    .addOption(
      new Option("--mirror <sides>", "for fai: the sides that swap (default: left-right)").choices([
        "left-right",
        "top-bottom",
      ]),
    )
    .addOption(leapSecondsOption())
    .option("--overwrite", "replace files that exist")
    .option("--strict", "exit with status 1 if there was any problem")
    .addHelpText(
      "after",
      example(
        "decom product fai epop.bin --out images",
        "decom simulate --dictionary epop --out - | decom product sei - --out images",
      ),
    )
    .action(product);
}
