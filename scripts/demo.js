// `npm start`: the whole job once, from the dictionaries to decoded packets.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { builtInNames } from "../generator/source/built-in.js";

const main = fileURLToPath(new URL("../bin/cli/main.js", import.meta.url));
const dictionaries = builtInNames().join(" ");
const commands = [
  `check ${dictionaries}`,
  `generate ${dictionaries} --out generated`,
  "simulate --dictionary earthcare-cpr --count 5 --out cpr.bin",
  "decode cpr.bin --dictionary earthcare-cpr --fields time,sequenceCount,stateVectorQuality.aocsMode,orbit.position",
  "inspect cpr.bin --dictionary earthcare-cpr",
];

const cwd = mkdtempSync(join(tmpdir(), "decom-demo-"));
console.log("Working in a temporary folder.");
for (const command of commands) {
  console.log(`\n$ decom ${command}`);
  process.exitCode = spawnSync(process.execPath, [main, ...command.split(" ")], { cwd, stdio: "inherit" }).status ?? 1;
  if (process.exitCode !== 0) break;
}
rmSync(cwd, { recursive: true });
