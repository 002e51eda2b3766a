// Enums that fit their fields, each written once.

import { compareText, quote } from "../../generator/diagnostics.js";
import { pascalCase } from "../../generator/text/naming.js";
import { rangeOfBits } from "../../generator/model/ranges.js";
import { addErratum, keepRaw, rowsOf, type Code, type DictionaryDraft, type Row, type States } from "./draft.js";
import type { Findings, Place } from "./findings.js";
import { claimTypeName } from "./names.js";

/** Gives a row the codes that it can hold, and reports the others. */
export function setStates(row: Row, states: States, at: Place, findings: Findings): void {
  const type = /^([ui])(\d+)$/.exec(row.derived === undefined ? row.type! : "i53");
  if (type === null || Number(type[2]) > 53)
    return keepRaw(row, at, "states need an integer of at most 53 bits", findings);
  const [least, most] = rangeOfBits(Number(type[2]), type[1] === "i");
  const codes: Code[] = [];
  for (const code of states.codes.toSorted((a, b) => Number(a.min - b.min))) {
    const before = codes.at(-1);
    let fault: string | undefined;
    if (code.label === "") fault = "has no label";
    else if (code.min > most || code.max < least || code.min > code.max) fault = `does not fit ${row.type}`;
    else if (before === undefined || before.max < code.min) {
      const continues = before?.max === code.min - 1n && before.label === code.label && before.doc === code.doc;
      const min = continues ? codes.pop()!.min : code.min < least ? least : code.min;
      codes.push({ ...code, min, max: code.max > most ? most : code.max });
    } else if (before.label !== code.label || before.max < code.max) fault = `is already ${quote(before.label)}`;
    if (fault === undefined) continue;
    const message = `code ${code.min} (${quote(code.label)}) ${fault}, and is left out`;
    findings.warn("not-carried", at, message);
    addErratum(row, message);
  }
  row.enum = codes.length === 0 ? undefined : { ...states, codes };
}

interface Shared {
  readonly codes: readonly Code[];
  readonly rows: Row[];
}

/** A name that depends on the enum and its users, and not on their order, so that a later import finds the same. */
function wantedName({ codes, rows }: Shared): string {
  const own = new Set(rows.map((row) => row.enum!.name));
  if (own.size === 1 && !own.has(undefined)) return [...own][0]!;
  const labels = codes.map(({ label }) => pascalCase(label.toLowerCase())).join("");
  if (codes.length === 2 && /^[A-Z]\w{3,31}$/.test(labels)) return labels;
  const first = rows.map((row) => row.name!).reduce((a, b) => (a < b ? a : b));
  return pascalCase(/[a-z]/.test(first) ? first : first.toLowerCase());
}

interface NamedEnums {
  /** In order of name. */
  readonly enums: readonly (readonly [name: string, codes: readonly Code[]])[];
  readonly nameOf: ReadonlyMap<Row, string>;
}

/** Makes one enum of all that have the same codes and labels. */
export function shareEnums({ structs, packets }: DictionaryDraft, typeNames: ReadonlySet<string>): NamedEnums {
  const byContent = new Map<string, Shared>();
  for (const row of [...structs, ...packets].flatMap(rowsOf)) {
    if (row.enum === undefined) continue;
    const key = JSON.stringify(row.enum.codes.map(({ min, max, label, doc }) => [`${min}..${max}`, label, doc]));
    if (!byContent.has(key)) byContent.set(key, { codes: row.enum.codes, rows: [] });
    byContent.get(key)!.rows.push(row);
  }
  const taken = new Set(typeNames);
  const nameOf = new Map<Row, string>();
  const enums = [...byContent]
    .map(([key, shared]) => ({ key, wanted: wantedName(shared), ...shared }))
    .sort((a, b) => compareText(a.wanted, b.wanted) || compareText(a.key, b.key))
    .map(({ wanted, codes, rows }) => {
      const { name } = claimTypeName(wanted, taken);
      rows.forEach((row) => nameOf.set(row, name));
      return [name, codes] as const;
    });
  return { enums, nameOf };
}
