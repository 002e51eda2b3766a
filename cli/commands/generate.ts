import { watch, type FSWatcher } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Option, type Command } from "commander";
import type { Dictionary } from "../../generator/model/model.js";
import { compareFolder, type Difference } from "../../pipeline/outputs/folder-update.js";
import type { Files } from "../../generator/emit/files.js";
import {
  compileDictionary,
  dictionaryPath,
  requireDistinctNames,
  requireModels,
} from "../../pipeline/code/dictionaries.js";
import { example } from "../arguments/options.js";
import { Claims } from "../../pipeline/outputs/claims.js";
import { writeFolders } from "../../pipeline/outputs/folders.js";
import { exitOnSignals } from "../process/signals.js";
import { counted, describeFailure, Failure, fileFailure, FINDINGS } from "../../pipeline/run/failure.js";
import { tell } from "../process/terminal.js";

interface Options {
  readonly out: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly copyRuntime?: boolean;
}

/** Editors save in several steps, so a run waits until they are done. */
const SETTLE_MS = 80;

async function foldersOf(dictionaries: readonly Dictionary[], options: Options): Promise<Map<string, Files>> {
  const { copyRuntime, generate, RUNTIME_FOLDER } = await import("../../generator/generate.js");
  requireDistinctNames(dictionaries);
  const folders = new Map(
    dictionaries.map((dictionary) => [join(options.out, dictionary.name), generate(dictionary, options)]),
  );
  return options.copyRuntime ? folders.set(join(options.out, RUNTIME_FOLDER), copyRuntime()) : folders;
}

function describe(folder: string, { path, state, foreign }: Difference): string {
  return `${join(folder, path)}: ${state}${state === "extra" && foreign ? " (decom did not write it, and will not remove it)" : ""}`;
}

/** `inputs` gains every file that the run read, also when it fails. */
async function run(dictionaries: readonly string[], options: Options, inputs = new Set<string>()): Promise<void> {
  const claims = new Claims();
  const compilations = await Promise.all(dictionaries.map((each) => compileDictionary(each, claims)));
  for (const path of compilations.flatMap(({ paths }) => paths)) inputs.add(path);
  const folders = await foldersOf(requireModels(compilations), options);
  const upToDate = `${options.out} is up to date.`;
  if (!options.check) {
    exitOnSignals();
    const count = writeFolders(folders, claims);
    return tell(
      count === 0 ? upToDate : `Generated ${[...folders.keys()].join(", ")}: ${counted(count, "file")} changed.`,
    );
  }
  const changes = [...folders].flatMap(([folder, files]) => {
    try {
      return compareFolder(folder, files).map((difference) => describe(folder, difference));
    } catch (error) {
      throw fileFailure("read", folder, error);
    }
  });
  if (changes.length === 0) return tell(upToDate);
  tell(...changes);
  throw new Failure(`${options.out} is stale; run the same command without --check`, FINDINGS);
}

/** Watches folders and not files, because an editor replaces a file when it saves. */
function keepGenerating(dictionaries: readonly string[], options: Options): void {
  const inputs = new Set(dictionaries.map((each) => resolve(dictionaryPath(each))));
  const watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let queue = Promise.resolve();

  function watchInputs(): void {
    for (const folder of new Set([...inputs].map((path) => dirname(path)).filter((each) => !watchers.has(each)))) {
      const onChange = (_: string, name: string | null): void =>
        name === null || inputs.has(join(folder, name)) ? schedule() : undefined;
      try {
        watchers.set(
          folder,
          watch(folder, onChange).on("error", () => watchers.delete(folder)),
        );
      } catch (error) {
        tell(`decom: ${fileFailure("watch", folder, error).message}`);
      }
    }
  }

  async function once(): Promise<void> {
    await run(dictionaries, options, inputs).catch((error: unknown) => tell(`decom: ${describeFailure(error)}`));
    watchInputs();
    tell(`Watching ${counted(inputs.size, "file")}. Ctrl-C stops.`);
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(() => void (queue = queue.then(once)), SETTLE_MS);
  }

  watchInputs();
  if (watchers.size === 0) throw new Failure("there is nothing to watch");
  schedule();
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("write typed TypeScript decoders and encoders")
    .argument("<dictionary...>", "YAML files or built-in names")
    .requiredOption("-o, --out <folder>", "where each dictionary gets a folder of its name")
    .option("--check", "write nothing, and fail on a changed, missing or extra file")
    .addOption(new Option("--watch", "generate again whenever a dictionary or an import changes").conflicts("check"))
    .option("--copy-runtime", "put the runtime beside the output, so that it needs no package")
    .addHelpText(
      "after",
      example("decom generate eps.yaml --out src/generated", "decom generate eps.yaml --out src/generated --check"),
    )
    .action((dictionaries: string[], options: Options) =>
      (options.watch ? keepGenerating : run)(dictionaries, options),
    );
}
