import { Command } from "commander";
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
import { version } from "./version.js";

const COMMANDS = [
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
];

export function createProgram(): Command {
  const program = new Command("decom")
    .description("Decode spacecraft telemetry from a YAML dictionary, and generate typed TypeScript for it.")
    .version(version())
    .showHelpAfterError("Add --help for the options and an example.")
    .addHelpText(
      "after",
      "\nExample:\n  decom simulate --dictionary earthcare-cpr --out - | decom decode - --dictionary earthcare-cpr",
    )
    .exitOverride();
  for (const add of COMMANDS) add(program);
  return program;
}
