// What becomes of files when a run goes wrong.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join as joinPath } from "node:path";
import { expect, test } from "vitest";
import { join } from "../../support/bits.js";
import { decom, MAIN, scratch } from "../../support/cli.js";
import { DEMO, demoPacket } from "../../support/demo.js";
import { simulated } from "../../support/simulated.js";

const cpr = join(...simulated("earthcare-cpr", 50));

/** Runs the command where no file can grow beyond 4 KiB, which is how a full disk looks to it. */
function withFullDisk(args, cwd) {
  return spawnSync("bash", ["-c", 'ulimit -f 4; exec "$@"', "bash", process.execPath, MAIN, ...args.split(" ")], {
    cwd,
    encoding: "utf8",
  });
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
}

test.each([
  "decode in.bin -d earthcare-cpr --out old",
  "decode in.bin -d earthcare-cpr --format csv --out old",
  "simulate -d earthcare-cpr --out old",
])("on a full disk, %s keeps the old file and leaves no other", (args) => {
  const cwd = scratch({ "in.bin": cpr, old: "before" });
  expect(withFullDisk(args, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot write old") });
  expect([readdirSync(cwd), readFileSync(joinPath(cwd, "old"), "utf8")]).toEqual([["in.bin", "old"], "before"]);
});

test.each(["generate", "docs"])("on a full disk, %s leaves only whole files", (command) => {
  const [cwd, whole] = [scratch(), scratch()];
  decom(`${command} earthcare-cpr --out out`, { cwd: whole });
  expect(withFullDisk(`${command} earthcare-cpr --out out`, cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("cannot write out"),
  });
  for (const { path, name } of filesIn(cwd)) {
    expect(readFileSync(joinPath(path, name))).toEqual(readFileSync(joinPath(path.replace(cwd, whole), name)));
  }
});

test.each([
  ["SIGINT", []],
  ["SIGTERM", []],
  ["SIGHUP", []],
  ["SIGKILL", [expect.stringMatching(/\.tmp$/)]],
])("after %s, no half-written file has its final name", async (signal, left) => {
  const cwd = scratch();
  const child = spawn(process.execPath, [MAIN, "decode", "-", "-d", "earthcare-cpr", "--out", "out.jsonl"], { cwd });
  child.stdin.on("error", () => undefined).write(cpr);
  await expect
    .poll(() => filesIn(cwd).some(({ name }) => readFileSync(joinPath(cwd, name)).length > 0), { timeout: 120_000 })
    .toBe(true);
  child.kill(signal);
  await once(child, "close");
  expect(readdirSync(cwd)).toEqual(left);
});

test("runs that fill one cache at the same time all succeed, and it is private", async () => {
  const cwd = scratch({ "my demo.yaml": DEMO, "a pass.bin": demoPacket(0) });
  const env = { ...process.env, DECOM_CACHE_DIR: joinPath(cwd, "cache") };
  const outputs = await Promise.all(
    Array.from({ length: 3 }, async () => {
      const child = spawn(process.execPath, [MAIN, "decode", "a pass.bin", "-d", "my demo.yaml", "--fields", "volts"], {
        cwd,
        env,
      });
      return (await child.stdout.toArray()).join("");
    }),
  );
  expect(outputs).toEqual(Array(3).fill('{"kind":"Housekeeping","volts":3.3}\n'));
  expect(statSync(joinPath(cwd, "cache")).mode & 0o777).toBe(0o700);
  expect(readdirSync(joinPath(cwd, "cache"))).toHaveLength(1);
});

test("a dictionary cannot control the terminal through a message", () => {
  const cwd = scratch({ "bad\x1b[2J.yaml": 'decom: 1\nname: t\n"\\e]0;x\\a\\u009b\\u202e": 1' });
  const { stdout, stderr } = decom(["check", "bad\x1b[2J.yaml"], { cwd });
  expect(stdout).toContain("unknown-key");
  expect((stdout + stderr).replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});
