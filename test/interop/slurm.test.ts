// The job array of docs/how-to/reprocess-on-slurm.md, on a Slurm of one node that listens only on loopback and lives as long as the test.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { expect, onTestFinished, test } from "vitest";
import { decom, MAIN, ROOT } from "../support/cli.js";
import { MODIS, readReference } from "./reference-data.js";

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts the two daemons, and gives a function that runs a client command. */
async function startSlurm(folder) {
  const [controller, node] = await freePorts(2);
  const { username } = userInfo();
  const settings = `ClusterName=decom
    SlurmctldHost=localhost(127.0.0.1)
    SlurmctldPort=${controller}
    SlurmdPort=${node}
    SlurmUser=${username}
    SlurmdUser=${username}
    AuthType=auth/none
    CredType=cred/none
    ProctrackType=proctrack/linuxproc
    TaskPlugin=task/none
    MpiDefault=none
    SelectType=select/cons_tres
    SelectTypeParameters=CR_CPU
    SchedulerParameters=batch_sched_delay=0
    SlurmdParameters=config_overrides
    CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
    ReturnToService=2
    MailProg=/bin/true
    StateSaveLocation=${folder}/state
    SlurmdSpoolDir=${folder}/spool
    SlurmctldPidFile=${folder}/slurmctld.pid
    SlurmdPidFile=${folder}/slurmd.pid
    NodeName=localhost NodeAddr=127.0.0.1 CPUs=8
    PartitionName=all Nodes=localhost Default=YES State=UP`;
  for (const name of ["state", "spool", "bin"]) mkdirSync(join(folder, name));
  writeFileSync(join(folder, "slurm.conf"), `${settings.replace(/^ +/gm, "")}\n`);
  writeFileSync(join(folder, "bin/decom"), '#!/bin/sh\nexec "$DECOM_NODE" "$DECOM_MAIN" "$@"\n', { mode: 0o755 });
  const env = {
    PATH: `${folder}/bin:${process.env.PATH}:/usr/sbin`,
    SLURM_CONF: join(folder, "slurm.conf"),
    DECOM_NODE: process.execPath,
    DECOM_MAIN: MAIN,
  };
  let log = "";
  for (const [daemon, ...args] of [["slurmctld"], ["slurmd", "-N", "localhost"]]) {
    const child = spawn(daemon, ["-D", ...args], { env, stdio: ["ignore", "ignore", "pipe"] });
    child.stderr.on("data", (data) => (log += data));
    await once(child, "spawn");
    const exited = once(child, "exit");
    onTestFinished(async () => {
      child.kill();
      await exited;
    });
  }
  const run = (command, args, more = {}) =>
    execFileSync(command, args, {
      cwd: folder,
      env: { ...env, ...more },
      encoding: "utf8",
      stdio: "pipe",
      timeout: 200_000,
    });
  await expect
    .poll(() => (run("sinfo", ["-h", "-o", "%t"]).trim() === "idle" ? "idle" : log), { timeout: 60_000, interval: 500 })
    .toBe("idle");
  return { run, ports: [controller, node] };
}

test("the manual's job array writes one data set, which equals a single run", async () => {
  // Slurm's settings cannot hold the space that the usual scratch folder has.
  const folder = mkdtempSync(join(tmpdir(), "decom-slurm-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const { run, ports } = await startSlurm(folder);
  const listening = readFileSync("/proc/net/tcp", "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter((cells) => cells[3] === "0A");
  const addressesOf = (port) =>
    listening
      .map((cells) => cells[1].split(":"))
      .filter(([, hex]) => parseInt(hex, 16) === port)
      .map(([address]) => address);
  expect(ports.map(addressesOf)).toEqual([["0100007F"], ["0100007F"]]);

  const recording = readReference(MODIS);
  mkdirSync(join(folder, "archive"));
  const passes = [recording, recording.subarray(1000, 400_001), recording];
  passes.forEach((bytes, i) => writeFileSync(join(folder, `archive/${i}.pds`), bytes));
  const [, script] = /```sh\n(#!\/bin\/sh\n[^]*?)```/.exec(
    readFileSync(join(ROOT, "docs/how-to/reprocess-on-slurm.md"), "utf8"),
  );
  writeFileSync(join(folder, "reprocess.sh"), script);
  run("sbatch", ["--wait", "reprocess.sh"]);
  const parts = () => readdirSync(join(folder, "dataset")).filter((name) => name.startsWith("ModisDay"));
  expect(parts()).toEqual([0, 1, 2, 3].map((i) => `ModisDay.${i}-of-4.parquet`));
  rmSync(join(folder, "dataset", parts()[2]));
  run("sbatch", ["--wait", "--array=2", "reprocess.sh"], { SHARDS: "4" });

  decom("decode archive/0.pds archive/1.pds archive/2.pds -d aqua --format parquet --out whole/", { cwd: folder });
  const duckdb = await (await DuckDBInstance.create()).connect();
  const digest = async (files) =>
    (await duckdb.runAndReadAll(`select hash(t) from '${folder}/${files}' t`)).getColumns()[0].join();
  const kinds = readdirSync(join(folder, "whole")).map((name) => name.replace(".parquet", ""));
  expect(kinds).toContain("ModisDay");
  for (const kind of kinds)
    expect(await digest(`dataset/${kind}.*.parquet`), kind).toBe(await digest(`whole/${kind}.parquet`));
});
