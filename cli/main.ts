#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { addCheck } from "./commands/check.js";
import { addDecode } from "./commands/decode.js";
import { addDiff } from "./commands/diff.js";
import { addDocs } from "./commands/docs.js";
import { addEncode } from "./commands/encode.js";
import { addExport } from "./commands/export.js";
import { addFrames } from "./commands/frames.js";
import { addGenerate } from "./commands/generate.js";
import { addImport } from "./commands/import.js";
import { addInspect } from "./commands/inspect.js";
import { addProduct } from "./commands/product.js";
import { addSimulate } from "./commands/simulate.js";
import { describeFailure, Failure, tell, WRONG_CALL } from "./status.js";
import { version } from "./version.js";

// A reader that has seen enough, as `head` has, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return stream === process.stdout ? process.exit() : undefined;
    if (stream === process.stdout) tell(`decom: cannot write the output: ${describeFailure(error)}`);
    return process.exit(WRONG_CALL);
  });
}

const program = new Command("decom")
  .description("Decode spacecraft telemetry from a YAML dictionary, and generate typed TypeScript for it.")
  .version(version())
  .showHelpAfterError("Add --help for the options and an example.")
  .addHelpText(
    "after",
    "\nExample:\n  decom simulate --dictionary earthcare-cpr --out - | decom decode - --dictionary earthcare-cpr",
  )
  .exitOverride();
for (const add of [
  addCheck,
  addGenerate,
  addDiff,
  addDocs,
  addDecode,
  addEncode,
  addInspect,
  addSimulate,
  addFrames,
  addProduct,
  addImport,
  addExport,
])
  add(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    tell(`decom: ${describeFailure(error)}`);
    process.exitCode = error instanceof Failure ? error.status : WRONG_CALL;
  }
}
