// Joins the modules of each page's script into one file in dist/browser, since a page that is opened as a file cannot import.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, URL } from "node:url";
import { build } from "rolldown";

const SCRIPTS = { "report.js": "pipeline/report/browser/main.ts", "search.js": "tools/reference/browser/search.ts" };

const root = fileURLToPath(new URL("../", import.meta.url));
const out = join(root, "dist/browser");
mkdirSync(out, { recursive: true });
for (const [name, input] of Object.entries(SCRIPTS)) {
  const { output } = await build({
    cwd: root,
    input: join(root, input),
    // The report holds uPlot as it is published, with its licence.
    external: ["uplot"],
    experimental: { attachDebugInfo: "none" },
    output: { format: "iife", strict: true, globals: { uplot: "uPlot" }, comments: false },
    write: false,
  });
  // A file that stays the same is left alone, so that a build does not disturb a command that is running.
  const [path, [{ code }]] = [join(out, name), output];
  if (!existsSync(path) || readFileSync(path, "utf8") !== code) writeFileSync(path, code);
}
