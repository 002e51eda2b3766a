// Follows a page of the manual as a reader would: it saves the files that the page shows, runs the commands of its
// `console` blocks, and keeps what they print.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect } from "vitest";
import { MAIN, ROOT } from "../support/cli.js";

/** Stands in for npx, which takes a second to start and would ask the registry for what is not installed. */
const NPX = `npx() { case "$1" in decom) node "$MAIN" "\${@:2}";; *) "$BIN/$1" "\${@:2}";; esac; }`;
/** A code block. It is a file if the sentence before it ends in "as `name`:". */
const BLOCK = /(?:as\s`(?<file>[^`]+)`:\n\n)?^```(?<language>\w*)\n(?<text>[^]*?)^```$/gm;

/** Runs a line in a shell, with standard error joined to standard output. */
export function run(cwd, command) {
  const env = {
    PATH: process.env.PATH,
    DECOM_CACHE_DIR: process.env.DECOM_CACHE_DIR,
    NO_COLOR: "1",
    MAIN,
    BIN: join(ROOT, "node_modules/.bin"),
    GIT_AUTHOR_NAME: "test",
    GIT_COMMITTER_NAME: "test",
    EMAIL: "test@example.com",
    GITHUB_WORKSPACE: cwd,
    BASE: "HEAD",
  };
  return spawnSync("bash", ["-c", `exec 2>&1; ${NPX}; ${command}`], { cwd, env, encoding: "utf8" });
}

function followIn(cwd, page) {
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  let [shown, printed] = ["", ""];
  for (const { groups } of readFileSync(join(ROOT, "docs", page), "utf8").matchAll(BLOCK)) {
    if (groups.file !== undefined) {
      mkdirSync(dirname(join(cwd, groups.file)), { recursive: true });
      writeFileSync(join(cwd, groups.file), groups.text);
    } else if (groups.language === "console") {
      shown += groups.text;
      for (const line of groups.text.match(/^\$ .*/gm)) {
        const { status, stdout } = run(cwd, line.slice(2));
        printed += `${line}\n${stdout}${status === 0 ? "" : `(status ${status})\n`}`;
      }
    }
  }
  return { cwd, shown, printed };
}

/**
 * Follows the tutorial once, before the tests of the calling file, since other pages start from its files. Each page
 * gets a project of its own, in a folder whose packages are links to the checkout.
 */
export function startFromTutorial() {
  let folder;
  let tutorial;
  const newProject = () => mkdtempSync(join(folder, "project "));
  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "decom test "));
    mkdirSync(join(folder, "node_modules"));
    symlinkSync(ROOT, join(folder, "node_modules/decom"));
    for (const name of ["@types", "vitest"])
      symlinkSync(join(ROOT, "node_modules", name), join(folder, "node_modules", name));
    tutorial = followIn(newProject(), "tutorial.md");
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    tutorial: () => tutorial,
    follow(page, ...filesOfTutorial) {
      const cwd = newProject();
      for (const name of filesOfTutorial) cpSync(join(tutorial.cwd, name), join(cwd, name), { recursive: true });
      return followIn(cwd, page);
    },
  };
}

export function expectAsShown({ shown, printed }) {
  expect(shown).toContain("$ ");
  expect(printed).toBe(shown);
}

/** Gives the tutorial's dictionary an error on line 14. */
export function misspellAType(cwd) {
  const path = join(cwd, "eps.yaml");
  writeFileSync(path, readFileSync(path, "utf8").replace("type: u16", "type: uint16"));
}
