import type { Command } from "commander";
import { EncodeError } from "../../runtime/errors.js";
import { codeFolder, importCodec, missingHeaderNotes } from "../../pipeline/code/codecs.js";
import { LineError } from "../../pipeline/encoding/from-json.js";
import { readLines } from "../../pipeline/encoding/lines.js";
import { inputName } from "../../pipeline/inputs/inputs.js";
import { expiryWarnings, leapSecondsOption, useLeapSeconds } from "../../pipeline/run/leap-seconds.js";
import { loadLineEncoder } from "../../pipeline/encoding/line-encoder.js";
import { dictionaryOption, example } from "../arguments/options.js";
import { Progress } from "../process/progress.js";
import { Run } from "../../pipeline/run/run.js";
import { counted, Failure, FINDINGS } from "../../pipeline/run/failure.js";
import { tell } from "../process/terminal.js";

interface Options {
  readonly dictionary: string;
  readonly raw?: boolean;
  readonly out: string;
  readonly leapSeconds?: string;
}

const MAX_ERRORS = 20;

function isJson(line: string): boolean {
  try {
    JSON.parse(line);
    return true;
  } catch {
    return false;
  }
}

async function encode(input: string, options: Options): Promise<void> {
  const run = new Run([input]);
  const progress = new Progress(run.inputs.size, "bytes", false);
  useLeapSeconds(options.leapSeconds, run.claims);
  const folder = await codeFolder(options.dictionary, run.claims);
  const codec = await importCodec(folder);
  const encodeLine = await loadLineEncoder(folder, options.raw === true);
  const output = run.outputs.openBinary(options.out);
  const errors: string[] = [];
  let lineNumber = 0;
  let packets = 0;
  const chunks = run.inputs.read(input, (size) => progress.advance(size));
  // The line in which an input was cut is no mistake of its author's.
  const takesLast = (line: string): boolean => run.inputs.failures.length === 0 || isJson(line);
  for await (const lines of readLines(chunks, takesLast)) {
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
    const outcome = output.isStream ? "" : `, so ${options.out} was not written`;
    // Packets that stop at a wrong line could be sent by mistake, so they are not kept.
    run.outputs.discard();
    return run.finish(new Failure(`${count} could not be encoded${outcome}`, FINDINGS));
  }
  tell(`Encoded ${counted(packets, "packet")}.`, ...missingHeaderNotes(codec), ...expiryWarnings(options.leapSeconds));
  await run.finish();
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
