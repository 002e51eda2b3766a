// `npm start`: the whole job once, from the dictionaries to decoded packets.

import { spawnSync } from "node:child_process";
import { log } from "node:console";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { builtInNames } from "../dist/generator/source/built-in.js";

const main = fileURLToPath(new URL("../dist/bin/cli/main.js", import.meta.url));
const dictionaries = builtInNames().join(" ");
const commands = [
  `check ${dictionaries}`,
  `generate ${dictionaries} --out generated`,
  "simulate --dictionary earthcare-cpr --count 5 --out cpr.bin",
  "decode cpr.bin --dictionary earthcare-cpr --fields time,sequenceCount,stateVectorQuality.aocsMode,orbit.position",
  "inspect cpr.bin --dictionary earthcare-cpr",
];

const cwd = mkdtempSync(join(tmpdir(), "decom-demo-"));
log("Working in a temporary folder.");
for (const command of commands) {
  log(`\n$ decom ${command}`);
  process.exitCode = spawnSync(process.execPath, [main, ...command.split(" ")], { cwd, stdio: "inherit" }).status ?? 1;
  if (process.exitCode !== 0) break;
}
rmSync(cwd, { recursive: true });
