import type { Command } from "commander";
import { decoderOf, loadCodec } from "../codecs.js";
import { checkInputs } from "../input.js";
import { likelyCause } from "../likely-cause.js";
import { dictionaryOption, example } from "../options.js";
import { Progress } from "../progress.js";
import { plainLines, tell } from "../status.js";
import { problemLines, Survey } from "../survey.js";

interface Options {
  readonly dictionary: string;
  readonly json?: boolean;
  readonly groups?: boolean;
}

/** Rows under a header, with numbers to the right. No rows give nothing. */
function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string[] {
  if (rows.length === 0) return [];
  const all = [header, ...rows];
  const widths = header.map((_, column) => all.reduce((most, row) => Math.max(most, String(row[column]).length), 0));
  const cell = (value: string | number, column: number): string =>
    String(value)[typeof rows[0]![column] === "number" ? "padStart" : "padEnd"](widths[column]!);
  return [...all.map((row) => row.map(cell).join("  ").trimEnd()), ""];
}

function report(survey: Survey): string[] {
  const problems = problemLines(survey, 10);
  return [
    ...table(["Bytes", "Count"], Object.entries(survey.bytes)),
    ...table(
      ["APID", "Packets", "Gaps", "Missing", "Duplicates"],
      survey.apids.map((each) => [each.apid, each.packets, each.gaps, each.missing, each.duplicates]),
    ),
    ...table(["Kind", "Packets"], Object.entries(survey.kinds)),
    ...(problems.length === 0 ? ["No problems."] : problems),
  ];
}

async function inspect(inputs: readonly string[], options: Options): Promise<void> {
  const progress = new Progress(checkInputs(inputs), "bytes", false);
  const Decoder = decoderOf(await loadCodec(options.dictionary), false);
  const survey = new Survey();
  for (const input of inputs)
    await survey.read(input, Decoder, progress, { onGroup: options.groups ? () => undefined : undefined });
  const { bytes, apids, kinds, problems, problemCounts } = survey;
  process.stdout.write(
    plainLines(
      options.json
        ? JSON.stringify({ bytes, apids, kinds, problems, problemCounts }, null, 2).split("\n")
        : report(survey),
    ),
  );
  if (survey.packets === 0 && bytes.total > 0)
    tell(`No packet of the input decodes: ${await likelyCause(survey, options.dictionary)}.`);
}

export function addInspect(program: Command): void {
  program
    .command("inspect")
    .description("say what files hold, and what is wrong with them")
    .argument("<input...>", "files of packets, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().default("ccsds"))
    .option("--json", "print the report as JSON")
    .option("--groups", "also report segmented groups that are incomplete")
    .addHelpText("after", example("decom inspect pass.pds --dictionary aqua"))
    .action(inspect);
}
