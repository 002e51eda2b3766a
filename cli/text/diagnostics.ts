import { formatDiagnostic, type Diagnostic } from "../../library/shell.js";
import { annotation, jsonReport, markdownTable, type ReportFormat } from "./reports.js";

function withNotes({ message, notes }: Diagnostic): string {
  return [message, ...notes.map((note) => `(${note.file}:${note.line}: ${note.message})`)].join(" ");
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[], format: ReportFormat): string[] {
  switch (format) {
    case "text":
      return diagnostics.flatMap(formatDiagnostic);
    case "json":
      return jsonReport(diagnostics);
    case "github":
      return diagnostics.map((each) => annotation(each.severity, each.code, withNotes(each), each));
    case "markdown": {
      const rows = diagnostics.map((each) => [each.severity, each.code, withNotes(each), `${each.file}:${each.line}`]);
      return [
        "### Dictionary check",
        ...(rows.length === 0
          ? ["", "No errors or warnings."]
          : markdownTable(["Severity", "Code", "Message", "Line"], rows)),
      ];
    }
  }
}
