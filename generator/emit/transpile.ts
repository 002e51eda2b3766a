import { ts } from "ts-morph";
import { generate } from "../generate.js";
import type { Dictionary } from "../model/model.js";
import type { Files } from "./files.js";

/** A dictionary's generated code as an ES module package that imports the runtime from `runtime`. */
export function toJavaScript(dictionary: Dictionary, runtime: string): Files {
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.ES2022,
    verbatimModuleSyntax: true,
    removeComments: true,
  };
  const modules = [...generate(dictionary)].map(([path, text]) => {
    const linked = text.replace(
      /^import \* as rt from "decom\/runtime";$/m,
      () => `import * as rt from ${JSON.stringify(runtime)};`,
    );
    return [path.replace(/\.ts$/, ".js"), ts.transpileModule(linked, { compilerOptions }).outputText] as const;
  });
  return new Map([...modules, ["package.json", '{ "type": "module" }\n']]);
}
