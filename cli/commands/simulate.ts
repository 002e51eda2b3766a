import type { Command } from "commander";
import { runSimulate, USUAL_COUNT } from "../../library/commands/simulate.js";
import { counted } from "../../library/shell.js";
import { errorRate, wholeNumber } from "../../library/values.js";
import { addLinkOptions, checked, dictionaryOption, example, linkOption, packetOption } from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { tell } from "../process/terminal.js";

async function simulate(options: { readonly link?: string }): Promise<void> {
  const { result } = await execute((run) => runSimulate(run, [], options));
  tell(
    `Simulated ${counted(result.packets, "packet")}${options.link === undefined ? "" : ` on the link ${options.link}`}.`,
  );
}

export function addSimulate(program: Command): void {
  const command = program
    .command("simulate")
    .description("write valid packets with random contents, each kind in turn")
    .addOption(dictionaryOption().makeOptionMandatory())
    .addOption(packetOption("write only this kind, or all that extend it"))
    .option(
      "--count <n>",
      `how many packets (default: whole rounds of all kinds, until there are ${USUAL_COUNT})`,
      checked(wholeNumber),
    )
    .option("--seed <n>", "the same seed gives the same bytes", checked(wholeNumber), 1)
    .requiredOption("-o, --out <file>", "the file of packets or frames, or - for standard output");
  addLinkOptions(command, linkOption("put the packets in frames of this link of the dictionary"))
    .optionsGroup("Link options:")
    .option("--virtual-channel <n>", "the channel that carries them (default: 0)", checked(wholeNumber))
    .option("--error-rate <share>", "the share of the symbols that noise gets wrong (default: 0)", checked(errorRate))
    .addHelpText(
      "after",
      example(
        "decom simulate --dictionary earthcare-cpr --count 1000 --out cpr.bin",
        "decom simulate --dictionary aqua --link x-band --error-rate 1e-3 --out pass.cadu",
      ),
    )
    .action(simulate);
}
