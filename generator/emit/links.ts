import { StructureKind, VariableDeclarationKind } from "ts-morph";
import type { NamedLink } from "../model/model.js";
import { propertyKey } from "../text/naming.js";
import { dataLiteral, indent } from "./code.js";
import { describe, docsOf } from "./docs.js";
import type { Module } from "./module.js";

/** Plain data, so that a bundle has link code only if it imports a link decoder itself. */
export function emitLinks(links: readonly NamedLink[], module: Module): void {
  const members = links.map((each) => {
    const comment = describe(each).map((doc) => `/**\n${doc.replace(/^/gm, " * ").replace(/ +$/gm, "")}\n */\n`);
    return `${comment.join("")}readonly ${propertyKey(each.name)}: rt.Link;`;
  });
  module.statements.push({
    kind: StructureKind.VariableStatement,
    isExported: true,
    declarationKind: VariableDeclarationKind.Const,
    docs: docsOf("The downlinks of this dictionary, for `LinkDecoder` and `LinkEncoder`."),
    declarations: [
      {
        name: "links",
        type: `{\n${indent(members.join("\n"))}\n}`,
        initializer: dataLiteral(Object.fromEntries(links.map(({ name, link }) => [name, link])), 2),
      },
    ],
  });
}
