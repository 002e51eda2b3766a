// A longer run of the fuzz and property tests, with a new seed unless one is given: npm run fuzz -- [scale] [seed]

import { spawnSync } from "node:child_process";
import { log } from "node:console";
import process from "node:process";

const [scale = "20", seed = String(Date.now() % 1_000_000)] = process.argv.slice(2);
log(`Fuzzing at ${scale} times the usual length. To repeat it: npm run fuzz -- ${scale} ${seed}`);
const env = { ...process.env, DECOM_FUZZ_SCALE: scale, DECOM_FUZZ_SEED: seed };
const args = [
  "node_modules/vitest/vitest.mjs",
  "run",
  "--project",
  "unit",
  "--project",
  "long",
  "fuzz",
  "propert",
  "hostile-payloads",
];
process.exitCode = spawnSync(process.execPath, args, { env, stdio: "inherit" }).status ?? 1;
