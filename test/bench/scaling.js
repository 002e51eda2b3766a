// Times commands on an input and on ten times as much. Start-up is measured on an empty input and taken off.

import { Buffer } from "node:buffer";
import { log } from "node:console";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { folder, seconds } from "./command.js";

function made(...args) {
  seconds(...args, "--out", "made");
  return readFileSync(join(folder, "made"));
}

const repeated = (bytes, times) => Buffer.concat(Array(times).fill(bytes));
const cpr = made("simulate", "-d", "earthcare-cpr", "--count", "2000");
writeFileSync(join(folder, "cpr"), cpr);
const lines = made("decode", "cpr", "-d", "earthcare-cpr", "--raw");
const frames = made("simulate", "-d", "aqua", "--link", "x-band", "--count", "5000");
const noise = createHash("shake256", { outputLength: 2 ** 21 }).digest();
const damaged = cpr.map((byte, i) => (i % 5003 === 0 ? byte ^ 0xff : byte));
const inspect = ["inspect", "in", "-d", "earthcare-cpr"];

log("| Input | MB | Seconds | For ten times as much | Ratio |\n| --- | --- | --- | --- | --- |");
for (const [label, bytes, args] of [
  ["CPR packets to JSON Lines", repeated(cpr, 4), ["decode", "in", "-d", "earthcare-cpr", "--out", "out"]],
  ["JSON Lines to packets", lines, ["encode", "in", "-d", "earthcare-cpr", "--raw", "--out", "out"]],
  ["Damaged packets", repeated(damaged, 4), inspect],
  ["Random bytes", repeated(noise, 2), inspect],
  ["Zeros", Buffer.alloc(2 ** 23), inspect],
  ["Frames to packets", repeated(frames, 10), ["frames", "in", "-d", "aqua", "--link", "x-band", "--out", "out"]],
]) {
  const [startUp, once, tenfold] = [0, 1, 10].map((times) => {
    writeFileSync(join(folder, "in"), repeated(bytes, times));
    return seconds(...args);
  });
  const [small, large] = [once - startUp, tenfold - startUp];
  log(
    `| ${label} | ${(bytes.length / 1e6).toFixed(0)} | ${small.toFixed(2)} | ${large.toFixed(2)} | ${(large / small).toFixed(1)} |`,
  );
}
