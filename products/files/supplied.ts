// Calibrations and settings that the user supplies, as YAML.

import { readFileSync } from "node:fs";
import { parseInstant } from "../../runtime/time-code.js";
import { ProductError } from "../error.js";

/** The path of a UTF-8 file, or text that was read from a path. */
export type SuppliedFile = string | { readonly path: string; readonly text: string };

export function readSupplied(file: SuppliedFile): { readonly path: string; readonly text: string } {
  return typeof file === "string" ? { path: file, text: readFileSync(file, "utf8") } : file;
}

/** A decimal or `0x` number, or NaN. */
export function parseNumber(text: string): number {
  const value = /^([+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|0x[\da-f]+)$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The Unix seconds of an ISO 8601 time, which is UTC unless it has an offset. */
export function parseTime(text: string): number | undefined {
  const [, local = "", sign, hours = 0, minutes = 0] = /^(.*?)(?:Z|([+-])([01]\d):?([0-5]\d))?$/.exec(text) ?? [];
  const instant = parseInstant(`${local.replace(" ", "T")}Z`);
  if (instant === undefined) return undefined;
  const offset = (sign === "-" ? -60 : 60) * (60 * Number(hours) + Number(minutes));
  return instant.unix - offset + Number(instant.leap) + Number(instant.numerator) / Number(instant.denominator);
}

type Path = readonly (string | number)[];

interface Source {
  readonly path: string;
  lineOf(keys: Path): number;
}

/** One value of a supplied file. Each reader checks it, and a failure names its line. */
export class Setting {
  readonly #value: unknown;
  readonly #keys: Path;
  readonly #source: Source;

  constructor(value: unknown, keys: Path, source: Source) {
    this.#value = value;
    this.#keys = keys;
    this.#source = source;
  }

  get file(): string {
    return this.#source.path;
  }

  get isMapping(): boolean {
    return this.#value instanceof Map;
  }

  fail(reason: string): never {
    const place = `${this.file}:${this.#source.lineOf(this.#keys)}`;
    throw new ProductError("supplied-file", `${place}: ${this.#keys.join(".") || "the file"} ${reason}`);
  }

  #expected(what: string): never {
    this.fail(`should be ${what}${typeof this.#value === "string" ? `, not ${JSON.stringify(this.#value)}` : ""}`);
  }

  entries(): [string, Setting][] {
    if (!(this.#value instanceof Map)) this.#expected("a mapping of `key: value` lines");
    return Array.from(this.#value as Map<unknown, unknown>, ([key, value]) => [
      String(key),
      new Setting(value, [...this.#keys, String(key)], this.#source),
    ]);
  }

  fields<const Key extends string>(known: readonly Key[]): Partial<Record<Key, Setting>> {
    const entries = this.entries();
    for (const [key, value] of entries)
      if (!known.includes(key as Key)) value.fail(`is not a known key; use ${known.join(", ")}`);
    return Object.fromEntries(entries) as Partial<Record<Key, Setting>>;
  }

  /** A table whose keys are numeric codes. */
  codes<T>(read: (value: Setting) => T): Map<number, T> {
    const table = new Map<number, T>();
    for (const [key, value] of this.entries()) {
      const code = parseNumber(key);
      if (!Number.isInteger(code)) value.fail("should have a whole number as its key, such as 2 or 0x02");
      if (table.has(code)) value.fail(`repeats the code ${code}`);
      table.set(code, read(value));
    }
    return table;
  }

  list(): Setting[] {
    if (!Array.isArray(this.#value) || this.#value.length === 0) this.#expected("a list, such as [0, 1.5]");
    return this.#value.map((item, i) => new Setting(item, [...this.#keys, i], this.#source));
  }

  text(pattern: RegExp = /^/, what: string = "text"): string {
    return typeof this.#value === "string" && pattern.test(this.#value) ? this.#value : this.#expected(what);
  }

  oneOf<const Label extends string>(labels: readonly Label[]): Label {
    const text = typeof this.#value === "string" ? this.#value.toLowerCase() : undefined;
    return labels.find((label) => label.toLowerCase() === text) ?? this.#expected(`one of ${labels.join(", ")}`);
  }

  number(what: string = "a number", accepts: (value: number) => boolean = () => true): number {
    const value = typeof this.#value === "string" ? parseNumber(this.#value) : NaN;
    return !Number.isNaN(value) && accepts(value) ? value : this.#expected(what);
  }

  positive(): number {
    return this.number("a number above 0", (value) => value > 0);
  }

  whole(max: number): number {
    return this.number(`a whole number from 0 to ${max}`, (n) => Number.isInteger(n) && n >= 0 && n <= max);
  }
}

export async function readSettings(file: SuppliedFile): Promise<Setting> {
  const { path, text } = readSupplied(file);
  const { isNode, LineCounter, parseDocument } = await import("yaml");
  const lineCounter = new LineCounter();
  // The failsafe schema leaves every scalar as text, so that 0001 or `no` stays as it was typed.
  const document = parseDocument(text, { schema: "failsafe", lineCounter, prettyErrors: false });
  const [error] = document.errors;
  if (error !== undefined)
    throw new ProductError("supplied-file", `${path}:${lineCounter.linePos(error.pos[0]).line}: ${error.message}`);
  const lineOf = (keys: Path): number => {
    const node = document.getIn(keys, true);
    if (isNode(node) && node.range) return lineCounter.linePos(node.range[0]).line;
    return keys.length === 0 ? 1 : lineOf(keys.slice(0, -1));
  };
  return new Setting(document.toJS({ mapAsMap: true }), [], { path, lineOf });
}
