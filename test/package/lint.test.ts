// The rules on imports, tried on a few lines of text.

import { ESLint } from "eslint";
import ts from "typescript-eslint";
import { expect, test } from "vitest";

// Neither rule needs types, and loading them takes most of a minute.
const eslint = new ESLint({
  overrideConfig: ts.configs.disableTypeChecked,
  ruleFilter: ({ ruleId }) => /directions|no-cycle|side-effects/.test(ruleId),
});

async function broken(filePath: string, text: string) {
  const [result] = await eslint.lintText(text, { filePath });
  return result!.messages.map(({ ruleId, message }) => ruleId ?? message);
}

const FOLDERS = ["runtime", "generated", "generator", "tools/diff", "pipeline", "products", "library", "cli"];

test.each([
  ["runtime", []],
  ["generated", ["runtime"]],
  ["generator", ["runtime"]],
  ["tools/export", ["runtime", "generator"]],
  ["pipeline", ["runtime", "generator"]],
  ["products", ["runtime", "generated", "pipeline"]],
  ["library", ["runtime", "generated", "generator", "tools/diff", "pipeline", "products"]],
  ["cli", ["library"]],
])("%s may import %j and no other folder", async (folder, allowed) => {
  const root = "../".repeat(folder.split("/").length);
  for (const target of [...FOLDERS, "test"]) {
    const expected = [folder, ...allowed].includes(target) ? [] : ["decom/directions"];
    expect(await broken(`${folder}/a.ts`, `import { b } from "${root}${target}/b.js";`), target).toEqual(expected);
  }
});

test.each([
  'import "../export/xml.js";',
  'import type { B } from "../export/xml.js";',
  'export { b } from "../export/xml.js";',
  'export * from "./../../tools/export/xml.js";',
  'await import("../export/xml.js");',
  "await import(`../export/${name}.js`);",
  'type B = import("../export/xml.js").B;',
  'import { b } from "decom/products";',
])("one tool may not say %s", async (text) => {
  expect(await broken("tools/diff/a.ts", text)).toEqual(["decom/directions"]);
});

test("the runtime and generated code import no package", async () => {
  const text = 'import { join } from "node:path";';
  expect(await broken("runtime/a.ts", text)).toEqual(["decom/directions"]);
  expect(await broken("generated/a/b.ts", text)).toEqual(["decom/directions"]);
  expect(await broken("generated/a/b.ts", 'import * as rt from "decom/runtime";')).toEqual([]);
  expect(await broken("generator/a.ts", text)).toEqual([]);
});

// The runtime's index imports its errors.
test.each([
  ['import { Reader } from "./index.js";', ["import-x/no-cycle"]],
  ['await import("./index.js");', ["import-x/no-cycle"]],
  ['import { type Reader } from "./index.js";', ["@typescript-eslint/no-import-type-side-effects"]],
  ['import type { Reader } from "./index.js";', []],
])("a cycle is refused unless it is of types alone: %s", async (text, expected) => {
  expect(await broken("runtime/errors.ts", text)).toEqual(expected);
});
