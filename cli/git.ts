// Files as they were at a git ref.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { builtInNames, builtInPath } from "../generator/source/built-in.js";
import type { ReadFile } from "../generator/source/load.js";
import { describeFailure, Failure } from "./status.js";

function git(folder: string, args: readonly string[], input = ""): { output: Buffer | undefined; complaint: string } {
  const { status, stdout, stderr, error } = spawnSync("git", ["-C", folder, ...args], { input, maxBuffer: 2 ** 30 });
  if (status === null) throw new Failure(`cannot run git, which --against needs: ${describeFailure(error)}`);
  return { output: status === 0 ? stdout : undefined, complaint: stderr.toString().trim().split("\n")[0]! };
}

/** Resolves the links in the folders of a path that may no longer exist. */
function realPath(path: string): string {
  const folder = dirname(resolve(path));
  return join(existsSync(folder) ? realpathSync(folder) : realPath(folder), basename(path));
}

/** Reads the dictionary at `path` and its imports at `ref`. What git does not keep, such as a package's files, is read as it is. */
export function readerAt(ref: string, path: string): ReadFile {
  const { output, complaint } = git(dirname(path), ["rev-parse", "--show-toplevel"]);
  if (output === undefined) throw new Failure(`--against needs ${path} to be in a git repository (${complaint})`);
  const top = realpathSync(output.toString().replace(/\r?\n$/, ""));
  const commit = git(top, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`])
    .output?.toString()
    .trim();
  if (commit === undefined)
    throw new Failure(
      `git knows no commit ${JSON.stringify(ref)}; check the name, or fetch it if the clone is shallow`,
    );
  const builtIns = builtInNames().map(builtInPath);
  return (file) => {
    const name = relative(top, realPath(file)).replaceAll(sep, "/");
    const isImport = file !== path;
    if (isImport && (builtIns.includes(file) || name.startsWith("../") || isAbsolute(name))) return readFileSync(file);
    const answer =
      git(top, ["cat-file", "--batch", "--follow-symlinks"], `${commit}:${name}\n`).output ?? Buffer.alloc(0);
    const start = answer.indexOf("\n") + 1;
    if (/^\w+ blob \d+\n$/.test(answer.toString("utf8", 0, start))) return answer.subarray(start, -1);
    if (isImport && git(top, ["check-ignore", "--quiet", "--", name]).output !== undefined) return readFileSync(file);
    throw new Failure(`${file} is not in ${ref}; if it had another name, save that file and give both to diff`);
  };
}
