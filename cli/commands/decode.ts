import { Option, type Command } from "commander";
import { runDecode } from "../../library/commands/decode.js";
import { counted, FORMATS } from "../../library/shell.js";
import { apidList, instant, jobCount, shard, timeScale } from "../../library/values.js";
import {
  addLinkOptions,
  checked,
  dictionaryOption,
  example,
  leapSecondsOption,
  linkOption,
  packetOption,
  prefixOption,
  repeated,
  resyncOption,
  skipOption,
} from "../arguments/options.js";
import { execute } from "../process/execute.js";
import { summariseDecoding } from "../text/decoding.js";

async function decode(inputs: readonly string[], options: Readonly<Record<string, unknown>>): Promise<void> {
  const { out, groups, apid, since, until } = options;
  await execute((run) => runDecode(run, inputs, options), {
    dataOnStdout: out === "-",
    summary: ({ result }) => [
      ...summariseDecoding(result),
      ...((apid ?? since ?? until) === undefined
        ? []
        : [`The filters left ${counted(result.written, groups ? "line" : "packet")}.`]),
    ],
  });
}

export function addDecode(program: Command): void {
  const command = program
    .command("decode")
    .description("decode packets to JSON Lines, CSV, Arrow or Parquet")
    .argument(
      "<input...>",
      "files of packets or frames, gzipped or not; - for standard input; tcp://host:port or udp://[host]:port",
    )
    .addOption(dictionaryOption().makeOptionMandatory())
    .option("--raw", "give the numbers as transmitted, spares included")
    .addOption(new Option("--format <format>", "by default the ending of --out, or else jsonl").choices(FORMATS))
    .addOption(packetOption("print only this kind, or all that extend it"))
    .option("--apid <n,m>", "print only packets of these APIDs, such as 64,0x4CC,957-959", repeated(apidList))
    .option(
      "--since <time>",
      "print only packets from this UTC time on, such as 2024-05-28T22:20:00Z",
      checked(instant),
    )
    .option("--until <time>", "print only packets from before this UTC time", checked(instant))
    .option("--time-field <field>", "the field that --since and --until test; by default a packet's first time")
    .option("--fields <a,b>", "print only these fields, such as time,quality.mode", repeated())
    .option("--groups", "join segmented packets, and print a line for each group")
    .option("-o, --out <path>", "a file, or a folder that gets a file for each kind", "-")
    .addOption(skipOption())
    .addOption(prefixOption())
    .addOption(resyncOption())
    .option("--rejects <file>", "save every byte that was not decoded")
    .option("--strict", "exit with status 1 if any byte was rejected, or skipped as damage")
    .option("--jobs <n>", "decode on this many threads; the output is the same", checked(jobCount), 1)
    .option("--shard <i/n>", "decode only slice i of n, counted from 0", checked(shard))
    .addOption(leapSecondsOption())
    .option(
      "--time-scale <name=scale>",
      "take one of the dictionary's times as counting tai, gps or utc",
      repeated(timeScale),
    );
  addLinkOptions(command, linkOption())
    .addHelpText(
      "after",
      example(
        "decom decode pass.pds --dictionary aqua --out pass.jsonl",
        "decom decode pass.cadu --dictionary aqua --link x-band --packet GbadOneSecond",
        "decom decode pass.bin --dictionary eps.yaml --format csv --packet Housekeeping --fields time,volts",
        "decom decode archive/*.pds --dictionary aqua --format parquet --jobs 4 --out tables/",
        "decom decode udp://:5000 --dictionary eps.yaml",
      ),
    )
    .action(decode);
}
