// Generated code for a YAML dictionary, as JavaScript that Node can load.

import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Reporter } from "../../generator/diagnostics.js";
import { load, type ReadFile } from "../../generator/source/load.js";
import { readDictionaryFile } from "../../generator/source/read-file.js";
import { isSound, writeEntry } from "./cache-entry.js";
import { compileDictionary, requireModels } from "./dictionaries.js";
import type { Run } from "../run/run.js";
import { fileFailure } from "../run/failure.js";
import { version } from "./version.js";

const RUNTIME = new URL("../../runtime/index.js", import.meta.url).href;

/** The cache holds code that will be run, so a folder that others can write to is not used. */
function cacheFolder(): string | undefined {
  const { DECOM_CACHE_DIR: chosen, XDG_CACHE_HOME: shared } = process.env;
  try {
    const folder = chosen || join(shared || join(homedir(), ".cache"), "decom");
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const { uid, mode } = statSync(folder);
    const isPrivate = process.getuid === undefined || (uid === process.getuid() && (mode & 0o022) === 0);
    if (isPrivate && (mode & 0o200) !== 0) return folder;
  } catch {
    // Without a cache, the code is generated on each run.
  }
  return undefined;
}

let temporary: string | undefined;

/** Code that was loaded from it may load more at any time, so it lasts as long as the process. */
function temporaryFolder(): string {
  if (temporary !== undefined) return temporary;
  const folder = mkdtempSync(join(tmpdir(), "decom-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return (temporary = folder);
}

/** Covers the dictionary, its imports and the generator itself, which may differ between builds of one version. */
function cacheKey(path: string, read: ReadFile): string {
  const hash = createHash("sha256").update(JSON.stringify([version(), RUNTIME]));
  const generator = fileURLToPath(new URL("../../generator/", import.meta.url));
  for (const file of readdirSync(generator, { recursive: true, encoding: "utf8" }).sort()) {
    if (file.endsWith(".js")) hash.update(readFileSync(join(generator, file)));
  }
  const { all } = load(path, new Reporter(), read);
  return hash
    .update(JSON.stringify(all.map(({ text, imports }) => [text, imports.map((each) => each && all.indexOf(each))])))
    .digest("hex")
    .slice(0, 32);
}

/** Gives the entry's folder, which is a temporary one if the cache cannot take it. */
async function build(path: string, read: ReadFile, key: string, cache: string | undefined, run?: Run): Promise<string> {
  const [dictionary] = requireModels([await compileDictionary(path, undefined, read)], run);
  const files = (await import("../../generator/emit/transpile.js")).toJavaScript(dictionary!, RUNTIME);
  const writeTo = (parent: string): string => (writeEntry(join(parent, key), files), join(parent, key));
  try {
    if (cache !== undefined) return writeTo(cache);
  } catch {
    // A cache that is full or cannot be mended is no reason to fail.
  }
  try {
    return writeTo(temporaryFolder());
  } catch (error) {
    throw fileFailure(`write the code of ${path} to`, tmpdir(), error);
  }
}

/** The folder with the code for the dictionary at `path`, which is generated if it is not there or is damaged. */
export async function cachedCode(path: string, run?: Run, readFile: ReadFile = readDictionaryFile): Promise<string> {
  // Each file is read once, so that the key and the code cannot come from different edits.
  const contents = new Map<string, Uint8Array>();
  const read: ReadFile = (file) => contents.get(file) ?? contents.set(file, readFile(file)).get(file)!;
  try {
    read(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
  const [cache, key] = [cacheFolder(), cacheKey(path, read)];
  run?.claims.reads(contents.keys());
  return cache !== undefined && isSound(join(cache, key)) ? join(cache, key) : build(path, read, key, cache, run);
}
