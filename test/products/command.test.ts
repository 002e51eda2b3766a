import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { decode } from "fast-png";
import { expect, test, vi } from "vitest";
import { Decoder } from "../../generated/epop/index.js";
import * as products from "../../products/index.js";
import { decom, MAIN, ROOT, scratch } from "../support/cli.js";
import { decodeAll } from "../support/streams.js";
import { make, supplied } from "./making.js";

const simulate = (args) => decom(`simulate --out - ${args}`, { cwd: "." }).bytes;
const INPUTS = { epop: simulate("-d epop"), bbr: simulate("-d earthcare-bbr") };

test.each([
  ["bbr-l0", 2],
  ["fai", 5],
  ["gap", 2],
  ["gap-rinex", 4],
  ["irm", 5],
  ["rri", 4],
  ["sei", 10],
])("%s makes its files from simulated packets without a problem", (name, count) => {
  const cwd = scratch();
  const input = gzipSync(name === "bbr-l0" ? INPUTS.bbr : INPUTS.epop);
  const { status, stdout } = decom(`product ${name} - --out o --strict`, { cwd, input });
  const listed = stdout.trim().split("\n").sort();
  expect([status, listed.length]).toEqual([0, count]);
  expect(
    readdirSync(join(cwd, "o"))
      .map((file) => join("o", file))
      .sort(),
  ).toEqual(listed);
});

test("the simulated F is upright in every FAI and SEI mode", async () => {
  const input = simulate("-d epop --packet FaiPacket,SeiImage --count 65");
  const pictures = [];
  for (const write of [products.writeFai, products.writeSei]) {
    const made = await make(write, [input]);
    pictures.push(...made.names.filter((name) => name.endsWith(".png")).map((name) => decode(made.bytes(name))));
  }
  expect(new Set(pictures.map(({ width, height, depth }) => [width, height, depth].join())).size).toBe(8);
  for (const { width, height, channels, depth, data } of pictures) {
    const isLit = (x, y) =>
      data[channels * (Math.floor((y * height) / 8) * width + Math.floor((x * width) / 8))] > 2 ** (depth - 1);
    const rows = [2.5, 3.5, 4.5, 5.5].map((y) => [2.5, 3.5, 4.5, 5.5].map((x) => (isLit(x, y) ? "#" : ".")).join(""));
    expect(rows).toEqual(["####", "#...", "###.", "#..."]);
  }
});

test.each([
  ["FaiImage", 11],
  ["RriSync", 5],
  ["RriCustom", 3],
])("the scenario obeys --packet %s and --count", (kind, count) => {
  expect(decodeAll(Decoder, simulate(`-d epop --packet ${kind} --count ${count}`)).kinds).toEqual({ [kind]: count });
});

test("only the seed changes a scenario's bytes", () => {
  expect([1, 2].map((seed) => Buffer.compare(simulate(`-d epop --seed ${seed}`), INPUTS.epop) === 0)).toEqual([
    true,
    false,
  ]);
});

test("the manual's example files suit the simulated packets", async () => {
  const [settings, ephemeris] = ["rri.yaml", "ephemeris.csv"].map((name) => join(ROOT, "docs/examples", name));
  const made = await make(products.writeRri, [INPUTS.epop], { settings, ephemeris });
  expect([made.codes, made.notes]).toEqual([[], "Streams named (counts) are uncalibrated."]);
});

test("one file in the way stops all of them, unless --overwrite is given", () => {
  const cwd = scratch({ "in.bin": INPUTS.epop });
  const [first, second] = decom("product gap in.bin -o o", { cwd })
    .stdout.split("\n")
    .map((file) => join(cwd, file));
  rmSync(first);
  writeFileSync(second, "mine");
  expect(decom("product gap in.bin -o o", { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--overwrite"),
  });
  expect([readdirSync(join(cwd, "o")).length, readFileSync(second, "utf8")]).toEqual([1, "mine"]);
  expect(decom("product gap in.bin -o o --overwrite", { cwd }).status).toBe(0);
  expect(readFileSync(second)[0]).toBe(0xaa);
});

test("an interrupt leaves nothing behind", async () => {
  const out = join(scratch(), "o");
  const child = spawn(process.execPath, [MAIN, "product", "fai", "-", "-o", out]);
  child.stdin.on("error", () => undefined).write(INPUTS.epop);
  await vi.waitUntil(() => existsSync(out) && readdirSync(out).length > 0, 60_000);
  child.kill("SIGINT");
  expect([(await once(child, "exit"))[0], readdirSync(out)]).toEqual([130, []]);
});

test.each([
  ["sei cut.bin -o o", 0, "with 1 problem: 1 truncated"],
  ["sei cut.bin -o o --strict", 1, "cut.bin, byte"],
  ["bbr-l0 cut.bin -o o", 1, "nothing was written"],
  ["mgf cut.bin -o o", 2, "Allowed choices"],
  ["sei cut.bin -o o --calibration c.yaml", 2, "sei has no use for --calibration"],
  ["irm cut.bin -o o --calibration c.yaml", 2, "cannot read c.yaml"],
  ["rri cut.bin -o cut.bin", 2, "cannot write to cut.bin"],
])("decom product %s", (args, status, message) => {
  const cwd = scratch({ "cut.bin": INPUTS.epop.subarray(0, -5) });
  expect(decom(`product ${args}`, { cwd })).toMatchObject({ status, stderr: expect.stringContaining(message) });
});

test.each([
  ["writeIrm", "calibration", "vsa: [1, 2]\nskin: [1]", "given:2: skin is not a known key; use skinCurrent, vsa"],
  ["writeIrm", "calibration", "vsa: [1, 2 V]", 'given:1: vsa.1 should be a number, not "2 V"'],
  ["writeIrm", "calibration", "", "given:1: the file should be a mapping"],
  ["writeRri", "settings", "millivoltsPerCount: 1", "needs `samples: signed`"],
  ["writeRri", "settings", "gain:\n  1: Low\n  0x1: High", "given:3: gain.0x1 repeats the code 1"],
  ["writeBbrL0", "settings", "fileClass: ../x", "should be four capitals or digits"],
  ["writeFai", "calibration", "FAI_SI:\n  ramp: { dark: none.npy }", "given:2: FAI_SI.ramp.dark names none.npy"],
  ["writeFai", "ephemeris", "time,x_km\n2025-01-01T00:00:00Z,1", "given:1: the column y_km is missing"],
  ["writeFai", "ephemeris", "time,yaw_deg\n2025-01-01T00:00:00Z,1,5", "given:2: the row does not have 2 cells"],
  ["writeFai", "ephemeris", "time;yaw_deg\n2025-01-01T00:00:00Z;1,5", 'a decimal point, or empty, not "1,5"'],
  ["writeFai", "ephemeris", "time,mlt_hr\n01/02/2025 00:00:00,1", "given:2: time should be ISO 8601"],
  [
    "writeFai",
    "ephemeris",
    "time,mlt_hr\n2025-01-01 00:00:01,1\n2025-01-01 00:00:01,2",
    "given:3: time should be later",
  ],
])("%s refuses the %s %j", async (write, option, text, message) => {
  await expect(make(products[write], [], { [option]: supplied(text) })).rejects.toThrow(message);
});
