import { mkdirSync, readdirSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { isSound, writeEntry } from "../../../pipeline/code/cache-entry.js";
import { jsonLines, scratch } from "../../support/cli.js";
import { contents, HK, hk, shell } from "./scene.js";

const FILES = new Map([
  ["index.js", "export const one = 1;\n"],
  ["packets/hk.js", "export const two = 2; // ²\n"],
]);

const HARMS = {
  emptied: (path) => truncateSync(path, 0),
  cut: (path) => truncateSync(path, 9),
  changed: (path) => writeFileSync(path, "X", { flag: "r+" }),
  missing: (path) => rmSync(path),
  "made a folder": (path) => (rmSync(path), mkdirSync(path)),
  "joined by another": (path) => writeFileSync(`${path}.json`, "{}"),
  "in a folder that became a file": (path) => {
    rmSync(join(path, ".."), { recursive: true });
    writeFileSync(join(path, ".."), "");
  },
};

test.each(Object.keys(HARMS))("an entry is found damaged, and mended, when any file of it is %s", (harm) => {
  const cache = scratch();
  const entry = join(cache, "key");
  writeEntry(entry, FILES);
  const whole = contents(cache);
  expect(whole).toMatchObject({ "key/index.js": FILES.get("index.js") });
  for (const name of Object.keys(whole)) {
    HARMS[harm](join(cache, name));
    expect(isSound(entry), name).toBe(false);
    writeEntry(entry, FILES);
    expect([isSound(entry), contents(cache), readdirSync(cache)], name).toEqual([true, whole, ["key"]]);
  }
});

test("runs that find an entry damaged at the same time all decode, and leave it whole", () => {
  const cwd = scratch({ "hk.yaml": HK, "in.bin": hk(1) });
  const decode = "decom decode in.bin -d hk.yaml --fields v";
  shell(decode, cwd, { DECOM_CACHE_DIR: "cache" });
  const whole = contents(cwd);
  const script = `: > cache/*/index.js; rm cache/*/columns.js; ${decode} & ${decode} --jobs 2 & wait`;
  const { stdout } = shell(script, cwd, { DECOM_CACHE_DIR: "cache" });
  expect([jsonLines(stdout), contents(cwd)]).toEqual([Array(2).fill({ kind: "Hk", v: 0 }), whole]);
});
