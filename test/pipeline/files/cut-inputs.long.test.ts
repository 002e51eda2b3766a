// An input that is cut short gives all that it holds, in whole files, and status 2.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { join as path } from "node:path";
import { tableFromIPC } from "@uwdata/flechette";
import { expect, test } from "vitest";
import { jsonLines, MAIN, scratch } from "../../support/cli.js";
import { query } from "../../support/duckdb.js";
import { dataOf } from "../report/reading.js";
import { contents, cutGzip, HK, hk, range, shell } from "./scene.js";

const COUNT = 50_000;
const cut = cutGzip(hk(COUNT + 1).subarray(0, -5));

const READERS = {
  jsonl: (file) => jsonLines(readFileSync(file, "utf8")).map(({ v }) => v),
  csv: async (file) => (await query(`select v from '${file}'`)).map(({ v }) => Number(v)),
  parquet: async (file) => (await query(`select v from '${file}'`)).map(({ v }) => v),
  arrow: (file) => [...tableFromIPC(readFileSync(file)).getChild("v")],
};

test.each(Object.keys(READERS))("a cut gzip file gives whole %s, alike with any --jobs", async (format) => {
  const cwd = scratch({ "hk.yaml": HK, "cut.gz": cut });
  const runs = [`cut.gz --jobs 1 -o 1.${format}`, `cut.gz --jobs 3 -o 3.${format}`, `- -o in.${format} < cut.gz`].map(
    (args) => shell(`decom decode -d hk.yaml --fields v ${args}`, cwd),
  );
  for (const { status, stderr } of runs)
    expect([status, stderr]).toEqual([2, expect.stringMatching(/Decoded 50000 packets[^]*cut short after/)]);
  expect(await READERS[format](path(cwd, `1.${format}`))).toEqual(range(COUNT));
  const files = contents(cwd);
  expect(["3", "in"].map((name) => files[`${name}.${format}`] === files[`1.${format}`])).toEqual([true, true]);
});

test("an output that exists stays, and what was read goes beside it, where no pattern for the format finds it", () => {
  const cwd = scratch({ "hk.yaml": HK, "cut.gz": cutGzip(hk(3)), "d/Hk.jsonl": "before" });
  const { status, stderr } = shell("decom decode cut.gz -d hk.yaml --out d/", cwd);
  expect([status, stderr]).toEqual([2, expect.stringContaining("what this run has is in d/Hk.jsonl.partial.")]);
  expect([contents(cwd)["d/Hk.jsonl"], READERS.jsonl(path(cwd, "d/Hk.jsonl.partial"))]).toEqual(["before", [0, 1, 2]]);
});

test("the inputs after a cut one are read too, and shards join up to the same", () => {
  const cwd = scratch({ "hk.yaml": HK, "cut.gz": cutGzip(hk(300)), "b.bin": hk(2) });
  const [whole, ...shards] = ["", "--shard 0/2", "--shard 1/2"].map((args) =>
    shell(`decom decode cut.gz b.bin -d hk.yaml ${args}`, cwd),
  );
  expect([whole.status, jsonLines(whole.stdout).map(({ v }) => v)]).toEqual([2, [...range(300), 0, 1]]);
  expect([shards[1].status, shards[0].stdout + shards[1].stdout]).toEqual([2, whole.stdout]);
});

test.each([
  ["vanishes", (file) => rmSync(file), "cannot read b.bin: no such file", 3],
  ["shrinks", (file) => truncateSync(file, 12), "b.bin: it shrank from 24 to 12 bytes", 4],
])("a second input that %s during the run costs nothing of the first", async (_, harm, message, count) => {
  const cwd = scratch({ "b.bin": hk(2) });
  const child = spawn(process.execPath, [MAIN, "decode", "-", "b.bin", "-d", "ccsds", "--out", "out"], { cwd });
  await expect.poll(() => readdirSync(cwd).length, { timeout: 120_000 }).toBe(2);
  harm(path(cwd, "b.bin"));
  child.stdin.end(hk(3));
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, "close")]);
  expect([status, stderr.join(""), jsonLines(contents(cwd).out).length]).toEqual([
    2,
    expect.stringContaining(message),
    count,
  ]);
});

