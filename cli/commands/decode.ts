import { InvalidArgumentError, Option, type Command } from "commander";
import { suggest } from "../../generator/text/suggest.js";
import type { TimeScales } from "../../runtime/columns/builders.js";
import type { TimeScale } from "../../runtime/time-code.js";
import { codeFolder, decoderOf, importCodec, lineagesOf, type Codec } from "../../pipeline/code/codecs.js";
import { Destination } from "../../pipeline/decoding/destination.js";
import { apidList, instant, timeFilterOf } from "../../pipeline/decoding/filters.js";
import { decodeGroups } from "../../pipeline/decoding/groups.js";
import { letterCaseWarnings } from "../../pipeline/decoding/letter-case.js";
import { decodeRows, type Reading } from "../../pipeline/decoding/rows.js";
import { FORMATS, type Format, type Plan } from "../../pipeline/decoding/plan.js";
import { parseShard, slicesOf, type Shard } from "../../pipeline/decoding/shards.js";
import { conclude } from "../text/decoding.js";
import { selectShapes } from "../../pipeline/formats/shapes.js";
import { isLive } from "../../pipeline/inputs/inputs.js";
import { expiryWarnings, leapSecondsOption, useLeapSeconds } from "../../pipeline/run/leap-seconds.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../../pipeline/inspection/link-choice.js";
import {
  commaList,
  dictionaryOption,
  example,
  packetOption,
  prefixOption,
  resyncOption,
  skipOption,
  selectKinds,
} from "../arguments/options.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, Failure } from "../../pipeline/run/failure.js";
import { Inspection, type Placement } from "../../pipeline/inspection/inspection.js";
import { tell } from "../process/terminal.js";

const MAX_JOBS = 256;
const OTHER_ENDINGS = new Map<string, Format>([
  ["feather", "arrow"],
  ["ipc", "arrow"],
  ["pq", "parquet"],
]);

interface Options extends LinkOptions, Placement {
  readonly raw?: boolean;
  readonly format?: Format;
  readonly packet?: readonly string[];
  readonly apid?: readonly number[];
  readonly since?: bigint;
  readonly until?: bigint;
  readonly timeField?: string;
  readonly fields?: readonly string[];
  readonly groups?: boolean;
  readonly out: string;
  readonly rejects?: string;
  readonly strict?: boolean;
  readonly leapSeconds?: string;
  readonly timeScale?: TimeScales;
  readonly jobs: number;
  readonly shard?: Shard;
}

function checkTimeScales({ metadata }: Codec, scales: TimeScales | undefined): void {
  const names = Object.keys(metadata.structs).filter((name) => metadata.structs[name]!.time);
  const unknown = [...(scales?.keys() ?? [])].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Failure(
      `there is no time called ${JSON.stringify(unknown)}; ${suggest(unknown, names, "name one of the dictionary's times")}`,
    );
}

function checkCombinations({ groups, since, until, rejects, out }: Options, format: Format): void {
  if (groups && format !== "jsonl")
    throw new Failure("a group is not a row of a table; use --groups with --format jsonl");
  if (groups && (since ?? until) !== undefined)
    throw new Failure("a time range would cut groups apart; use --since and --until without --groups");
  if (rejects === "-" && out === "-")
    throw new Failure("packets and rejects cannot both go to standard output; give one a file");
}

function formatNamedBy(path: string): Format {
  const ending = /\.(\w+)$/.exec(path)?.[1]!.toLowerCase() ?? "";
  return FORMATS.find((format) => format === ending) ?? OTHER_ENDINGS.get(ending) ?? "jsonl";
}

