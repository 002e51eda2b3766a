/** Rows under a header, with numbers to the right. No rows give nothing. */
export function table(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string[] {
  if (rows.length === 0) return [];
  const all = [header, ...rows];
  const widths = header.map((_, column) => all.reduce((most, row) => Math.max(most, String(row[column]).length), 0));
  const cell = (value: string | number, column: number): string =>
    String(value)[typeof rows[0]![column] === "number" ? "padStart" : "padEnd"](widths[column]!);
  return [...all.map((row) => row.map(cell).join("  ").trimEnd()), ""];
}
