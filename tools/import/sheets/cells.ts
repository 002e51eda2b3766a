// Numbers, ranges and states as people type them. What could mean two things is refused.

import { quote } from "../../../generator/diagnostics.js";
import type { Code } from "../draft.js";
import { Fault } from "../findings.js";
import type { Cell } from "./tables.js";

export function refuse({ text, at }: Cell, reason: string): never {
  throw new Fault(at, `${quote(text)} ${reason}`);
}

const INTEGER_FORMS: readonly (readonly [RegExp, prefix: string])[] = [
  [/^(\d+)(?:[.,]0{1,2}|\.0{4,})?$/, ""],
  [/^([\da-f]+) ?h$/i, "0x"],
  [/^(?:0x|\$|16#|x'|&h)([\da-f]+)[#']?$/i, "0x"],
  [/^(?:0b|2#|b')([01]+)[#']?$/i, "0b"],
  [/^([01]+) ?b$/i, "0b"],
];

/** `76`, `0x4C`, `4Ch`, `0b11` or `11b`. */
export function parseWhole(text: string): bigint | undefined {
  const [, sign, digits = ""] = /^'?([-−+]?)\s*(.*)$/s.exec(text.trim().replaceAll("_", ""))!;
  for (const [pattern, prefix] of INTEGER_FORMS) {
    const match = pattern.exec(digits);
    if (match !== null) return BigInt(prefix + match[1]!) * (sign === "" || sign === "+" ? 1n : -1n);
  }
  return undefined;
}

/** A whole number from 0 up. */
export function wholeOf(cell: Cell): number {
  const value = parseWhole(cell.text);
  if (value !== undefined && value >= 0n && value < 2n ** 32n) return Number(value);
  return refuse(cell, "is not a whole number from 0 up; write it as 76, 0x4C, 4Ch or 11b, with no separators");
}

/** Separators of thousands leave no doubt when they are spaces, come twice, or come before another mark. */
function withoutThousands(text: string): string {
  const [, whole = "", mark = "", fraction] =
    /^([-+]?[1-9]\d{0,2}([,. \u202f'])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?$/.exec(text) ?? [];
  const groups = whole.split(mark);
  return whole !== "" && (fraction !== undefined || groups.length > 2 || !/[,.]/.test(mark))
    ? groups.join("") + (fraction?.padEnd(5, "0") ?? "")
    : text;
}

/** A number, which may also be a fraction or a power, as LSBs are. */
export function numberOf(cell: Cell): number {
  const typed = cell.text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));
  const text = withoutThousands(typed.replaceAll("−", "-").replace(/^[='](?=.)/, ""));
  if (text.startsWith("#")) refuse(cell, "is a spreadsheet's error, not a number");
  const parts = /^([^/]+)\/([^/]+)$/.exec(text) ?? /^([\d.,]+)\s*(?:\^|\*\*)\s*\(?([^()]+)\)?$/.exec(text);
  if (parts !== null) {
    const [a = NaN, b = NaN] = parts.slice(1).map((part) => numberOf({ ...cell, text: part.trim() }));
    const value = text.includes("/") ? a / b : a ** b;
    return Number.isFinite(value) ? value : refuse(cell, "is not a finite number");
  }
  const { decimalComma } = cell.table;
  if ((decimalComma ? /^[-+]?[1-9]\d{0,2}\.\d{3}$/ : /^[-+]?[1-9]\d{0,2},\d{3}$/).test(text))
    refuse(cell, "may be a fraction or thousands; write it with no separator, or with a fourth decimal");
  const decimal = text.replace(",", ".");
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(decimal) ? Number(decimal) : Number(parseWhole(text));
  return Number.isFinite(value) ? value : refuse(cell, "is not a number");
}

/** The two ends of `5-11`, `b5-b11`, `5..11` or `[7:4]`, as written. A lone `b5` is both. */
export function parseSpan(text: string): [number, number] | undefined {
  const bit = String.raw`(?:(?:bits?|bytes?|b)\s*)?(\d+)`;
  const match = new RegExp(
    String.raw`^[[(]?${bit}\s*(?:[-–—:]|\.{2,3}|…|to|downto)\s*${bit}[\])]?$|^(?:bit|b)\s*(\d+)$`,
    "i",
  ).exec(text);
  return match === null ? undefined : [Number(match[1] ?? match[3]), Number(match[2] ?? match[3])];
}

/** A state before its code is read, which needs all the codes of its field. */
export interface StateText {
  readonly code: Cell;
  readonly label: string;
  readonly doc?: string | undefined;
}

/** `sizeBits` is the field's width: `00`, `01`, `10` and `11` in two bits are binary. */
export function codesOf(states: readonly StateText[], sizeBits: number): Code[] {
  const texts = states.map(({ code }) => code.text);
  const isPattern = (text: string): boolean => text.length === sizeBits && /^[01]+$/.test(text);
  const padded = texts.some((text) => /^0\d+$/.test(text));
  const binary = texts.every(isPattern) && (padded || texts.some((text) => Number(text) >= 2 ** sizeBits));
  const unsure = !binary && padded && texts.every((text) => /^[01]+$/.test(text));
  return states.map(({ code, label, doc }) => {
    if (unsure && Number(code.text) > 1)
      refuse(code, `may be binary or decimal; write ${code.text}b or ${Number(code.text)}`);
    if (/^[01]B$/.test(code.text) && sizeBits > 3 && !texts.every((text) => /b$/i.test(text)))
      refuse(code, `may be binary or hex; write 0b${code.text[0]} or 0x${code.text}`);
    const ends = /^\[?(.+?)\s*(?:\.\.|,(?=.*\]$)|[-–]|\bto\b)\s*(.+?)\]?$/.exec(code.text)?.slice(1) ?? [code.text];
    const [min, max = min] = ends.map(
      (end) =>
        parseWhole(binary ? `${end}b` : end) ??
        refuse(code, "is not a code; write it as 10, 0x0A, 0Ah or 1010b, or a range as 2..7"),
    );
    return { min: min!, max: max!, label, doc };
  });
}

/** The entries of a cell that holds a JSON object. */
export function jsonEntries(cell: Cell): [string, string][] | undefined {
  if (!/^\{\s*"/.test(cell.text)) return undefined;
  try {
    return Object.entries(JSON.parse(cell.text) as object).map(([key, value]) => [key, String(value)]);
  } catch {
    return refuse(cell, "is not valid JSON");
  }
}

const NUMBER = String.raw`-?\d[\da-fxh]*|[a-f][\da-f]*h`;
const CODE = String.raw`(?:${NUMBER})(?:\s*(?:\.\.|[-–])\s*(?:${NUMBER}))?`;

/** The states in one cell, such as `0=OFF, 1=ON`. Undefined if it has none of the usual forms. */
export function statesIn(cell: Cell): StateText[] | undefined {
  const state = (code: string, label: string): StateText => ({
    code: { ...cell, text: code },
    label: label.trim().replace(/^(["'])(.*)\1$/, "$2"),
  });
  const json = jsonEntries(cell);
  if (json !== undefined) return json.map(([code, label]) => state(code, label));
  const text = cell.text.replace(/^\{(.*)\}$/s, "$1").trim();
  for (const mark of [String.raw`\s*(?:=>|->|[=:])\s*`, String.raw`(?:\s*/\s*|\s+[-–]\s+)`]) {
    const [before, ...parts] = text.split(new RegExp(String.raw`(?:^|\s*[,;|\n]\s*|\s+/\s+|\s+)(${CODE})${mark}`, "i"));
    if (before === "" && parts.length > 0)
      return parts.flatMap((code, i) => (i % 2 === 0 ? [state(code, parts[i + 1]!.replace(/[,;]$/, ""))] : []));
  }
  const reversed = text
    .split(/\s*[,;|\n]\s*/)
    .filter(Boolean)
    .map((part) => new RegExp(String.raw`^(.+?)\s*[=:(]\s*(${CODE})\)?$`, "i").exec(part));
  return reversed.every((match) => match !== null) ? reversed.map((match) => state(match[2]!, match[1]!)) : undefined;
}
