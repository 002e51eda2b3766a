import { readFileSync } from "node:fs";
import { decodeText } from "../../generator/source/decode-text.js";
import { inputName } from "../../pipeline/inputs/inputs.js";
import { freeEnding } from "../../pipeline/outputs/draft.js";
import { keptBeside } from "../../pipeline/outputs/outputs.js";
import { Failure, fileFailure, FINDINGS } from "../../pipeline/run/failure.js";
import { withLeapSeconds } from "../../pipeline/run/leap-seconds.js";
import type { CallOptions, Run } from "../../pipeline/run/run.js";
import type { SuppliedFile } from "../../products/index.js";
import type { Placing, ProductOptions as WritingOptions, ProductResult as ProductFigures } from "../../products/run.js";
import { readArguments, readOptions, summaryOf, type Outcome, type Readers, type Verdict } from "../call.js";
import { callback, flag, oneOf, readValue, text } from "../values.js";

export interface ProductOptions extends CallOptions, WritingOptions {
  /** For `fai` and `irm`: YAML with the corrections or the polynomials. */
  readonly calibration?: string | undefined;
  /** For `fai` and `rri`: CSV with the position and attitude. */
  readonly ephemeris?: string | undefined;
  /** For `rri` and `bbr-l0`: YAML with the setting codes or the header's values. */
  readonly settings?: string | undefined;
  /** For `fai`: the sides that swap. By default `left-right`. */
  readonly mirror?: "left-right" | "top-bottom" | undefined;
  /** An IERS `leap-seconds.list`, for this call alone. */
  readonly leapSeconds?: string | undefined;
  /** Makes any problem a finding. */
  readonly strict?: boolean | undefined;
}

export interface ProductResult extends ProductFigures, Verdict {}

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

export const PRODUCT_NAMES: readonly string[] = Object.keys(PRODUCTS);

const READERS = {
  out: text,
  calibration: text,
  ephemeris: text,
  settings: text,
  mirror: oneOf(["left-right", "top-bottom"]),
  leapSeconds: text,
  overwrite: flag,
  strict: flag,
  onProblem: callback,
} satisfies Readers<ProductOptions>;

function supplied(path: string | undefined): SuppliedFile | undefined {
  if (path === undefined) return undefined;
  try {
    return { path, text: decodeText(readFileSync(path)) };
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

export function runProduct(
  run: Run,
  nameAndInputs: readonly string[],
  given: object,
): Promise<Outcome<ProductFigures>> {
  const options = readOptions(READERS, given, ["out"]);
  const [wanted, ...paths] = readArguments(nameAndInputs, "the name of a product and its inputs", 2);
  const name = readValue("the product", oneOf(PRODUCT_NAMES), wanted) as keyof typeof PRODUCTS;
  const { write, needs } = PRODUCTS[name];
  const takes: readonly string[] = PRODUCTS[name].takes;
  const stray = EXTRAS.find((option) => options[option] !== undefined && !takes.includes(option));
  if (stray !== undefined)
    throw new Failure(
      `${name} has no use for --${stray}${takes.length > 0 ? `; it takes --${takes.join(", --")}` : ""}`,
    );
  if (options.out === "-") throw new Failure("a product is several files; give --out a folder");
  const inputs = run.open(paths);
  const extras = [options.calibration, options.ephemeris, options.settings];
  run.claims.reads(extras.filter((path) => path !== undefined));

  return withLeapSeconds(options.leapSeconds, run, async () => {
    const [calibration, ephemeris, settings] = extras.map(supplied);
    const besides: string[] = [];
    let failsStrict = false as boolean;
    const own: Placing & Pick<WritingOptions, "onProblem"> = {
      onProblem: (problem) => {
        failsStrict = options.strict === true;
        options.onProblem?.(problem);
      },
      place: (path) => {
        run.claims.requireUnused(path, path);
        const ending = run.failures.length > 0 || failsStrict ? freeEnding(path) : "";
        if (ending !== "") besides.push(keptBeside(path, path + ending));
        return path + ending;
      },
    };
    const products = await import("../../products/index.js");
    run.host.beforeWriting?.();
    const named = paths.map((path) => ({ name: inputName(path), chunks: inputs.read(path) }));
    const result = await products[write](named, { ...options, ...own, calibration, ephemeris, settings }).catch(
      (error: unknown) => {
        if (!(error instanceof products.ProductError)) throw error;
        if (error.code !== "exists") throw new Failure(error.message);
        throw Failure.of([...run.failures, new Failure(`${error.message}; add --overwrite to replace it`)], []);
      },
    );
    const reason =
      result.files.length === 0
        ? `nothing was written, since the input has no ${needs}`
        : failsStrict && "there were problems, and --strict is set";
    return { result, finding: reason ? new Failure(reason, FINDINGS) : undefined, notes: [], besides };
  });
}

/** Makes a mission's data product. The list has its name, and then the inputs. */
export function product(nameAndInputs: readonly string[], options: ProductOptions): Promise<ProductResult> {
  return summaryOf(options, (run) => runProduct(run, nameAndInputs, options), { files: [], problems: 0, notes: [] });
}