test("a read that fails costs nothing that came before it", () => {
  const failThird = `const fs = require("node:fs");
    let [read, calls] = [fs.read, 0];
    fs.read = (...args) => (++calls === 3 ? args.at(-1)(Object.assign(new Error(), { code: "EIO" })) : read(...args));
    require("node:module").syncBuiltinESMExports();`;
  const cwd = scratch({ "in.bin": hk(COUNT), "fail.cjs": failThird });
  const run = shell("decom decode in.bin -d ccsds --jobs 2 --fields apid", cwd, { NODE_OPTIONS: "-r ./fail.cjs" });
  const read = Number(/from (\d+) bytes/.exec(run.stderr)[1]);
  expect([run.status, read > 0, jsonLines(run.stdout).length]).toEqual([2, true, Math.floor(read / 12)]);
  expect(run.stderr).toContain("cannot read all of in.bin: the device reports an error");
});

test("a folder on standard input is not an empty input", () => {
  expect(shell("decom decode - -d ccsds < .", scratch())).toMatchObject({ status: 2, stdout: "" });
});

test("inspect reports what it read, and its page says that it is not all", () => {
  const cwd = scratch({ "cut.gz": cutGzip(hk(30)) });
  const { status, stdout } = shell("decom inspect cut.gz --json --html page", cwd);
  expect([status, JSON.parse(stdout).kinds]).toEqual([2, { AnyPacket: 30 }]);
  const page = contents(cwd).page;
  expect(page + JSON.stringify(dataOf(page))).toContain("Could not read all of cut.gz");
});

test("diff compares what it read of a sample", () => {
  const cwd = scratch({ "a.yaml": HK, "b.yaml": HK.replace("u32", "u32, bias: 1"), "cut.gz": cutGzip(hk(30)) });
  const { status, stdout } = shell("decom diff a.yaml b.yaml --sample cut.gz --json", cwd);
  expect([status, JSON.parse(stdout).at(-1).sample.packets]).toEqual([2, 30]);
});

test("encode gives the packets of the lines that are whole", () => {
  const lines = range(3).map((v) => JSON.stringify({ kind: "Hk", sequenceCount: v, v }));
  const cwd = scratch({ "hk.yaml": HK, "cut.gz": cutGzip(Buffer.from(lines.join("\n").slice(0, -2))) });
  expect(shell("decom encode cut.gz -d hk.yaml --out out", cwd).status).toBe(2);
  expect(contents(cwd).out).toBe(hk(2).toString("latin1"));
});

test.each([
  ["frames IN -d aqua --link x-band --out OUT/packets", "-d aqua --link x-band"],
  ["decode IN -d aqua --link x-band --format parquet --out OUT/", "-d aqua --link x-band"],
  ["decode IN -d aqua --groups --out OUT/groups", "-d aqua"],
  ["product sei IN --out OUT", "-d epop --packet SeiImage --count 10"],
])("%s makes of cut gzip what it makes of the bytes inside", (command, simulated) => {
  const bytes = Buffer.from(shell(`decom simulate ${simulated} --out - | base64`, ".").stdout, "base64");
  const part = bytes.subarray(0, Math.floor(bytes.length * 0.7));
  const cwd = scratch({ plain: part, cut: cutGzip(part) });
  const statuses = ["plain", "cut"].map(
    (name) => shell(`decom ${command.replace("IN", name).replace("OUT", `of-${name}`)}`, cwd).status,
  );
  expect([statuses, contents(path(cwd, "of-cut"))]).toEqual([[0, 2], contents(path(cwd, "of-plain"))]);
  expect(Object.values(contents(path(cwd, "of-cut"))).join("").length).toBeGreaterThan(1000);
});
