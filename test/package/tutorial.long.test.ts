// Runs the tutorial, and the examples of the library that go on from it.

import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectAsShown, misspellAType, run, startFromTutorial } from "./walkthrough.js";

const { tutorial, follow } = startFromTutorial();

test("the tutorial prints what it shows, and its page has the verdict that it names", () => {
  expectAsShown(tutorial());
  expect(readFileSync(join(tutorial().cwd, "pass.html"), "utf8")).toContain("<title>Out of limits · pass.bin</title>");
});

test("the build script generates, and fails on a dictionary with a mistake", () => {
  const page = follow("how-to/generate-in-a-build-script.md", "eps.yaml");
  expectAsShown(page);
  expect(existsSync(join(page.cwd, "src/generated/eps/index.ts"))).toBe(true);
  misspellAType(page.cwd);
  expect(run(page.cwd, "node build.js")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^eps.yaml:14:/) });
});

test("the vitest tests of a dictionary pass", () => {
  const { cwd } = follow("how-to/check-from-a-test.md", "eps.yaml", "generated");
  expect(run(cwd, "npx vitest run")).toMatchObject({ status: 0, stdout: expect.stringContaining("2 passed") });
});

test("a program decodes with a dictionary that is chosen at run time", () => {
  expectAsShown(follow("how-to/load-at-run-time.md", "eps.yaml", "pass.bin"));
});
