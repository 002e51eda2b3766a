import { readFileSync } from "node:fs";
import { Argument, Option, type Command } from "commander";
import { decodeText } from "../../generator/source/decode-text.js";
import type { ProductProblem, SuppliedFile } from "../../products/index.js";
import type { Placing } from "../../products/run.js";
import { inputName } from "../../pipeline/inputs/inputs.js";
import { expiryWarnings, leapSecondsOption, useLeapSeconds } from "../../pipeline/run/leap-seconds.js";
import { example } from "../arguments/options.js";
import { freeEnding } from "../../pipeline/outputs/draft.js";
import { keptBeside } from "../../pipeline/outputs/outputs.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { exitOnSignals } from "../process/signals.js";
import { counted, Failure, fileFailure, FINDINGS } from "../../pipeline/run/failure.js";
import { print, tell } from "../process/terminal.js";

interface Options {
  readonly out: string;
  readonly calibration?: string;
  readonly ephemeris?: string;
  readonly settings?: string;
  readonly mirror?: "left-right" | "top-bottom";
  readonly leapSeconds?: string;
  readonly overwrite?: boolean;
  readonly strict?: boolean;
}

const EXTRAS = ["calibration", "ephemeris", "settings", "mirror"] as const;

const PRODUCTS = {
  "bbr-l0": { write: "writeBbrL0", takes: ["settings"], needs: "processed packet or whole raw cycle of the BBR" },
  fai: { write: "writeFai", takes: ["calibration", "ephemeris", "mirror"], needs: "whole FAI exposure" },
  gap: { write: "writeGap", takes: [], needs: "GAP packet with a NovAtel message" },
  "gap-rinex": { write: "writeGapRinex", takes: [], needs: "GPS observation or ephemeris" },
  irm: { write: "writeIrm", takes: ["calibration"], needs: "IRM measurement" },
  rri: { write: "writeRri", takes: ["settings", "ephemeris"], needs: "RRI data packet" },
  sei: { write: "writeSei", takes: [], needs: "SEI image" },
} as const;

/** Of each code, so that a flood of one kind does not hide the others. */
const PROBLEMS_SHOWN = 20;

function supplied(path: string | undefined): SuppliedFile | undefined {
  if (path === undefined) return undefined;
  try {
    return { path, text: decodeText(readFileSync(path)) };
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

async function product(name: keyof typeof PRODUCTS, paths: readonly string[], options: Options): Promise<void> {
  const { write, needs } = PRODUCTS[name];
  const takes: readonly string[] = PRODUCTS[name].takes;
  const stray = EXTRAS.find((option) => options[option] !== undefined && !takes.includes(option));
  if (stray !== undefined)
    throw new Failure(
      `${name} has no use for --${stray}${takes.length > 0 ? `; it takes --${takes.join(", --")}` : ""}`,
    );
  if (options.out === "-") throw new Failure("a product is several files; give --out a folder");
  const run = new Run(paths);
  run.claims.reads([options.calibration, options.ephemeris, options.settings].filter((path) => path !== undefined));
  const list = run.outputs.openReport();
  useLeapSeconds(options.leapSeconds, run.claims);
  const progress = new Progress(run.inputs.size, "bytes", false);
  const inputs = paths.map((path) => ({
    name: inputName(path),
    chunks: run.inputs.read(path, (size) => progress.advance(size)),
  }));
  const tally = new Map<string, number>();
  const onProblem = ({ code, message }: ProductProblem): void => {
    tally.set(code, (tally.get(code) ?? 0) + 1);
    if (tally.get(code)! > PROBLEMS_SHOWN) return;
    progress.clear();
    tell(`${code}: ${message}`);
  };
  const [calibration, ephemeris, settings] = [options.calibration, options.ephemeris, options.settings].map(supplied);
  const failsStrict = (): boolean => options.strict === true && tally.size > 0;
  const besides: string[] = [];
  const placing: Placing = {
    place: (path) => {
      run.claims.requireUnused(path, path);
      const ending = run.failures.length > 0 || failsStrict() ? freeEnding(path) : "";
      if (ending !== "") besides.push(keptBeside(path, path + ending));
      return path + ending;
    },
  };
  const products = await import("../../products/index.js");
  exitOnSignals();
  const { files, problems, notes } = await products[write](inputs, {
    ...options,
    ...placing,
    calibration,
    ephemeris,
    settings,
    onProblem,
  })
    .catch((error: unknown) => {
      if (!(error instanceof products.ProductError) || error.code !== "exists") throw error;
      throw Failure.of([...run.failures, new Failure(`${error.message}; add --overwrite to replace it`)], []);
    })
    .finally(() => progress.clear());

  if (files.length === 0)
    return run.finish(new Failure(`nothing was written, since the input has no ${needs}`, FINDINGS));
  await print(list, files);
  const kinds = Array.from(tally, ([code, count]) => `${count} ${code}`).join(", ");
  tell(
    ...notes,
    ...expiryWarnings(options.leapSeconds),
    `Wrote ${counted(files.length, "file")}${problems > 0 ? `, with ${counted(problems, "problem")}: ${kinds}` : ""}.`,
  );
  await run.finish(
    failsStrict() ? new Failure("there were problems, and --strict is set", FINDINGS) : undefined,
    besides,
  );
}

export function addProduct(program: Command): void {
  program
    .command("product")
    .description("make a mission's data product from its packets")
    .addArgument(new Argument("<name>", "the product").choices(Object.keys(PRODUCTS)))
    .argument("<input...>", "files of packets, gzip too, or - for standard input")
    .requiredOption("-o, --out <folder>", "where the files go")
    .option("--calibration <file>", "for fai and irm: YAML with the corrections or the polynomials")
    .option("--ephemeris <file>", "for fai and rri: CSV with the position and attitude")
    .option("--settings <file>", "for rri and bbr-l0: YAML with the setting codes or the header's values")
    .addOption(
      new Option("--mirror <sides>", "for fai: the sides that swap (default: left-right)").choices([
        "left-right",
        "top-bottom",
      ]),
    )
    .addOption(leapSecondsOption())
    .option("--overwrite", "replace files that exist")
    .option("--strict", "exit with status 1 if there was any problem")
    .addHelpText(
      "after",
      example(
        "decom product fai epop.bin --out images",
        "decom simulate --dictionary epop --out - | decom product sei - --out images",
      ),
    )
    .action(product);
}
