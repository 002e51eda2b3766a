import { join } from "node:path";
import ts from "typescript";
import { ROOT } from "./cli.js";

/** Every check that TypeScript has, and no typings of Node or the DOM. */
export const STRICTEST = {
  target: "ES2022",
  lib: ["ES2022"],
  module: "NodeNext",
  types: [],
  strict: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  declaration: true,
  erasableSyntaxOnly: true,
  exactOptionalPropertyTypes: true,
  isolatedDeclarations: true,
  isolatedModules: true,
  noFallthroughCasesInSwitch: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noPropertyAccessFromIndexSignature: true,
  noUncheckedIndexedAccess: true,
  noUncheckedSideEffectImports: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
};

/** The compiler's complaints about files that exist only in memory, by relative path. */
export function typeErrors(files) {
  const folder = join(ROOT, "in-memory");
  const texts = new Map([...files].map(([path, text]) => [join(folder, path), text]));
  const paths = { "decom/runtime": [join(ROOT, "runtime/index.ts")] };
  const { options } = ts.convertCompilerOptionsFromJson({ ...STRICTEST, noEmit: true, rootDir: ROOT, paths }, ROOT);
  const host = {
    ...ts.createCompilerHost(options),
    directoryExists: (path) => path.startsWith(folder) || ts.sys.directoryExists(path),
    fileExists: (path) => texts.has(path) || ts.sys.fileExists(path),
    getSourceFile: (path, version) => ts.createSourceFile(path, texts.get(path) ?? ts.sys.readFile(path), version),
  };
  return ts
    .getPreEmitDiagnostics(ts.createProgram([...texts.keys()], options, host))
    .map(({ file, start, messageText }) => {
      const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
      return `${file?.fileName.slice(folder.length)}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}\n${line}`;
    });
}

export function inFolder(folder, files) {
  return [...files].map(([path, text]) => [`${folder}/${path}`, text]);
}
