// What is promised to users. A line may be added to the snapshot; once released, none may go or change its meaning.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Node, Project, ts } from "ts-morph";
import { expect, test } from "vitest";
import { createProgram } from "../cli/program.js";
import { ROOT } from "./support/cli.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const project = new Project({ compilerOptions: { module: ts.ModuleKind.NodeNext, types: [] } });
const open = (path) => project.addSourceFileAtPath(join(ROOT, path));
const printer = ts.createPrinter({ removeComments: true });
const sorted = (map) => [...map].sort(([a], [b]) => (a < b ? -1 : 1));

const CODES = [
  ["generator/diagnostics", "DiagnosticCode", "diagnostics.md"],
  ["generator/model/changes", "ChangeCode", "revisions.md"],
  ["tools/import/findings", "FindingCode", "import.md"],
  ["tools/export/document", "LossCode", "import.md"],
  ["runtime/stream/problems", "ProblemCode", "streams.md"],
  ["runtime/link/problems", "LinkProblemCode", "links.md"],
].map(([file, name, page]) => ({
  name,
  page,
  codes: open(`dist/${file}.d.ts`)
    .getTypeAliasOrThrow(name)
    .getType()
    .getUnionTypes()
    .map((type) => type.getLiteralValue())
    .sort(),
}));

const print = (node) =>
  printer
    .printNode(ts.EmitHint.Unspecified, node.compilerNode, node.getSourceFile().compilerNode)
    .replace(/^(export )?(declare )?/, "")
    .replace(/^ +(#private|private ).*\n/gm, "");

/** The declarations that an entry exports, and those of the project that their types name in turn. */
function declarations(path, seen) {
  const queue = sorted(open(path).getExportedDeclarations()).flatMap(([, nodes]) => nodes);
  const exported = new Set(queue);
  const texts = [];
  for (const node of queue) {
    if (seen.has(node)) continue;
    seen.add(node);
    texts.push(`${exported.has(node) ? "export " : ""}${print(node)}`);
    for (const name of node.getDescendantsOfKind(ts.SyntaxKind.Identifier)) {
      const symbol = name.getSymbol();
      const named = (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [];
      queue.push(
        ...named.filter(
          (each) =>
            (Node.isInterfaceDeclaration(each) || Node.isTypeAliasDeclaration(each)) &&
            !each.getSourceFile().isInNodeModules(),
        ),
      );
    }
  }
  return texts;
}

function usage(command) {
  const choices = (each) => (each.argChoices ? ` {${each.argChoices.join(", ")}}` : "");
  const fallback = (each) => (each.defaultValue === undefined ? "" : ` = ${JSON.stringify(each.defaultValue)}`);
  return [
    `decom ${command.name()} ${command.usage()}`,
    ...command.registeredArguments.filter(choices).map((each) => `  ${each.name()}${choices(each)}`),
    ...command.options.filter((each) => !each.hidden).map((each) => `  ${each.flags}${choices(each)}${fallback(each)}`),
  ];
}

test("the public surface is the one on record", async () => {
  const seen = new Set();
  const sections = [
    ["Entry points", Object.keys(exports)],
    ["Commands", createProgram().commands.flatMap(usage)],
    ...CODES.map(({ name, codes }) => [name, codes]),
    ...Object.entries(exports)
      .filter(([entry, files]) => files.types && !entry.includes("*"))
      // The library's types name those of the other entries, which are listed where they are exported.
      .toSorted(([a], [b]) => Number(a === ".") - Number(b === "."))
      .map(([entry, files]) => [`decom${entry.slice(1)}`, declarations(files.types, seen)]),
    // Their fields are on record in generated/.
    ...readdirSync(join(ROOT, "generated")).flatMap((name) =>
      ["index", "metadata", "columns"].map((module) => [
        `decom/${name}/${module}`.replace("/index", ""),
        sorted(open(`dist/generated/${name}/${module}.d.ts`).getExportedDeclarations()).map(([each]) => each),
      ]),
    ),
  ];
  const text = sections.map(([title, lines]) => `# ${title}\n\n${lines.join("\n")}\n`).join("\n");
  await expect(text).toMatchFileSnapshot("surface.txt");
});

test.each(CODES)("$page explains every $name", ({ page, codes }) => {
  const text = readFileSync(join(ROOT, "docs", page), "utf8");
  expect(codes.length).toBeGreaterThan(1);
  expect(codes.filter((code) => !text.includes(`\`${code}\``))).toEqual([]);
});
