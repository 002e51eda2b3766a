import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const ROOT = fileURLToPath(new URL("../../", import.meta.url));
export const MAIN = join(ROOT, "dist/bin/cli/main.js");

/** A folder with the given files, which is removed when the test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "decom test "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Runs the built command. `args` is a list, or a line that is split at spaces. */
export function decom(args, { cwd = scratch(), input = undefined, env = {} } = {}) {
  const list = typeof args === "string" ? args.split(" ") : args;
  const options = {
    cwd,
    input,
    maxBuffer: 2 ** 30,
    env: { ...process.env, ...env },
  };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...list], options);
  return { status, bytes: Uint8Array.from(stdout), stdout: stdout.toString(), stderr: stderr.toString() };
}

export function jsonLines(text) {
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
