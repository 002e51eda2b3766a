// A dictionary and its packets, and ways to run the command as a shell does.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join as path } from "node:path";
import { constants, gzipSync } from "node:zlib";
import { Bits, join, spacePacket } from "../../support/bits.js";
import { MAIN } from "../../support/cli.js";
import { HEAD } from "../../support/dictionaries.js";

export const HK = `${HEAD}packets:
  Hk:
    extends: SpacePacket
    when: { apid: 5 }
    fields: [{ name: v, type: u32 }, { name: crc, type: u16, checksum: crc16-ccitt }]
`;

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Packets of 12 bytes, whose `v` counts from 0. */
export function hk(count) {
  return Buffer.concat(
    range(count).map((v) => spacePacket({ apid: 5, count: v % 16384, crc: true }, new Bits().put(32, v).bytes())),
  );
}

/** Gzip that holds just `bytes`, and stops there without ending its member. */
export function cutGzip(bytes) {
  return gzipSync(join(bytes), { finishFlush: constants.Z_SYNC_FLUSH });
}

/** Runs a script in which `decom` is the built command. Its status is that of the last command of a pipe to fail. */
export function shell(script, cwd, env = {}) {
  return spawnSync("bash", ["-c", `set -o pipefail; decom() { "$NODE" "$MAIN" "$@"; }; ${script}`], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 30,
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, NODE: process.execPath, MAIN, ...env },
  });
}

/** The contents of every file under a folder. Links are not followed. */
export function contents(folder, prefix = "") {
  const parts = readdirSync(folder, { withFileTypes: true }).map((entry) =>
    entry.isDirectory()
      ? contents(path(folder, entry.name), `${prefix}${entry.name}/`)
      : entry.isFile() && { [prefix + entry.name]: readFileSync(path(folder, entry.name), "latin1") },
  );
  return Object.assign({}, ...parts);
}

/** For `node --require`: makes the folder `nocase` ignore case, as the disks of macOS and Windows do. */
export const NO_CASE = `
const fs = require("node:fs");
const fold = (path) => (typeof path === "string" ? path.replace(/nocase\\/.*/, (rest) => rest.toLowerCase()) : path);
for (const name of ["open", "openSync", "statSync", "lstatSync", "existsSync", "rmSync", "renameSync"]) {
  const real = fs[name];
  fs[name] = (path, other, ...rest) => real(fold(path), name === "renameSync" ? fold(other) : other, ...rest);
}
require("node:module").syncBuiltinESMExports();
`;
