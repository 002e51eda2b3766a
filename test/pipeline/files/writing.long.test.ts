// Writes that fail, readers that stop, and runs that fail where an output exists.

import { expect, test } from "vitest";
import { join } from "../../support/bits.js";
import { jsonLines, scratch } from "../../support/cli.js";
import { contents, HK, hk, shell } from "./scene.js";

const NEARLY_FULL = "x".repeat(2 ** 20 - 1);

test.each([
  "decode in.bin -d ccsds",
  "decode in.bin -d ccsds --format parquet",
  "decode in.bin -d ccsds --groups",
  "decode in.bin -d ccsds --out /dev/stdout",
  "decode in.bin -d aqua --out /dev/null --rejects -",
  "encode in.jsonl -d ccsds --out -",
  "inspect in.bin",
  "inspect in.bin --html -",
  "frames in.bin -d aqua --link x-band --out /dev/null --json",
  "simulate -d ccsds --count 1 --out -",
  "export ccsds --out -",
  "export ccsds --out /dev/null --json",
  "import hk.csv --apid 5 --name hk --out -",
  "import hk.csv --apid 5 --name hk --out /dev/null --json",
  "check ccsds --json",
  "diff ccsds ccsds --json",
  "--version",
])("%s fails if its last write to standard output is cut", (args) => {
  const cwd = scratch({
    "in.bin": hk(3),
    "in.jsonl": '{"kind":"AnyPacket","apid":5,"data":"01"}',
    "hk.csv": "name,type,bits\nv,uint,32\n",
    full: NEARLY_FULL,
  });
  const { status, stderr } = shell(`ulimit -f 1024; decom ${args} >> full`, cwd);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/cannot write (standard output|\/dev\/stdout): /)]);
});

test("a product fails if the list of its files is cut", () => {
  const script = "decom simulate -d epop --out - | decom product gap - --out o > /dev/full";
  expect(shell(script, scratch())).toMatchObject({ status: 2, stderr: expect.stringContaining("the disk is full") });
});

test("a summary that cannot be written fails the run, which still keeps its packets", () => {
  const cwd = scratch({ "in.bin": hk(3), full: NEARLY_FULL, old: "before" });
  expect(shell("ulimit -f 1024; decom decode in.bin -d ccsds --out old 2>> full", cwd).status).toBe(2);
  expect([contents(cwd).old, jsonLines(contents(cwd)["old.partial"]).length]).toEqual(["before", 3]);
});

test.each([">> log", "--out /dev/stdout >> log", "--out /dev/fd/3 3>> log", "--out link >> log"])(
  "%s adds to the file",
  (args) => {
    const cwd = scratch({ "in.bin": hk(1), log: "before\n" });
    expect(shell(`ln -s /dev/stdout link; decom decode in.bin -d ccsds --fields apid ${args}`, cwd).status).toBe(0);
    expect(contents(cwd).log).toBe('before\n{"kind":"AnyPacket","apid":5}\n');
  },
);

test("an output that is a descriptor is written where that stands", () => {
  const cwd = scratch({ "in.bin": hk(1) });
  shell("{ echo a; decom decode in.bin -d ccsds --fields apid --out /dev/stdout; echo b; } > log", cwd);
  expect(contents(cwd).log).toBe('a\n{"kind":"AnyPacket","apid":5}\nb\n');
});

const strangers = Buffer.concat(Array(4).fill(hk(16384)));
const mixed = () => scratch({ "hk.yaml": HK, "in.bin": join(hk(10), Buffer.alloc(2 ** 19, 0xff), strangers) });

test.each([
  ["--out d.jsonl --rejects - | head -c 16", "d.jsonl"],
  ["--out d/ --rejects - | head -c 16", "d/Hk.jsonl"],
  ["--out d.jsonl --rejects >(head -c 16)", "d.jsonl"],
])("a reader that stops early costs no other output: %s", (args, file) => {
  const cwd = mixed();
  expect(shell(`decom decode in.bin -d hk.yaml --fields v ${args} > /dev/null`, cwd).status).toBe(0);
  expect(jsonLines(contents(cwd)[file])).toHaveLength(10 + 4 * 16384);
});

test("the rejects are whole if the reader of the packets stops early", () => {
  const cwd = scratch({ "hk.yaml": HK, "in.bin": join(strangers, Buffer.alloc(100, 0xff)) });
  expect(shell("decom decode in.bin -d hk.yaml --jobs 2 --rejects r | head -c 16", cwd).status).toBe(0);
  expect(contents(cwd).r).toBe("\xff".repeat(100));
});

