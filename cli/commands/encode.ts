import type { Command } from "commander";
import { runEncode } from "../../library/commands/encode.js";
import { counted } from "../../library/shell.js";
import { dictionaryOption, example, leapSecondsOption } from "../arguments/options.js";
import { execute } from "../process/execute.js";

async function encode(input: string, options: object): Promise<void> {
  await execute((run) => runEncode(run, [input], options), {
    summary: ({ result: { packets, errors } }) =>
      errors.length === 0
        ? [`Encoded ${counted(packets, "packet")}.`]
        : errors.map(({ file, line, message }) => `${file}:${line}: ${message}`),
  });
}

export function addEncode(program: Command): void {
  program
    .command("encode")
    .description("encode JSON Lines to packets: the inverse of decode")
    .argument("<input>", "a JSON Lines file, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().makeOptionMandatory())
    .option("--raw", "the input has the numbers as transmitted, as from decode --raw")
    .requiredOption("-o, --out <file>", "the file of packets, or - for standard output")
    .addOption(leapSecondsOption())
    .addHelpText(
      "after",
      example("decom decode pass.pds --dictionary aqua --raw | decom encode - --dictionary aqua --raw --out copy.pds"),
    )
    .action(encode);
}
