// Pieces of generated code as text.

import { StructureKind, type ClassDeclarationStructure, type FunctionDeclarationStructure } from "ts-morph";
import { numberLiteral, propertyKey, stringLiteral } from "../text/naming.js";

const LINE_WIDTH = 110;

function withoutStrings(code: string): string {
  return code.includes('"') ? code.replace(/"(?:[^"\\]|\\.)*"/g, '""') : code;
}

/** An expression, in brackets unless it is one term. */
export function term(code: string): string {
  let depth = 0;
  for (const character of withoutStrings(code)) {
    if (character === "(" || character === "[") depth++;
    else if (character === ")" || character === "]") depth--;
    else if (depth === 0 && /[ !-]/.test(character)) return `(${code})`;
  }
  return code;
}

/** The variables that code reads: its identifiers, less properties and keys. */
export function variablesIn(code: string): string[] {
  return withoutStrings(code).match(/(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*(?![\w$:])/g) ?? [];
}

export function indent(code: string): string {
  return code.replace(/^(?=.)/gm, "  ");
}

/** Items between brackets: on one line if they fit, else a line each, or `packed` into as few lines as hold them. */
export function enclose(open: "{" | "[", items: readonly string[], packed = false): string {
  const close = open === "{" ? "}" : "]";
  const line = open === "{" && items.length > 0 ? `{ ${items.join(", ")} }` : `${open}${items.join(", ")}${close}`;
  if (line.length <= LINE_WIDTH - 30 && !line.includes("\n")) return line;
  const rows: string[] = [];
  for (const item of items) {
    if (packed && rows.length > 0 && rows.at(-1)!.length + item.length < LINE_WIDTH)
      rows[rows.length - 1] += ` ${item},`;
    else rows.push(`${item},`);
  }
  return `${open}\n${indent(rows.join("\n"))}\n${close}`;
}

/** Stands for a variable among the data of {@link dataLiteral}. */
export class Variable {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** Plain data as a literal, on one line for the levels below `openLevels`. Undefined properties are left out. */
export function dataLiteral(value: unknown, openLevels = 0): string {
  if (value instanceof Variable) return value.name;
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "number" || typeof value === "bigint") return numberLiteral(value);
  if (typeof value !== "object" || value === null) return String(value);
  const items = Array.isArray(value)
    ? value.map((item) => dataLiteral(item, openLevels - 1))
    : Object.entries(value).flatMap(([key, item]) =>
        item === undefined ? [] : [`${propertyKey(key)}: ${dataLiteral(item, openLevels - 1)}`],
      );
  if (openLevels > 0) return enclose(Array.isArray(value) ? "[" : "{", items);
  return Array.isArray(value) ? `[${items.join(", ")}]` : items.length === 0 ? "{}" : `{ ${items.join(", ")} }`;
}

/** One statement of a body. */
export interface Step {
  readonly code: string;
  /** The variable that it declares, and the statement that takes its place if nothing reads that variable. */
  readonly declares?: { readonly name: string; readonly otherwise: string | undefined };
}

/** `effect` is what must still be done if the variable turns out not to be needed. */
export function declare(name: string, value: string, effect?: string): Step {
  return { code: `const ${name} = ${value};`, declares: { name, otherwise: effect } };
}

/** The statements of a body without its unused variables, and all the variables that it reads. */
export function prune(steps: readonly Step[]): { lines: string[]; used: Set<string> } {
  const used = new Set<string>();
  const lines: string[] = [];
  for (const { code, declares } of steps.toReversed()) {
    const line = declares === undefined || used.has(declares.name) ? code : declares.otherwise;
    if (line === undefined) continue;
    lines.push(line);
    for (const name of variablesIn(line)) used.add(name);
  }
  return { lines: lines.reverse(), used };
}

/** A function declaration. `parameters` has their types by name, and one that the body does not read gets an underscore. */
export function functionOf(
  name: string,
  parameters: Readonly<Record<string, string>>,
  returnType: string,
  steps: readonly (Step | string)[],
  isExported = false,
): FunctionDeclarationStructure {
  const { lines, used } = prune(steps.map((step) => (typeof step === "string" ? { code: step } : step)));
  return {
    kind: StructureKind.Function,
    name,
    isExported,
    parameters: Object.entries(parameters).map(([each, type]) => ({ name: used.has(each) ? each : `_${each}`, type })),
    returnType,
    statements: lines.join("\n"),
  };
}

/** A class that only hands the runtime's decoder `base` its arguments, and then the options. */
export function decoderClass(
  name: string,
  doc: string,
  base: string,
  options: string,
  leading: string,
): ClassDeclarationStructure {
  const parameters = [{ name: "options", type: options, initializer: "{}" }];
  const ctors = [{ parameters, statements: `super(${leading}, options);` }];
  return { kind: StructureKind.Class, name, isExported: true, extends: base, docs: [doc], ctors };
}

/** An arrow function, without the trailing parameters that its body does not read. */
export function arrow(parameters: readonly string[], body: string): string {
  const used = new Set(variablesIn(body));
  const needed = parameters.slice(0, parameters.findLastIndex((name) => used.has(name)) + 1);
  return `(${needed.map((name) => (used.has(name) ? name : `_${name}`)).join(", ")}) => ${body}`;
}
