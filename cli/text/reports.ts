// The forms in which `check` and `diff` report.

import { isAbsolute, relative, resolve, sep } from "node:path";
import { Option, type Command } from "commander";
import { markdownText, type Location } from "../../library/shell.js";

const FORMATS = ["text", "json", "markdown", "github"] as const;
export type ReportFormat = (typeof FORMATS)[number];

export interface ReportOptions {
  readonly format: ReportFormat;
}

export function addReportOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--format <format>", "markdown suits a pull request; github gives annotations")
        .choices(FORMATS)
        .default("text"),
    )
    .addOption(new Option("--json", "the same as --format json").implies({ format: "json" }));
}

export function jsonReport(value: unknown): string[] {
  return JSON.stringify(value, null, 2).split("\n");
}

export function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  return rows.length === 0
    ? []
    : ["", line(headings), line(headings.map(() => "---")), ...rows.map((row) => line(row.map(markdownText)))];
}

/** A workflow command of GitHub Actions, which wants paths from the root of the checkout. */
export function annotation(
  level: "error" | "warning" | "notice",
  title: string,
  message: string,
  at?: Location,
): string {
  const escape = (text: string, special: RegExp): string => text.replace(special, encodeURIComponent);
  const inside = at && relative(process.env["GITHUB_WORKSPACE"] ?? "", resolve(at.file));
  const file =
    inside === undefined || inside.startsWith("..") || isAbsolute(inside) ? at?.file : inside.replaceAll(sep, "/");
  const properties = Object.entries({ file, line: at?.line, col: at?.column, title }).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  return `::${level} ${properties.join(",")}::${escape(message, /[%\r\n]/g)}`;
}
