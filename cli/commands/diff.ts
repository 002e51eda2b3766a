import { InvalidArgumentError, type Command } from "commander";
import { CHANGE_CLASSES, type ChangeClass } from "../../generator/model/changes.js";
import type { Dictionary } from "../../generator/model/model.js";
import type { ReadFile } from "../../generator/source/load.js";
import { inputName } from "../../pipeline/inputs/inputs.js";
import { loadCodec, streamCodec } from "../../pipeline/code/codecs.js";
import { compileDictionary, dictionaryPath, requireModels } from "../../pipeline/code/dictionaries.js";
import { blocks, renderDiff, summarise } from "../text/findings.js";
import { addReportOptions, type ReportOptions } from "../text/reports.js";
import { readerAt } from "../../pipeline/code/git.js";
import { commaList, example } from "../arguments/options.js";
import type { Claims } from "../../pipeline/outputs/claims.js";
import { Run } from "../../pipeline/run/run.js";
import { Failure, FINDINGS } from "../../pipeline/run/failure.js";
import { print, tell } from "../process/terminal.js";

interface Options extends ReportOptions {
  readonly against?: string;
  readonly allow?: readonly ChangeClass[];
  readonly sample?: readonly string[];
}

function classList(value: string, earlier: readonly ChangeClass[] = []): ChangeClass[] {
  const classes = commaList(value, earlier) as ChangeClass[];
  if (classes.every((each) => CHANGE_CLASSES.includes(each))) return classes;
  throw new InvalidArgumentError("Give wire, api or meaning, or several with commas between.");
}

/** The lines of an error in an old revision are not those of the file on disk, so it is said which one it is. */
async function modelOf(argument: string, claims: Claims, ref?: string, read?: ReadFile): Promise<Dictionary> {
  const compilation = await compileDictionary(argument, claims, read);
  if (ref === undefined) return requireModels([compilation])[0]!;
  if (compilation.dictionary !== undefined) return compilation.dictionary;
  tell(`As it was at ${ref}:`);
  return requireModels([compilation])[0]!;
}

async function diff(first: string, second: string | undefined, options: Options): Promise<void> {
  const { against, allow: allowed = [], sample: files = [] } = options;
  if ((second === undefined) === (against === undefined))
    throw new Failure("give two dictionaries, the old one first, or one and --against a git ref");
  const run = new Run(files);
  const current = second ?? first;
  const after = await modelOf(current, run.claims);
  const read = against === undefined ? undefined : readerAt(against, dictionaryPath(first));
  const before = await modelOf(first, run.claims, against, read);
  const result = (await import("../../tools/diff/diff.js")).diff(before, after);

  const sample =
    files.length === 0
      ? undefined
      : await (
          await import("../../tools/diff/sample.js")
        ).compareSamples(
          files.map((path) => ({ name: inputName(path), chunks: run.inputs.read(path) })),
          { model: before, codec: streamCodec(await loadCodec(first, undefined, read)) },
          { model: after, codec: streamCodec(await loadCodec(current)) },
          result,
        );
  const report = { name: after.name, findings: result.findings, allowed, sample };
  await print(run.outputs.openReport(), renderDiff(report, options.format));
  tell(summarise(report));
  if (result.findings.some((finding) => blocks(finding, allowed))) process.exitCode = FINDINGS;
  const useless = "no packet of the sample decodes under either revision; decom inspect says what it holds";
  await run.finish(sample?.packets === 0 ? new Failure(useless, FINDINGS) : undefined);
}

export function addDiff(program: Command): void {
  addReportOptions(program.command("diff"))
    .description("say what a revision of a dictionary changes, and fail if it breaks something")
    .argument("<dictionary>", "the old revision; with --against, the present one")
    .argument("[new]", "the new revision")
    .option("--against <ref>", "compare with the same file, and its imports, at this git ref")
    .option("--allow <classes>", "do not fail on these: wire, api, meaning", classList)
    .option(
      "--sample <file>",
      "decode a recording under both revisions, and show what differs; repeat it for more",
      (file: string, earlier: string[] = []) => [...earlier, file],
    )
    .addHelpText(
      "after",
      example(
        "decom diff eps-b.yaml eps-c.yaml --sample pass.bin",
        "decom diff eps.yaml --against origin/main --format github --allow meaning",
      ),
    )
    .action(diff);
}
