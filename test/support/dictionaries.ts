// Compiles dictionaries that a test writes in place, and loads their generated code.

import { readFileSync } from "node:fs";
import { posix, resolve } from "node:path";
import { ts } from "ts-morph";
import { compile } from "../../generator/compile.js";
import { formatDiagnostic } from "../../generator/diagnostics.js";
import { generate } from "../../generator/generate.js";
import * as runtime from "../../runtime/index.js";

export const HEAD = "decom: 1\nname: test\nimports: [ccsds]\n";

/** Compiles `test.yaml`. `others` has more files, by name. */
export function compileText(text, others = {}) {
  const files = new Map(
    Object.entries({ ...others, "test.yaml": text }).map(([name, content]) => [resolve(name), content]),
  );
  return compile("test.yaml", (path) =>
    files.has(resolve(path)) ? Buffer.from(files.get(resolve(path))) : readFileSync(path),
  );
}

export function modelOf(text, others = {}) {
  const { dictionary, diagnostics } = compileText(text, others);
  if (dictionary === undefined) throw new Error([...diagnostics.flatMap(formatDiagnostic), text].join("\n"));
  return dictionary;
}

/** Runs generated files against the runtime's source, and gives the exports of some modules. */
export function loadFiles(files, modules = ["index.ts", "metadata.ts"]) {
  const loaded = new Map();
  function load(path) {
    if (!loaded.has(path)) {
      const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
      const require = (name) =>
        name === "decom/runtime"
          ? { __esModule: true, ...runtime }
          : load(posix.join(posix.dirname(path), name).replace(/js$/, "ts"));
      loaded.set(path, {});
      new Function("exports", "require", ts.transpileModule(files.get(path), { compilerOptions }).outputText)(
        loaded.get(path),
        require,
      );
    }
    return loaded.get(path);
  }
  return Object.assign({}, ...modules.map(load));
}

/** The generated exports of a dictionary. `text` follows {@link HEAD}. */
export function build(text, others = {}) {
  return loadFiles(generate(modelOf(HEAD + text, others)));
}

/** As {@link build}, with the column decoder too. */
export function buildWithColumns(text) {
  return loadFiles(generate(modelOf(HEAD + text)), ["index.ts", "metadata.ts", "columns.ts"]);
}

/** The class of a space packet of APID 1 with the given rows. `more` has other sections of the dictionary. */
export function packetOf(rows, more = "") {
  const fields = rows.map((row) => `      - ${row}\n`).join("");
  return build(`${more}\npackets:\n  Test:\n    extends: SpacePacket\n    when: { apid: 1 }\n    fields:\n${fields}`)
    .Test;
}
