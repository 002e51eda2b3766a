import { InvalidArgumentError, type Command } from "commander";
import { noisyChannel } from "../../tools/simulate/noise.js";
import { LinkEncoder } from "../../runtime/link/encoder.js";
import type { Link } from "../../runtime/link/link.js";
import { withScenario } from "../../products/simulate/scenario.js";
import { compileDictionary, requireModels } from "../../pipeline/code/dictionaries.js";
import {
  addLinkOptions,
  chooseLink,
  linkOption,
  requireLinkFor,
  type LinkOptions,
} from "../../pipeline/inspection/link-choice.js";
import { dictionaryOption, example, packetOption, selectKinds, wholeNumber } from "../arguments/options.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, Failure, FINDINGS } from "../../pipeline/run/failure.js";
import { tell } from "../process/terminal.js";

interface Options extends LinkOptions {
  readonly errorRate?: number;
  readonly virtualChannel?: number;
  readonly packet?: readonly string[];
  readonly count?: number;
  readonly seed: number;
  readonly out: string;
}

const USUAL_COUNT = 100;

/** Gives what is sent for the next packet, or without one, what ends the downlink. */
function transmitter(
  link: Link,
  { errorRate = 0, virtualChannel, seed }: Options,
): (packet?: Uint8Array) => Uint8Array {
  const encoder = new LinkEncoder(link);
  // The noise has a sequence of its own, so that the packets do not depend on it.
  const channel = noisyChannel(link, errorRate, seed + 0x5eed);
  return (packet) => channel(packet === undefined ? encoder.flush() : encoder.push(packet, virtualChannel));
}

function errorRate(value: string): number {
  if (value.trim() !== "" && Number(value) >= 0 && Number(value) <= 0.5) return Number(value);
  throw new InvalidArgumentError("Give a share from 0 to 0.5, such as 0.001 or 1e-3.");
}

async function simulate(options: Options): Promise<void> {
  const run = new Run();
  const dictionary = requireModels([await compileDictionary(options.dictionary, run.claims)])[0]!;
  const { Simulator } = await import("../../tools/simulate/simulator.js");
  const streamed = new Set(dictionary.stream?.delimited ? [] : dictionary.stream?.packets);
  const packets = new Map(
    dictionary.packets.filter((packet) => streamed.has(packet)).map((packet) => [packet.name, packet]),
  );
  if (packets.size === 0) throw new Failure(`${dictionary.name} has no packets that make a stream`, FINDINGS);
  const kinds = selectKinds(
    options.packet,
    new Map([...packets].map(([name, { ancestors }]) => [name, ancestors.map((each) => each.name)])),
  );
  requireLinkFor(options, ["errorRate", "virtualChannel"]);
  const chosen = chooseLink(options, Object.fromEntries(dictionary.links.map(({ name, link }) => [name, link])));
  const transmit = chosen && transmitter(chosen.link, options);
  const simulator = new Simulator(dictionary, options.seed);
  const next = await withScenario(options.dictionary, kinds, (kind) => simulator.next(packets.get(kind)!));
  const output = run.outputs.openBinary(options.out);
  if (chosen === undefined) output.add(simulator.header());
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
      output.add(transmit?.(bytes) ?? bytes);
      progress.advance(1);
      if (++written === count) break;
    }
    if (turn % 64 === 63) await new Promise((resolve) => setImmediate(resolve)).then(() => output.flush());
  }
  if (transmit !== undefined) output.add(transmit());
  progress.clear();
  await run.finish();
  tell(`Simulated ${counted(written, "packet")}${chosen === undefined ? "" : ` on the link ${chosen.name}`}.`);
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
      wholeNumber,
    )
    .option("--seed <n>", "the same seed gives the same bytes", wholeNumber, 1)
    .requiredOption("-o, --out <file>", "the file of packets or frames, or - for standard output");
  addLinkOptions(command, linkOption("put the packets in frames of this link of the dictionary"))
    .optionsGroup("Link options:")
    .option("--virtual-channel <n>", "the channel that carries them (default: 0)", wholeNumber)
    .option("--error-rate <share>", "the share of the symbols that noise gets wrong (default: 0)", errorRate)
    .addHelpText(
      "after",
      example(
        "decom simulate --dictionary earthcare-cpr --count 1000 --out cpr.bin",
        "decom simulate --dictionary aqua --link x-band --error-rate 1e-3 --out pass.cadu",
      ),
    )
    .action(simulate);
}
