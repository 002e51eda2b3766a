// Files as they were at a git ref.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { builtInNames, builtInPath } from "../../generator/source/built-in.js";
import type { ReadFile } from "../../generator/source/load.js";
import { describeFailure, Failure } from "../run/failure.js";

/** Variables that say where the repository is. Git sets some for a hook, where they hold only in the hook's own folder. */
const LOCATING = ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_PREFIX"];

/** Where git is run, and with which variables. */
interface Setting {
  readonly folder: string;
  readonly env: NodeJS.ProcessEnv;
}

function git(
  { folder, env }: Setting,
  args: readonly string[],
  input = "",
): { output: Buffer | undefined; complaint: string } {
  const { status, stdout, stderr, error } = spawnSync("git", ["-C", folder, ...args], {
    env,
    input,
    maxBuffer: 2 ** 30,
  });
  if (status === null) throw new Failure(`cannot run git, which --against needs: ${describeFailure(error)}`);
  return { output: status === 0 ? stdout : undefined, complaint: stderr.toString().trim().split("\n")[0]! };
}

/** Resolves the links in the folders of a path that may no longer exist. */
function realPath(path: string): string {
  const folder = dirname(resolve(path));
  return join(existsSync(folder) ? realpathSync(folder) : realPath(folder), basename(path));
}

/** The path of a file from the top of a work tree, or undefined if it lies outside. */
function nameWithin(top: string, file: string): string | undefined {
  const name = relative(top, realPath(file)).replaceAll(sep, "/");
  return name.startsWith("../") || isAbsolute(name) ? undefined : name;
}

/** The top of the work tree that holds `path`, and how to run git on it. */
function repositoryOf(path: string): { top: string; setting: Setting } {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !LOCATING.includes(name)));
  const [found, stated] = [
    { folder: dirname(path), env },
    { folder: ".", env: process.env },
  ];
  // GIT_DIR alone makes any folder pass for the top, so it counts only if git finds no repository around the file.
  const settings = process.env["GIT_WORK_TREE"] ? [stated, found] : process.env["GIT_DIR"] ? [found, stated] : [found];
  let complaint = "";
  for (const setting of settings) {
    const answer = git(setting, ["rev-parse", "--show-toplevel"]);
    const top = answer.output && realpathSync(answer.output.toString().replace(/\r?\n$/, ""));
    if (top !== undefined && nameWithin(top, path) !== undefined) return { top, setting };
    complaint ||= answer.complaint;
  }
  throw new Failure(`--against needs ${path} to be in a git repository (${complaint})`);
}

/** Reads the dictionary at `path` and its imports at `ref`. What git does not keep, such as a package's files, is read as it is. */
export function readerAt(ref: string, path: string): ReadFile {
  const { top, setting } = repositoryOf(path);
  const commit = git(setting, ["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`])
    .output?.toString()
    .trim();
  if (commit === undefined)
    throw new Failure(
      `git knows no commit ${JSON.stringify(ref)}; check the name, or fetch it if the clone is shallow`,
    );
  const builtIns = builtInNames().map(builtInPath);
  return (file) => {
    const name = nameWithin(top, file);
    const isImport = file !== path;
    if (name === undefined || (isImport && builtIns.includes(file))) return readFileSync(file);
    const answer =
      git(setting, ["cat-file", "--batch", "--follow-symlinks"], `${commit}:${name}\n`).output ?? Buffer.alloc(0);
    const start = answer.indexOf("\n") + 1;
    if (/^\w+ blob \d+\n$/.test(answer.toString("utf8", 0, start))) return answer.subarray(start, -1);
    if (isImport && git(setting, ["check-ignore", "--quiet", "--", join(top, name)]).output !== undefined)
      return readFileSync(file);
    throw new Failure(`${file} is not in ${ref}; if it had another name, save that file and give both to diff`);
  };
}
