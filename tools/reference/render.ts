// The packet reference, from the model to files.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import Handlebars from "handlebars";
import { markdownText } from "../../generator/text/markdown.js";
import type { Dictionary } from "../../generator/model/model.js";
import { escapeInvisible } from "../../generator/text/naming.js";
import type { Files } from "../../generator/emit/files.js";
import { packageRoot } from "../../generator/source/built-in.js";
import { pagesOf } from "./pages.js";

/** Not that of generated code, so that neither command removes the other's files from a folder that they share. */
export const REFERENCE_MARKER = "Written by decom docs. Do not edit.";

/** These hold nothing but identifiers, and go where an escape would show. */
const VERBATIM = new Set(["id", "file", "drawing"]);

function readTemplate(name: string): string {
  return readFileSync(join(packageRoot(), "tools", "reference", "templates", name), "utf8").replaceAll("\r\n", "\n");
}

/** Escapes every text before a template sees it, so that no template can forget to. */
function escapeAll(value: unknown, escape: (text: string) => string): unknown {
  if (typeof value === "string") return escape(value);
  if (Array.isArray(value)) return value.map((item) => escapeAll(item, escape));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [key, VERBATIM.has(key) ? item : escapeAll(item, escape)]),
  );
}

/** Handlebars does the escaping of HTML itself. */
function visibleText(text: string): string {
  return escapeInvisible(text.replace(/\s+/g, " ").trim());
}

/** The files of one dictionary's reference, by their paths within its folder. */
export function renderReference(dictionary: Dictionary): Files {
  const { index, packets, search } = pagesOf(dictionary);
  const handlebars = Handlebars.create();
  handlebars.registerPartial("page", readTemplate("page.html.hbs"));
  handlebars.registerHelper("bits", () => Array.from({ length: 32 }, (_, bit) => bit));
  handlebars.registerHelper("isNarrow", (span: number, label: string) => span <= 3 && label.length > span * 2);
  const files = new Map<string, string>();
  for (const [extension, escape] of [
    ["html", visibleText],
    ["md", markdownText],
  ] as const) {
    const render = (name: string): ((view: object) => string) => {
      const template = handlebars.compile(readTemplate(`${name}.${extension}.hbs`), {
        noEscape: extension === "md",
        preventIndent: true,
      });
      return (view) => `${template(escapeAll(view, escape))}\n<!-- ${REFERENCE_MARKER} -->\n`;
    };
    files.set(`index.${extension}`, render("index")(index));
    const renderPacket = render("packet");
    for (const [file, page] of packets) files.set(`packets/${file}.${extension}`, renderPacket(page));
  }
  const script = readFileSync(join(packageRoot(), "dist", "browser", "search.js"), "utf8");
  files.set("style.css", `/* ${REFERENCE_MARKER} */\n${readTemplate("style.css")}`);
  files.set("search.js", `/* ${REFERENCE_MARKER} */\n${script}`);
  // A page that is opened as a file may load a script, but may not fetch data.
  const entries = search.map((entry) => JSON.stringify(escapeAll(entry, visibleText)).replaceAll("<", "\\u003c"));
  return files.set(
    "search-index.js",
    `/* ${REFERENCE_MARKER} */\nglobalThis.searchIndex = [\n${entries.join(",\n")}\n];\n`,
  );
}
