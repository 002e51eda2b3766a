import type { Command } from "commander";
import { bareProgram } from "./arguments/bare-program.js";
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
  const program = bareProgram();
  for (const add of COMMANDS) add(program);
  return program;
}