test("the reader of the only output ends a run that has no end", () => {
  const script = "decom simulate -d ccsds --count 1000000000000 --out - | head -c 16 | wc -c";
  expect(shell(script, scratch())).toMatchObject({ status: 0, stdout: expect.stringContaining("16"), stderr: "" });
});

test("an output that fails costs no other, which goes beside the old one", () => {
  const cwd = scratch({ "hk.yaml": HK, "in.bin": join(Buffer.alloc(100, 0xff), hk(10)), old: "before" });
  const { status, stderr } = shell("decom decode in.bin -d hk.yaml --out old --rejects /dev/full", cwd);
  expect([status, contents(cwd).old, jsonLines(contents(cwd)["old.partial"]).length]).toEqual([2, "before", 10]);
  expect(stderr).toContain("cannot write /dev/full: the disk is full");
});

test.each(["old", "old --format csv", "old --format parquet --packet ModisDay", "old --groups"])(
  "a wrong dictionary leaves --out %s as it was",
  (args) => {
    const cwd = scratch({ "in.bin": hk(100), old: "before" });
    const before = contents(cwd);
    const { status, stderr } = shell(`decom decode in.bin -d aqua --out ${args}`, cwd);
    expect([status, contents(cwd), stderr]).toEqual([1, before, expect.stringContaining("old is left as it was.")]);
  },
);

test("under --strict, what a damaged input gives goes beside each output, and replaces nothing there either", () => {
  const old = { out: "1", "out.partial": "2", rejects: "3" };
  const cwd = scratch({ "hk.yaml": HK, "in.bin": hk(3).subarray(0, -7), ...old });
  const { status, stderr } = shell("decom decode in.bin -d hk.yaml --fields v -o out --rejects rejects --strict", cwd);
  expect([status, contents(cwd)]).toMatchObject([
    1,
    {
      ...old,
      "out.partial-2": '{"kind":"Hk","v":0}\n{"kind":"Hk","v":1}\n',
      "rejects.partial": hk(3).toString("latin1", 24, 29),
    },
  ]);
  expect(stderr).toContain("out is left as it was, and what this run has is in out.partial-2.");
});

test("frames --strict keeps the old file too", () => {
  const cwd = scratch({ old: "before" });
  shell("decom simulate -d aqua --link x-band --out f; decom frames f -d aqua --link x-band -o all; echo x >> f", cwd);
  expect(shell("decom frames f -d aqua --link x-band --strict --out old", cwd).status).toBe(1);
  expect(contents(cwd)).toMatchObject({ old: "before", "old.partial": contents(cwd).all });
});

test("product --strict --overwrite keeps the old files too", () => {
  const cwd = scratch();
  const names = shell("decom simulate -d epop -o in; decom product gap in -o o", cwd).stdout.trim().split("\n");
  const made = contents(cwd);
  const script =
    "for f in o/*; do echo before > $f; done; echo x >> in; decom product gap in -o o --overwrite --strict";
  expect(shell(script, cwd)).toMatchObject({ status: 1, stdout: names.map((name) => `${name}.partial\n`).join("") });
  const now = contents(cwd);
  expect(names.map((name) => [now[name], now[`${name}.partial`]])).toEqual(
    names.map((name) => ["before\n", made[name]]),
  );
});

test.each(["generate", "docs"])("%s changes no file unless it can write them all", (command) => {
  const wide = Array.from({ length: 400 }, (_, i) => `{ name: field${i}, type: u32 }`).join();
  const cwd = scratch({ "a.yaml": HK, "b.yaml": HK.replace("{ name: v, type: u32 }", wide) });
  shell(`decom ${command} a.yaml --out out`, cwd);
  const before = contents(cwd);
  expect([shell(`ulimit -f 24; decom ${command} b.yaml --out out`, cwd).status, contents(cwd)]).toEqual([2, before]);
});

test("a file that fails as it is closed keeps every output from its name", () => {
  const failSecond = `const fs = require("node:fs");
    let calls = 0;
    fs.fsyncSync = () => { if (++calls === 2) throw Object.assign(new Error(), { code: "EDQUOT" }); };
    require("node:module").syncBuiltinESMExports();`;
  const cwd = scratch({ "in.bin": hk(3), out: "1", rejects: "2", "fail.cjs": failSecond });
  const before = contents(cwd);
  const run = shell("decom decode in.bin -d ccsds -o out --rejects rejects", cwd, { NODE_OPTIONS: "-r ./fail.cjs" });
  expect([run.status, run.stderr, contents(cwd)]).toEqual([2, expect.stringContaining("quota"), before]);
});
