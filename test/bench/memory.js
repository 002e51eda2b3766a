// The peak memory of `decode` for a long input, which is piped in and never stored.
// Usage: memory.js [gigabytes] [workload] [format and options]...

import { spawn } from "node:child_process";
import console from "node:console";
import { once } from "node:events";
import process from "node:process";
import { pipeline } from "node:stream/promises";
import { MAIN } from "./command.js";
import { repeated, WORKLOADS } from "./workloads.js";

const [gigabytes = "5", name = "modis", ...asked] = process.argv.slice(2);
const { dictionary, kinds, bytes } = WORKLOADS[name];
const piece = repeated(bytes(), 2 ** 20);
const report = 'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

function* input() {
  for (let size = 0; size < gigabytes * 1e9; size += piece.length) yield piece;
}

console.log(`| ${gigabytes} GB of ${name} | Peak resident MB |\n| --- | --- |`);
for (const format of asked.length > 0 ? asked : ["jsonl", "csv", "arrow", "parquet"]) {
  const args = ["decode", "-", "-d", dictionary, "--packet", kinds[0], "--format", ...format.split(" ")];
  const child = spawn(process.execPath, ["--import", report, MAIN, ...args], { stdio: ["pipe", "ignore", "pipe"] });
  let said = "";
  child.stderr.on("data", (data) => (said += data));
  const [[status]] = await Promise.all([once(child, "close"), pipeline(input(), child.stdin)]);
  if (status !== 0) throw new Error(said);
  console.log(`| \`${format}\` | ${Math.round(([...said.matchAll(/peak (\d+)/g)].at(-1)[1] * 1024) / 1e6)} |`);
}
