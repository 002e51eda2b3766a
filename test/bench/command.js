// Runs the built command in a folder of its own, for benchmarks.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";

export const MAIN = fileURLToPath(new URL("../../dist/bin/cli/main.js", import.meta.url));

export const folder = mkdtempSync(join(tmpdir(), "decom-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Processor time, which other work on the machine disturbs less than it does the clock. */
export function seconds(...args) {
  const report = "data:text/javascript,process.on('exit',()=>console.log(process.cpuUsage().user))";
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", report, MAIN, ...args], options);
  if (status !== 0) throw new Error(`decom ${args.join(" ")} failed:\n${stderr}`);
  return Number(stdout.trim().split("\n").at(-1)) / 1e6;
}
