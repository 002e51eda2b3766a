// One folder of the cache. Its seal is a hash of all its other files, so damage to any of them shows.

import { createHash } from "node:crypto";
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Files } from "../../generator/emit/files.js";

const SEAL = "sha256";

function sealOf(folder: string, paths: readonly string[], contentOf: (path: string) => Uint8Array): string {
  const hash = createHash("sha256").update(basename(folder));
  for (const path of paths.toSorted()) {
    const content = contentOf(path);
    hash.update(JSON.stringify([path, content.length])).update(content);
  }
  return hash.digest("hex");
}

function filesIn(folder: string, prefix = ""): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name), `${prefix}${entry.name}/`) : prefix + entry.name,
  );
}

/** Whether the entry is there, and just as it was written. */
export function isSound(folder: string): boolean {
  try {
    const paths = filesIn(folder).filter((path) => path !== SEAL);
    const seal = sealOf(folder, paths, (path) => readFileSync(join(folder, path)));
    return readFileSync(join(folder, SEAL), "latin1") === seal;
  } catch {
    return false;
  }
}

/** Makes `folder` as `draft` is, a file at a time, so that another run that has just mended it never finds it gone. */
function mend(folder: string, draft: string): void {
  if (lstatSync(folder, { throwIfNoEntry: false })?.isDirectory() !== true) rmSync(folder, { force: true });
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const wanted = new Map(readdirSync(draft, { withFileTypes: true }).map((entry) => [entry.name, entry.isDirectory()]));
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (wanted.get(entry.name) !== entry.isDirectory())
      rmSync(join(folder, entry.name), { recursive: true, force: true });
  for (const [name, isFolder] of wanted) {
    if (isFolder) mend(join(folder, name), join(draft, name));
    else renameSync(join(draft, name), join(folder, name));
  }
}

/** Writes the entry, in place of whatever is there. */
export function writeEntry(folder: string, files: Files): void {
  const seal = sealOf(folder, [...files.keys()], (path) => Buffer.from(files.get(path)!));
  const draft = mkdtempSync(`${folder}-`);
  try {
    for (const [path, text] of new Map(files).set(SEAL, seal)) {
      mkdirSync(dirname(join(draft, path)), { recursive: true });
      writeFileSync(join(draft, path), text);
    }
    try {
      renameSync(draft, folder);
    } catch {
      // Either it is damaged, or another run has put the same code there first.
      if (!isSound(folder)) mend(folder, draft);
    }
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}
