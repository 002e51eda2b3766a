// Runs the commands of docs/how-to/review-a-revision.md, and then those of the example's workflow.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { MAIN, ROOT, scratch } from "../support/cli.js";

/** Stands in for npx, which takes a second to start and would ask the registry for what is not installed. */
const NPX = `exec 2>&1; npx() { case "$1" in decom) node "$MAIN" "\${@:2}";; tsc) node node_modules/typescript/bin/tsc;; *) return 127;; esac; }`;

test("the example does what its page says, and its workflow stops the revision until it is allowed", () => {
  const cwd = scratch();
  cpSync(join(ROOT, "example"), cwd, { recursive: true, filter: (path) => !path.endsWith("node_modules") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/decom"));
  for (const name of ["@types", "typescript"])
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  const git = { GIT_AUTHOR_NAME: "test", GIT_COMMITTER_NAME: "test", EMAIL: "test@example.com" };
  const env = {
    ...process.env,
    ...git,
    MAIN,
    DECOM_CACHE_DIR: scratch(),
    GITHUB_WORKSPACE: cwd,
    GITHUB_STEP_SUMMARY: "summary.md",
    BASE: "HEAD",
  };
  const run = (command, more = {}) =>
    spawnSync("bash", ["-c", `${NPX}; ${command}`], { cwd, env: { ...env, ...more }, encoding: "utf8" });

  const blocks = [
    ...readFileSync(join(ROOT, "docs/how-to/review-a-revision.md"), "utf8").matchAll(/^```console\n([^]*?)^```/gm),
  ].map((match) => match[1]);
  expect(blocks).toHaveLength(4);
  for (const block of blocks) {
    const transcript = block.match(/^\$ .*/gm).map((line) => {
      const { status, stdout } = run(line.slice(2));
      expect(status, stdout).toBe(0);
      return `${line}\n${stdout}`;
    });
    expect(transcript.join("")).toBe(block);
  }

  const { steps } = parse(readFileSync(join(cwd, ".github/workflows/telemetry.yml"), "utf8")).jobs.dictionary;
  const commands = steps.flatMap((step) => (step.run?.startsWith("npx ") ? step.run : []));
  const failed = commands.filter((command) => run(command, { ALLOW: "compatible" }).status !== 0);
  expect(failed).toEqual([expect.stringContaining('--allow "$ALLOW"')]);
  expect(run(failed[0], { ALLOW: "wire,api,meaning" })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("::warning file=dictionary/eps.yaml,line="),
  });
  expect(readFileSync(join(cwd, "summary.md"), "utf8")).toContain(
    "| meaning | calibration-changed | Housekeeping.current |",
  );
});
