// Generated code for a YAML dictionary, as JavaScript that Node can load.

import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { Reporter } from "../generator/diagnostics.js";
import { load, type ReadFile } from "../generator/source/load.js";
import { readDictionaryFile } from "../generator/source/read-file.js";
import { compileDictionary, requireModels } from "./dictionaries.js";
import { fileFailure } from "./status.js";
import { version } from "./version.js";

const RUNTIME = new URL("../runtime/index.js", import.meta.url).href;

/** The cache holds code that will be run, so a folder that others can write to is not used. */
function cacheFolder(): string {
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
  const folder = mkdtempSync(join(tmpdir(), "decom-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Covers the dictionary, its imports and the generator itself, which may differ between builds of one version. */
function cacheKey(path: string, read: ReadFile): string {
  const hash = createHash("sha256").update(JSON.stringify([version(), RUNTIME]));
  const generator = fileURLToPath(new URL("../generator/", import.meta.url));
  for (const file of readdirSync(generator, { recursive: true, encoding: "utf8" }).sort()) {
    if (file.endsWith(".js")) hash.update(readFileSync(join(generator, file)));
  }
  const { all } = load(path, new Reporter(), read);
  return hash
    .update(JSON.stringify(all.map(({ text, imports }) => [text, imports.map((each) => each && all.indexOf(each))])))
    .digest("hex")
    .slice(0, 32);
}

async function build(path: string, read: ReadFile, folder: string): Promise<void> {
  const [dictionary] = requireModels([await compileDictionary(path, read)]);
  const { toJavaScript } = await import("../generator/transpile.js");
  const draft = mkdtempSync(`${folder}-`);
  try {
    for (const [file, text] of toJavaScript(dictionary!, RUNTIME)) {
      mkdirSync(dirname(join(draft, file)), { recursive: true });
      writeFileSync(join(draft, file), text);
    }
    renameSync(draft, folder);
  } catch (error) {
    // Another run may have put the same code there first.
    if (!existsSync(join(folder, "index.js")))
      throw error instanceof Error && "code" in error ? fileFailure("write", folder, error) : error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** The folder with the code for the dictionary at `path`, which is generated if it is not there. */
export async function cachedCode(path: string, readFile: ReadFile = readDictionaryFile): Promise<string> {
  // Each file is read once, so that the key and the code cannot come from different edits.
  const contents = new Map<string, Uint8Array>();
  const read: ReadFile = (file) => contents.get(file) ?? contents.set(file, readFile(file)).get(file)!;
  try {
    read(path);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
  const folder = join(cacheFolder(), cacheKey(path, read));
  if (!existsSync(join(folder, "index.js"))) await build(path, read, folder);
  return folder;
}
