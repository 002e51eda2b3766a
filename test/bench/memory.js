// The peak memory of `decode` for a long file. Text is discarded, and tables go to a temporary folder.
// Usage: memory.js [gigabytes] [workload, or a dictionary whose every kind is simulated] [format and options]...

import { execFileSync, spawnSync } from "node:child_process";
import console from "node:console";
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { folder, MAIN } from "./command.js";
import { repeated, WORKLOADS } from "./workloads.js";

const FORMATS = ["jsonl", "csv", "arrow", "parquet", "jsonl --jobs 4", "parquet --jobs 2", "parquet --jobs 4"];
const REPORT = 'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

const [gigabytes = "5", name = "aqua", ...asked] = process.argv.slice(2);
const simulate = [MAIN, "simulate", "-d", name, "--count", "2000", "--out", "-"];
const { dictionary, bytes } = WORKLOADS[name] ?? {
  dictionary: name,
  bytes: () => execFileSync(process.execPath, simulate, { stdio: "pipe", maxBuffer: 2 ** 30 }),
};
const [input, tables] = [join(folder, "input"), join(folder, "tables/")];
const piece = repeated(bytes(), 2 ** 20);
for (let size = 0; size < gigabytes * 1e9; size += piece.length) appendFileSync(input, piece);

console.log(`| ${gigabytes} GB of ${name} | Peak resident MB |\n| --- | --- |`);
for (const format of asked.length > 0 ? asked : FORMATS) {
  const out = /^(arrow|parquet)/.test(format) ? tables : "-";
  const args = [
    "--import",
    REPORT,
    MAIN,
    "decode",
    input,
    "-d",
    dictionary,
    "--out",
    out,
    "--format",
    ...format.split(" "),
  ];
  const { status, stderr } = spawnSync(process.execPath, args, {
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  rmSync(tables, { recursive: true, force: true });
  console.log(`| \`${format}\` | ${Math.round(([...stderr.matchAll(/peak (\d+)/g)].at(-1)[1] * 1024) / 1e6)} |`);
}
