import { statSync } from "node:fs";
import { join } from "node:path";
import { InvalidArgumentError, Option, type Command } from "commander";
import { stringLiteral } from "../../generator/naming.js";
import { suggest } from "../../generator/suggest.js";
import type { Group } from "../../runtime/stream/groups.js";
import type { TimeScale } from "../../runtime/time-code.js";
import { decoderOf, lineagesOf, loadCodec, type AnyPacket, type Codec } from "../codecs.js";
import { csvTable } from "../formats/csv.js";
import { renderObject, type Render, type TimeScales } from "../formats/json.js";
import { selectShapes, type Shape } from "../formats/shapes.js";
import { checkInputs } from "../input.js";
import { explainEmpty, linkAdvice } from "../likely-cause.js";
import { addLinkOptions, chooseLink, linkOption, type LinkOptions } from "../link-options.js";
import { channelTable, summariseFrames } from "../link-report.js";
import {
  commaList,
  dictionaryOption,
  example,
  leapSecondsOption,
  packetOption,
  prefixOption,
  selectKinds,
  useLeapSeconds,
} from "../options.js";
import { binaryOutput, Output } from "../output.js";
import { Progress } from "../progress.js";
import { counted, Failure, FINDINGS, tell } from "../status.js";
import { problemLines, Survey } from "../survey.js";

interface Options extends LinkOptions {
  readonly raw?: boolean;
  readonly format: "jsonl" | "csv";
  readonly packet?: readonly string[];
  readonly fields?: readonly string[];
  readonly groups?: boolean;
  readonly out: string;
  readonly rejects?: string;
  readonly prefix?: number;
  readonly strict?: boolean;
  readonly leapSeconds?: string;
  readonly timeScale?: TimeScales;
}

/** Where the packets of one kind go. Its output is opened when the first one comes. */
interface Route {
  readonly render: Render;
  readonly output: () => Output;
}

function routesOf(
  shapes: ReadonlyMap<string, Shape[]>,
  options: Options,
  open: (path: string) => Output,
): Map<string, Route> {
  const { format, out, fields, timeScale = new Map() } = options;
  const table = (kinds: ReadonlyMap<string, Shape[]>, path: string, now: boolean): [string, Route][] => {
    const csv = format === "csv" ? csvTable(kinds, timeScale, fields) : undefined;
    let opened: Output | undefined;
    const output = (): Output => {
      if (opened === undefined) (opened = open(path)).add(csv === undefined ? "" : `${csv.header}\n`);
      return opened;
    };
    if (now) output();
    return [...kinds].map(([kind, own]) => [
      kind,
      { render: csv?.rows.get(kind) ?? renderObject(own, timeScale), output },
    ]);
  };
  const isFolder =
    out !== "-" && (/[/\\]$/.test(out) || statSync(out, { throwIfNoEntry: false })?.isDirectory() === true);
  return new Map(
    isFolder
      ? [...shapes].flatMap((entry) => table(new Map([entry]), join(out, `${entry[0]}.${format}`), false))
      : table(shapes, out, true),
  );
}

function writeGroup(
  { name, apid, complete, packets, data }: Group<AnyPacket>,
  routes: ReadonlyMap<string, Route>,
): void {
  const wanted = packets.filter(({ kind }) => routes.has(kind));
  if (wanted.length === 0) return;
  const members = wanted.map((packet) => routes.get(packet.kind)!.render(packet)).join(",");
  const line = `{"group":${stringLiteral(name)},"apid":${apid},"complete":${complete},"packets":[${members}],"data":"${Buffer.from(data).toString("hex")}"}\n`;
  routes.get(wanted[0]!.kind)!.output().add(line);
}

function checkTimeScales({ metadata }: Codec, scales: TimeScales | undefined): void {
  const names = Object.keys(metadata.structs).filter((name) => metadata.structs[name]!.time);
  const unknown = [...(scales?.keys() ?? [])].find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Failure(
      `there is no time called ${JSON.stringify(unknown)}; ${suggest(unknown, names, "name one of the dictionary's times")}`,
    );
}

function summarise(survey: Survey): string {
  const { total, ...parts } = survey.bytes;
  const sum = (key: "gaps" | "missing" | "duplicates"): number =>
    survey.apids.reduce((all, each) => all + each[key], 0);
  const others = Object.entries(parts)
    .filter(([part, size]) => part !== "decoded" && size > 0)
    .map(([part, size]) => `${counted(size, "byte")} ${part}`);
  if (sum("gaps") > 0) others.push(`${counted(sum("gaps"), "gap")} with ${counted(sum("missing"), "packet")} missing`);
  if (sum("duplicates") > 0) others.push(counted(sum("duplicates"), "duplicate"));
  return `${[`Decoded ${counted(survey.packets, "packet")} from ${counted(total, "byte")}`, ...others].join("; ")}.`;
}

