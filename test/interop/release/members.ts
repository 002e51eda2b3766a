import { join } from "node:path";
import ts from "typescript";

/** Each export of these entry points of a project's `decom`, and each member of one, such as `decom/runtime Time.valid`. */
export function exportedNames(project, entries) {
  const options = { module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2022, types: [] };
  const paths = entries.map(
    (entry) =>
      ts.resolveModuleName(entry, join(project, "program.ts"), options, ts.sys).resolvedModule.resolvedFileName,
  );
  const program = ts.createProgram(paths, options);
  const checker = program.getTypeChecker();
  return entries.flatMap((entry, i) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(paths[i]))).flatMap((exported) => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const members = (type, joint) =>
        checker
          .getPropertiesOfType(type)
          .filter(({ name }) => !name.startsWith("#") && !name.startsWith("__"))
          .map(({ name }) => joint + name);
      const own = [
        "",
        ...(symbol.flags & ts.SymbolFlags.Type ? members(checker.getDeclaredTypeOfSymbol(symbol), ".") : []),
        ...(symbol.flags & ts.SymbolFlags.Value ? members(checker.getTypeOfSymbol(symbol), "::") : []),
      ];
      return own.map((member) => `${entry} ${exported.name}${member}`);
    }),
  );
}
