import { IndentationText, NewLineKind, Project, StructureKind, type WriterFunction } from "ts-morph";
import type { Module, Statement } from "./module.js";

/** Turns modules into text. One structure for each file is many times faster than adding its nodes one by one. */
export class Printer {
  readonly #project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed },
  });

  /** `runtime` is the specifier under which the module imports the runtime, if it uses it. */
  print(module: Module, runtime: string): string {
    const statements = module.contents.flatMap((statement, index, all): (Statement | WriterFunction)[] => {
      const isListed = (each: Statement | undefined): boolean =>
        typeof each === "object" &&
        (each.kind === StructureKind.ImportDeclaration || each.kind === StructureKind.ExportDeclaration);
      return index === 0 || (isListed(statement) && isListed(all[index - 1]))
        ? [statement]
        : [(writer) => writer.blankLineIfLastNot(), statement];
    });
    const file = this.#project.createSourceFile("module.ts", { statements }, { overwrite: true });
    const text = file.getFullText();
    file.forget();
    const code = text.replace(/\/\*\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"/g, "");
    if (!/(?<![\w$.])rt\./.test(code)) return text;
    return `import * as rt from ${JSON.stringify(runtime)};\n${text.startsWith("import ") ? "" : "\n"}${text}`;
  }
}
