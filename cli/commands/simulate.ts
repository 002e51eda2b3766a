import type { Command } from "commander";
import { withScenario } from "../../products/simulate/scenario.js";
import { compileDictionary, requireModels } from "../dictionaries.js";
import { dictionaryOption, example, packetOption, selectKinds, wholeNumber } from "../options.js";
import { binaryOutput } from "../output.js";
import { Progress } from "../progress.js";
import { counted, Failure, FINDINGS, tell } from "../status.js";

interface Options {
  readonly dictionary: string;
  readonly packet?: readonly string[];
  readonly count?: number;
  readonly seed: number;
  readonly out: string;
}

const USUAL_COUNT = 100;

async function simulate(options: Options): Promise<void> {
  const dictionary = requireModels([await compileDictionary(options.dictionary)])[0]!;
  const { Simulator } = await import("../../generator/simulate/simulator.js");
  const streamed = new Set(dictionary.stream?.packets);
  const packets = new Map(
    dictionary.packets.filter((packet) => streamed.has(packet)).map((packet) => [packet.name, packet]),
  );
  if (packets.size === 0) throw new Failure(`${dictionary.name} has no packets that make a stream`, FINDINGS);
  const kinds = selectKinds(
    options.packet,
    new Map([...packets].map(([name, { ancestors }]) => [name, ancestors.map((each) => each.name)])),
  );
  const simulator = new Simulator(dictionary, options.seed);
  const next = await withScenario(options.dictionary, kinds, (kind) => simulator.next(packets.get(kind)!));
  const output = binaryOutput(options.out, [options.dictionary]);
  const progress = new Progress(options.count, "packets", false);
  const { count = Infinity } = options;
  let written = 0;
  // Without a count, the run ends only after a whole round, so that it has every kind and no group is cut.
  for (
    let turn = 0;
    options.count === undefined ? written < USUAL_COUNT || turn % kinds.length !== 0 : written < count;
    turn++
  ) {
    for (const bytes of next(kinds[turn % kinds.length]!)) {
      output.add(bytes);
      progress.advance(1);
      if (++written === count) break;
    }
    if (turn % 64 === 63) await new Promise((resolve) => setImmediate(resolve)).then(() => output.flush());
  }
  progress.clear();
  await output.close();
  tell(`Simulated ${counted(written, "packet")}.`);
}

export function addSimulate(program: Command): void {
  program
    .command("simulate")
    .description("write valid packets with random contents, each kind in turn")
    .addOption(dictionaryOption().makeOptionMandatory())
    .addOption(packetOption("write only this kind, or all that extend it"))
    .option(
      "--count <n>",
      `how many packets (default: whole rounds of all kinds, until there are ${USUAL_COUNT})`,
      wholeNumber,
    )
    .option("--seed <n>", "the same seed gives the same bytes", wholeNumber, 1)
    .requiredOption("-o, --out <file>", "the file of packets, or - for standard output")
    .addHelpText("after", example("decom simulate --dictionary earthcare-cpr --count 1000 --out cpr.bin"))
    .action(simulate);
}
