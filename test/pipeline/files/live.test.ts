// The ends of a live input: a signal, a reset, and datagrams that come too fast.

import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { spacePacket } from "../../support/bits.js";
import { jsonLines, MAIN, scratch } from "../../support/cli.js";
import { query } from "../../support/duckdb.js";
import { contents, hk } from "./scene.js";

function start(args, cwd) {
  const child = spawn(process.execPath, [MAIN, ...args.split(" ")], { cwd });
  onTestFinished(() => void child.kill("SIGKILL"));
  const run = { child, stderr: "", closed: once(child, "close").then(([status]) => status) };
  child.stderr.on("data", (data) => (run.stderr += data));
  return run;
}

async function connected(args, cwd) {
  const server = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const run = start(args.replace("TCP", `tcp://:${server.address().port}`), cwd);
  const [socket] = await once(server, "connection");
  socket.on("error", () => undefined);
  return { run, socket, send: (bytes) => new Promise((resolve) => socket.write(bytes, resolve)) };
}

const until = (check) => expect.poll(check, { timeout: 120_000 }).toBeTruthy();

/** Holds the command still while `action` runs, so that all which that sends waits for it at once. */
async function whileStopped({ child }, action) {
  child.kill("SIGSTOP");
  await until(() => /\) T /.test(readFileSync(`/proc/${child.pid}/stat`, "latin1")));
  await action();
  child.kill("SIGCONT");
}

const onLinux = test.runIf(process.platform === "linux");

test("SIGHUP closes the files whole, though it comes twice and nobody reads the summary", async () => {
  const cwd = scratch();
  const { run, send } = await connected("decode TCP -d ccsds --out live.parquet", cwd);
  await send(hk(1000));
  run.child.stderr.destroy();
  run.child.kill("SIGHUP");
  await new Promise((resolve) => setImmediate(resolve));
  run.child.kill("SIGHUP");
  expect(await run.closed).toBe(0);
  expect(await query(`select count(*) as n from '${cwd}/live.parquet'`)).toEqual([{ n: 1000n }]);
});

// script gives the command a terminal, and closes it by dying. The shell that outlives it notes the status.
onLinux("a terminal that closes ends the run as a success", async () => {
  const cwd = scratch({ out: "before" });
  const server = createServer((socket) => socket.write(hk(100))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const decode = `"$NODE" "$MAIN" decode tcp://:${server.address().port} -d ccsds --out out`;
  const line = `trap 'kill -HUP $!' HUP; ${decode} & wait $!; wait $!; echo $? > status`;
  const env = { ...process.env, SHELL: "/bin/sh", NODE: process.execPath, MAIN };
  const terminal = spawn("script", ["-qc", line, "/dev/null"], { cwd, env });
  onTestFinished(() => void terminal.kill("SIGKILL"));
  await until(() => Object.values(contents(cwd)).join("").includes("AnyPacket"));
  terminal.kill("SIGKILL");
  await until(() => existsSync(`${cwd}/status`) && contents(cwd).status);
  expect([contents(cwd).status, jsonLines(contents(cwd).out).length]).toEqual(["0\n", 100]);
});

test.each([1, 2])("a reset gives status 2, and what came goes beside the old file, with %i jobs", async (jobs) => {
  const cwd = scratch({ old: "before" });
  const { run, socket, send } = await connected(`decode TCP -d ccsds --out old --jobs ${jobs}`, cwd);
  await send(hk(1000));
  await until(() => Object.values(contents(cwd)).join("").includes("AnyPacket"));
  socket.resetAndDestroy();
  expect([await run.closed, run.stderr]).toEqual([2, expect.stringContaining("the connection was reset")]);
  expect([contents(cwd).old, jsonLines(contents(cwd)["old.partial"]).length]).toEqual(["before", 1000]);
});

onLinux.each([
  ["with the last bytes", 2],
  ["after the sender's end", 0],
])("a reset that comes %s gives status %i", async (_, status) => {
  const cwd = scratch();
  const { run, socket, send } = await connected("decode TCP -d ccsds --out out", cwd);
  await send(hk(100));
  await until(() => Object.values(contents(cwd)).join("").includes("AnyPacket"));
  await whileStopped(run, async () => {
    await send(hk(200).subarray(1200));
    if (status === 0) await new Promise((resolve) => socket.end(resolve));
    await once(socket.resetAndDestroy(), "close");
  });
  expect([await run.closed, jsonLines(contents(cwd).out).length], run.stderr).toEqual([status, 200]);
});

onLinux.each([
  [100, 0],
  [30_000, 2],
])("each of %i datagrams is decoded or counted as dropped", async (count, status) => {
  const cwd = scratch();
  const run = start("decode udp://:0 -d ccsds --fields apid --out out", cwd);
  await until(() => run.stderr.includes("Listening"));
  const sender = createSocket("udp4");
  onTestFinished(() => void sender.close());
  const port = Number(/1:(\d+)/.exec(run.stderr)[1]);
  await whileStopped(run, async () => {
    for (let i = 0; i < count; i++) {
      const packet = spacePacket({ apid: 5, count: i % 16384 }, Array(500).fill(0xff));
      await new Promise((resolve) => sender.send(packet, port, "127.0.0.1", resolve));
    }
    run.child.kill("SIGINT");
  });
  expect(await run.closed, run.stderr).toBe(status);
  const dropped = Number(/dropped (\d+) datagrams/.exec(run.stderr)?.[1] ?? 0);
  expect(jsonLines(contents(cwd).out).length + dropped).toBe(count);
});