async function decode(inputs: readonly string[], options: Options): Promise<void> {
  const { raw = false } = options;
  if (options.groups && options.format !== "jsonl")
    throw new Failure("a group is not a row of a table; use --groups with --format jsonl");
  const progress = new Progress(checkInputs(inputs), "bytes", options.out === "-");
  useLeapSeconds(options.leapSeconds);
  const codec = await loadCodec(options.dictionary);
  const Decoder = decoderOf(codec, raw);
  const survey = new Survey(chooseLink(options, codec.links));
  checkTimeScales(codec, options.timeScale);
  const shapes = selectShapes(codec.metadata, selectKinds(options.packet, lineagesOf(codec)), raw, options.fields);
  if (options.rejects === "-" && options.out === "-")
    throw new Failure("packets and rejects cannot both go to standard output; give one a file");
  const sources = [...inputs, options.dictionary];
  const rejects = options.rejects === undefined ? undefined : binaryOutput(options.rejects, sources);
  const outputs = rejects === undefined ? [] : [rejects];
  const routes = routesOf(shapes, options, (path) => outputs[outputs.push(new Output(path, sources)) - 1]!);

  const onPackets = async (packets: readonly AnyPacket[]): Promise<void> => {
    for (const packet of packets) {
      const route =
        options.groups && codec.metadata.packets[packet.kind]!.group !== undefined
          ? undefined
          : routes.get(packet.kind);
      route?.output().add(`${route.render(packet)}\n`);
    }
    for (const output of outputs) await output.flush();
  };
  const onGroup = options.groups ? (group: Group<AnyPacket>): void => writeGroup(group, routes) : undefined;
  for (const input of inputs)
    await survey.read(input, Decoder, progress, {
      onPackets,
      onGroup,
      skipPrefix: options.prefix,
      onUndecoded: rejects && ((bytes) => rejects.add(bytes)),
    });
  for (const output of outputs) await output.close();

  const { frames, bytes, problemCounts } = survey;
  const frameLines = frames === undefined ? [] : [...channelTable(frames), summariseFrames(frames)];
  tell(...problemLines(survey, 3), ...frameLines, summarise(survey), ...(await linkAdvice(survey)));
  const cause = await explainEmpty(survey, options.dictionary);
  if (cause !== undefined) throw new Failure(cause, FINDINGS);
  const damage = bytes.rejected + bytes.skipped + (problemCounts["incomplete-group"] ?? 0);
  if (options.strict && (damage > 0 || survey.hasDamagedFrames))
    throw new Failure("the input is damaged, and --strict is set", FINDINGS);
}

function timeScale(value: string, earlier: TimeScales | undefined): TimeScales {
  const match = /^(\w+)=(tai|gps|utc)$/i.exec(value);
  if (match === null)
    throw new InvalidArgumentError("Give the name of a time and tai, gps or utc, as in OnboardTime=utc.");
  return new Map([...(earlier ?? []), [match[1]!, match[2]!.toLowerCase() as TimeScale]]);
}

export function addDecode(program: Command): void {
  const command = program
    .command("decode")
    .description("decode packets to JSON Lines or CSV")
    .argument("<input...>", "files of packets or frames, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().makeOptionMandatory())
    .option("--raw", "give the numbers as transmitted, spares included")
    .addOption(new Option("--format <format>", "the output's format").choices(["jsonl", "csv"]).default("jsonl"))
    .addOption(packetOption("print only this kind, or all that extend it"))
    .option("--fields <a,b>", "print only these fields, such as time,quality.mode", commaList)
    .option("--groups", "join segmented packets, and print a line for each group")
    .option("-o, --out <path>", "a file, or a folder that gets a file for each kind", "-")
    .addOption(prefixOption())
    .option("--rejects <file>", "save every byte that was not decoded")
    .option("--strict", "exit with status 1 if any byte was rejected or skipped")
    .addOption(leapSecondsOption())
    .option("--time-scale <name=scale>", "take one of the dictionary's times as counting tai, gps or utc", timeScale);
  addLinkOptions(command, linkOption())
    .addHelpText(
      "after",
      example(
        "decom decode pass.pds --dictionary aqua --out pass.jsonl",
        "decom decode pass.cadu --dictionary aqua --link x-band --packet GbadOneSecond",
        "decom decode pass.bin --dictionary eps.yaml --format csv --packet Housekeeping --fields time,volts",
      ),
    )
    .action(decode);
}
