// A user's project as it was with a release, and the same project after an upgrade to today's package.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../support/cli.js";
import { STRICTEST } from "../../support/typecheck.js";

/** The user's own dictionaries, by the name that each states. They are files of the release. */
export const DICTIONARIES = {
  "every-feature": "test/language/every-feature.yaml",
  eps: "example/dictionary/eps.yaml",
  noaa20: "test/bench/noaa20.yaml",
  ...Object.fromEntries(
    ["aqua", "ccsds", "earthcare-bbr", "earthcare-cpr", "epop", "novatel"].map((name) => [
      name,
      `dictionary/${name}.yaml`,
    ]),
  ),
};

const OTHER_FILES = ["example/revisions/eps-c.yaml", "docs/examples/ephemeris.csv", "docs/examples/rri.yaml"];

export function attempt(cwd, command, ...args) {
  const env = { ...process.env, DECOM_CACHE_DIR: join(cwd, ".cache") };
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, maxBuffer: 2 ** 30 });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

export function run(cwd, command, ...args) {
  const { status, stdout, stderr } = attempt(cwd, command, ...args);
  if (status !== 0) throw new Error(`${[command, ...args].join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

export const DECOM = "node_modules/.bin/decom";
const INSTALL = ["--prefer-offline", "--no-audit", "--no-fund"];

function pack(checkout, folder) {
  mkdirSync(folder);
  run(checkout, "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", folder);
  return join(folder, readdirSync(folder)[0]);
}

/** Builds `commit` with its own dependencies, and makes both projects in `folder`. */
export function makeProjects(commit, folder) {
  const [checkout, before, after] = ["checkout", "before", "after"].map((name) => join(folder, name));
  if (attempt(ROOT, "git", "cat-file", "-e", commit).status !== 0)
    throw new Error(`This clone lacks the release ${commit}; run \`git fetch --unshallow\`.`);
  mkdirSync(checkout);
  run(ROOT, "git", "archive", "--output", join(folder, "release.tar"), commit);
  run(checkout, "tar", "-xf", "../release.tar");
  run(checkout, "npm", "ci", ...INSTALL);

  mkdirSync(before);
  const compilerOptions = { ...STRICTEST, isolatedDeclarations: false, lib: ["ES2022", "DOM"], outDir: "out" };
  writeFileSync(join(before, "tsconfig.json"), JSON.stringify({ compilerOptions, include: ["generated", "*.ts"] }));
  writeFileSync(join(before, "package.json"), '{ "type": "module" }');
  cpSync(join(ROOT, "test/interop/release/program.ts"), join(before, "program.ts"));
  for (const [name, path] of Object.entries(DICTIONARIES)) cpSync(join(checkout, path), join(before, `${name}.yaml`));
  for (const path of OTHER_FILES) cpSync(join(checkout, path), join(before, path.split("/").at(-1)));
  run(before, "npm", "install", ...INSTALL, pack(checkout, join(folder, "released")));
  const names = Object.keys(DICTIONARIES);
  run(before, DECOM, "generate", ...names.map((name) => `${name}.yaml`), "--out", "generated");
  for (const name of names) {
    const dictionary = DICTIONARIES[name].startsWith("dictionary/") ? name : `${name}.yaml`;
    run(before, DECOM, "simulate", "--dictionary", dictionary, "--out", `${name}.bin`);
  }
  run(before, DECOM, ..."simulate --dictionary aqua --link x-band --error-rate 1e-3 --out aqua.cadu".split(" "));

  cpSync(before, after, { recursive: true, filter: (path) => !/node_modules|package-lock|\.cache/.test(path) });
  writeFileSync(join(after, "package.json"), '{ "type": "module" }');
  run(after, "npm", "install", ...INSTALL, pack(ROOT, join(folder, "today")));
  return { checkout, before, after };
}
