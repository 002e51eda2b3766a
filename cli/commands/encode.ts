import type { Command } from "commander";
import { suggest } from "../../generator/suggest.js";
import { EncodeError } from "../../runtime/errors.js";
import { loadCodec, type Codec } from "../codecs.js";
import { LineError, reviveObject } from "../formats/from-json.js";
import { readLines } from "../formats/lines.js";
import { selectShapes } from "../formats/shapes.js";
import { checkInputs, inputName, readInput } from "../input.js";
import { dictionaryOption, example, leapSecondsOption, useLeapSeconds } from "../options.js";
import { binaryOutput } from "../output.js";
import { Progress } from "../progress.js";
import { counted, describeFailure, Failure, FINDINGS, tell } from "../status.js";

interface Options {
  readonly dictionary: string;
  readonly raw?: boolean;
  readonly out: string;
  readonly leapSeconds?: string;
}

const MAX_ERRORS = 20;

function lineEncoder({ metadata, packets }: Codec, raw: boolean): (line: string) => Uint8Array {
  const shapes = selectShapes(metadata, Object.keys(packets), raw, undefined);
  return (line) => {
    let parsed: unknown;
    try {
      parsed = JSON.parse(line);
    } catch (error) {
      throw new LineError(`this is not JSON (${describeFailure(error)}); put one whole object on each line`);
    }
    const kind = (parsed as { kind?: unknown } | null)?.kind;
    if (typeof kind !== "string") throw new LineError('each line must be an object with a "kind"');
    const shape = shapes.get(kind);
    if (shape === undefined)
      throw new LineError(
        `there is no packet called ${JSON.stringify(kind)}; ${suggest(kind, shapes.keys(), "check --dictionary")}`,
      );
    return packets[kind]![raw ? "encodeRaw" : "encode"](reviveObject(shape, parsed));
  };
}

async function encode(input: string, options: Options): Promise<void> {
  const progress = new Progress(checkInputs([input]), "bytes", false);
  useLeapSeconds(options.leapSeconds);
  const encodeLine = lineEncoder(await loadCodec(options.dictionary), options.raw === true);
  const output = binaryOutput(options.out, [input, options.dictionary]);
  const errors: string[] = [];
  let lineNumber = 0;
  let packets = 0;
  for await (const lines of readLines(readInput(input, (size) => progress.advance(size)))) {
    for (const line of lines) {
      lineNumber++;
      if (line.trim() === "" || errors.length === MAX_ERRORS) continue;
      try {
        const bytes = encodeLine(line.trim());
        if (errors.length === 0) output.add(bytes);
        packets++;
      } catch (error) {
        if (!(error instanceof LineError || error instanceof EncodeError)) throw error;
        errors.push(`${inputName(input)}:${lineNumber}: ${error.message}`);
      }
    }
    await output.flush();
    if (errors.length === MAX_ERRORS) break;
  }
  progress.clear();
  if (errors.length > 0) {
    tell(...errors);
    const count = `${errors.length === MAX_ERRORS ? "at least " : ""}${counted(errors.length, "line")}`;
    throw new Failure(
      `${count} could not be encoded${options.out === "-" ? "" : `, so ${options.out} was not written`}`,
      FINDINGS,
    );
  }
  await output.close();
  tell(`Encoded ${counted(packets, "packet")}.`);
}

export function addEncode(program: Command): void {
  program
    .command("encode")
    .description("encode JSON Lines to packets: the inverse of decode")
    .argument("<input>", "a JSON Lines file, gzipped or not, or - for standard input")
    .addOption(dictionaryOption().makeOptionMandatory())
    .option("--raw", "the input has the numbers as transmitted, as from decode --raw")
    .requiredOption("-o, --out <file>", "the file of packets, or - for standard output")
    .addOption(leapSecondsOption())
    .addHelpText(
      "after",
      example("decom decode pass.pds --dictionary aqua --raw | decom encode - --dictionary aqua --raw --out copy.pds"),
    )
    .action(encode);
}
