import { execFileSync, spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeFileSync, writeSync } from "node:fs";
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

let server;

function startServer() {
  const folder = mkdtempSync(join(process.env.DECOM_CACHE_DIR, "server-"));
  const at = (name) => join(folder, name);
  execFileSync("mkfifo", [at("requests"), at("answers")]);
  spawn(process.execPath, [join(ROOT, "test/support/command-server.js"), folder], { stdio: "ignore" }).unref();
  return { at, requests: openSync(at("requests"), "w"), answers: openSync(at("answers"), "r") };
}

/** Has the one process of command-server.js run the command. */
function serve(args, cwd, input = "") {
  const { at, requests, answers } = (server ??= startServer());
  writeFileSync(at("call.json"), JSON.stringify({ args, cwd }));
  writeFileSync(at("stdin"), input);
  writeSync(requests, Uint8Array.of(1));
  const status = new Uint8Array(1);
  if (readSync(answers, status) === 0) {
    server = undefined;
    throw new Error(`decom ${args.join(" ")} ended its process:\n${readFileSync(at("stderr"))}`);
  }
  return { status: status[0], stdout: readFileSync(at("stdout")), stderr: readFileSync(at("stderr")) };
}

/** Runs the built command. `args` is a list, or a line that is split at spaces. With `env`, it gets a process of its own. */
export function decom(args, { cwd = scratch(), input = undefined, env = undefined } = {}) {
  const list = typeof args === "string" ? args.split(" ") : args;
  const options = { cwd, input, maxBuffer: 2 ** 30, env: { ...process.env, ...env } };
  const { status, stdout, stderr } = env
    ? spawnSync(process.execPath, [MAIN, ...list], options)
    : serve(list, cwd, input);
  return { status, bytes: Uint8Array.from(stdout), stdout: stdout.toString(), stderr: stderr.toString() };
}

export function jsonLines(text) {
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
