// The folders that `generate` and `docs` keep up to date.

import { join } from "node:path";
import { changesTo, Update } from "./folder-update.js";
import type { Files } from "../../generator/emit/files.js";
import { fileFailure } from "../run/failure.js";
import type { Claims } from "./claims.js";

/** Makes each folder equal to its files, and gives the number that changed. If one cannot be written, none changes. */
export function writeFolders(folders: ReadonlyMap<string, Files>, claims: Claims, marker?: string): number {
  const update = new Update();
  const attempt = <T>(place: string, action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw fileFailure("write", place, error);
    }
  };
  const changes = [...folders].flatMap(([folder, files]) =>
    attempt(folder, () => changesTo(folder, files, marker)).map(({ path }) => ({
      folder,
      path: join(folder, path),
      text: files.get(path),
    })),
  );
  for (const { path } of changes) claims.requireUnused(path, path);
  try {
    for (const { folder, path, text } of changes) attempt(folder, () => update.prepare(path, text));
    attempt([...folders.keys()].join(", "), () => update.commit());
  } finally {
    update.discard();
  }
  return changes.length;
}
