import { CHANGE_CLASSES, type ChangeClass } from "../../generator/model/changes.js";
import type { Dictionary } from "../../generator/model/model.js";
import type { ReadFile } from "../../generator/source/load.js";
import { loadCodec, streamCodec } from "../../pipeline/code/codecs.js";
import { compileDictionary, dictionaryPath, requireModels } from "../../pipeline/code/dictionaries.js";
import { inputName } from "../../pipeline/inputs/inputs.js";
import { counted, Failure, FINDINGS } from "../../pipeline/run/failure.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import { overallBump, type Bump, type Finding } from "../../tools/diff/finding.js";
import type { SampleDifference, SampleReport } from "../../tools/diff/sample.js";
import { readArguments, readOptions, reportOf, type Outcome, type Readers } from "../call.js";
import { BadValue, listOf, text } from "../values.js";

export { CHANGE_CLASSES, type Finding, type SampleReport };

export interface DiffOptions extends CallOptions {
  /** Compares the one dictionary with itself at this git ref. */
  readonly against?: string | undefined;
  /** Recordings to decode under both revisions. */
  readonly sample?: readonly string[] | undefined;
  /** It bears only on the command's status, so it leaves the findings as they are. */
  readonly allow?: readonly ChangeClass[] | undefined;
}

/** A field that decodes differently in a sample. */
interface SampleFinding {
  readonly class: ChangeClass;
  readonly code: "sample-differs";
  readonly path: string;
  readonly message: string;
  readonly sample: Omit<SampleDifference, "path" | "class">;
}

export type DiffFinding = Finding | SampleFinding;

export interface DiffOutcome extends Outcome<DiffFinding[]> {
  readonly name: string;
  readonly findings: readonly Finding[];
  readonly bump: Bump | undefined;
  readonly allowed: readonly ChangeClass[];
  readonly sample: SampleReport | undefined;
}

function changeClass(value: unknown): ChangeClass {
  const found = CHANGE_CLASSES.find((each) => each === value);
  if (found === undefined) throw new BadValue("Give wire, api or meaning, or several with commas between.");
  return found;
}

export function classList(value: unknown): ChangeClass[] {
  return listOf(changeClass, true)(value);
}

const READERS = { against: text, sample: listOf(text), allow: classList } satisfies Readers<DiffOptions>;

/** The lines of an error in an old revision are not those of the file on disk, so it is said which one it is. */
async function modelOf(run: Run, argument: string, ref?: string, read?: ReadFile): Promise<Dictionary> {
  const compilation = await compileDictionary(argument, run, read);
  if (ref !== undefined && compilation.dictionary !== undefined) return compilation.dictionary;
  if (ref !== undefined) run.tell([`As it was at ${ref}:`]);
  return requireModels([compilation], run)[0]!;
}

function sampleFinding({ path, class: changeClass, ...sample }: SampleDifference): SampleFinding {
  const message = `differs in ${sample.packets} of ${counted(sample.of, "packet")}, such as ${sample.example.old} -> ${sample.example.new}`;
  return { class: changeClass, code: "sample-differs", path, message, sample };
}

export async function runDiff(run: Run, dictionaries: readonly string[], given?: object): Promise<DiffOutcome> {
  const { against, allow: allowed = [], sample: paths = [] } = readOptions(READERS, given);
  const [first = "", second] = readArguments(dictionaries, "one or two dictionaries", 1, 2);
  if ((second === undefined) === (against === undefined))
    throw new Failure("give two dictionaries, the old one first, or one and --against a git ref");
  const inputs = run.open(paths);
  const after = await modelOf(run, second ?? first);
  const read =
    against === undefined
      ? undefined
      : (await import("../../pipeline/code/git.js")).readerAt(against, dictionaryPath(first));
  const before = await modelOf(run, first, against, read);
  const compared = (await import("../../tools/diff/diff.js")).diff(before, after);
  const { findings } = compared;
  let sample: SampleReport | undefined;
  if (paths.length > 0) {
    sample = await (
      await import("../../tools/diff/sample.js")
    ).compareSamples(
      paths.map((path) => ({ name: inputName(path), chunks: inputs.read(path) })),
      { model: before, codec: streamCodec(await loadCodec(first, undefined, read)) },
      { model: after, codec: streamCodec(await loadCodec(second ?? first)) },
      compared,
    );
  }
  const useless = "no packet of the sample decodes under either revision; decom inspect says what it holds";
  return {
    result: [...findings, ...(sample?.differences ?? []).map(sampleFinding)],
    finding: sample?.packets === 0 ? new Failure(useless, FINDINGS) : undefined,
    name: after.name,
    findings,
    bump: overallBump(findings),
    allowed,
    sample,
  };
}

/** Says what a revision changes. It takes the old dictionary and the new one, or one and `against`. */
export function diff(dictionaries: readonly string[], options?: DiffOptions): Promise<DiffFinding[]> {
  return reportOf(options, (run) => runDiff(run, dictionaries, options));
}