async function decode(inputs: readonly string[], options: Options): Promise<void> {
  const { raw = false, format = formatNamedBy(options.out), fields, shard, timeScale = new Map() } = options;
  checkCombinations(options, format);
  const run = new Run(inputs);
  const progress = new Progress(shard === undefined ? run.inputs.size : undefined, "bytes", options.out === "-");
  const slices = slicesOf(inputs, shard);
  useLeapSeconds(options.leapSeconds, run.claims);
  const folder = await codeFolder(options.dictionary, run.claims);
  const codec = await importCodec(folder);
  const Decoder = decoderOf(codec, raw);
  const inspection = new Inspection(run.inputs, chooseLink(options, codec.links), options);
  checkTimeScales(codec, timeScale);
  const kinds = selectKinds(options.packet, lineagesOf(codec));
  const shapes = selectShapes(codec.metadata, kinds, raw, fields);
  const destination = new Destination(options.out, format, kinds, shard, run.outputs);
  const plan: Plan = {
    code: folder.href,
    raw,
    format,
    kinds,
    fields,
    timeScales: timeScale,
    timeFilter: timeFilterOf(codec.metadata, kinds, options),
    apart: destination.isFolder,
  };
  const rejects = options.rejects === undefined ? undefined : run.outputs.openBinary(options.rejects);
  tell(...letterCaseWarnings(codec.metadata, plan));
  const reading: Reading = async (Reader, { onItems, ...more }) => {
    for (const { path, range } of slices)
      await inspection.read(path, Reader, progress, {
        ...more,
        range,
        apids: options.apid,
        onUndecoded: rejects && ((bytes) => rejects.add(bytes)),
        onItems: async (items) => {
          await onItems?.(items);
          await rejects?.flush();
        },
      });
  };
  const written = options.groups
    ? await decodeGroups(reading, Decoder, codec.metadata, shapes, timeScale, destination)
    : await decodeRows(reading, plan, options.jobs, inputs.some(isLive), destination);
  await destination.end();

  const isFiltered = (options.apid ?? plan.timeFilter) !== undefined;
  const finding = await conclude(inspection, {
    dictionary: options.dictionary,
    codec,
    strict: options.strict ?? false,
    sliced: slices.some(({ range }) => range !== undefined),
    left: isFiltered ? counted(written, options.groups ? "line" : "packet") : undefined,
  });
  tell(...destination.notes, ...expiryWarnings(options.leapSeconds));
  await run.finish(finding);
}

function timeScale(value: string, earlier: TimeScales | undefined): TimeScales {
  const match = /^(\w+)=(tai|gps|utc)$/i.exec(value);
  if (match === null)
    throw new InvalidArgumentError("Give the name of a time and tai, gps or utc, as in OnboardTime=utc.");
  return new Map([...(earlier ?? []), [match[1]!, match[2]!.toLowerCase() as TimeScale]]);
}

function jobCount(value: string): number {
  if (/^\d+$/.test(value) && Number(value) >= 1 && Number(value) <= MAX_JOBS) return Number(value);
  throw new InvalidArgumentError(`Give a number of threads from 1 to ${MAX_JOBS}.`);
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
    .option("--apid <n,m>", "print only packets of these APIDs, such as 64,0x4CC,957-959", apidList)
    .option("--since <time>", "print only packets from this UTC time on, such as 2024-05-28T22:20:00Z", instant)
    .option("--until <time>", "print only packets from before this UTC time", instant)
    .option("--time-field <field>", "the field that --since and --until test; by default a packet's first time")
    .option("--fields <a,b>", "print only these fields, such as time,quality.mode", commaList)
    .option("--groups", "join segmented packets, and print a line for each group")
    .option("-o, --out <path>", "a file, or a folder that gets a file for each kind", "-")
    .addOption(skipOption())
    .addOption(prefixOption())
    .addOption(resyncOption())
    .option("--rejects <file>", "save every byte that was not decoded")
    .option("--strict", "exit with status 1 if any byte was rejected, or skipped as damage")
    .option("--jobs <n>", "decode on this many threads; the output is the same", jobCount, 1)
    .option("--shard <i/n>", "decode only slice i of n, counted from 0", parseShard)
    .addOption(leapSecondsOption())
    .option("--time-scale <name=scale>", "take one of the dictionary's times as counting tai, gps or utc", timeScale);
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
