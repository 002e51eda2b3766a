import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv, type ErrorObject, type ValidateFunction } from "ajv";
import { quote, type Reporter } from "../diagnostics.js";
import { nearest } from "../text/suggest.js";
import { packageRoot } from "./built-in.js";
import { child, entries, type Entry, type Mapping, type Node } from "./tree.js";

interface Schema {
  readonly description?: string;
  readonly properties?: Readonly<Record<string, Schema>>;
}

/** What other tools and ICDs call our keys. */
const SYNONYMS: Readonly<Record<string, string>> = {
  description: "doc",
  comment: "doc",
  units: "unit",
  scale: "lsb",
  factor: "lsb",
  offset: "bit",
  bits: "type",
  values: "enum",
  states: "enum",
  endian: "byteOrder",
  endianness: "byteOrder",
  size: "length",
  repeat: "count",
  coarse: "coarseBits",
  fine: "fineBits",
  value: "const",
  when: "if",
  if: "when",
};

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "text",
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a mapping",
};

let validator: ValidateFunction | undefined;

function compileSchema(): ValidateFunction {
  const schema = JSON.parse(readFileSync(join(packageRoot(), "dictionary", "schema.json"), "utf8")) as object;
  const options = { allErrors: true, verbose: true, allowUnionTypes: true, ownProperties: true, inlineRefs: true };
  return new Ajv({ ...options, strictTypes: false, validateSchema: false, code: { optimize: false } }).compile(schema);
}

function toPlain(node: Node): unknown {
  if (node.kind === "sequence") return node.items.map(toPlain);
  if (node.kind === "mapping")
    return Object.fromEntries(entries(node).map(({ key, value }) => [key.text, toPlain(value)]));
  return node.kind === "scalar" ? node.value : null;
}

function describe(node: Node): string {
  if (node.kind === "scalar" && node.quoted) return `the quoted text ${quote(node.text)}`;
  if (node.kind === "scalar") return node.text === "" ? "nothing" : quote(node.text);
  return node.kind === "sequence" ? "a list" : "a mapping";
}

function expectation({ keyword, params, message }: ErrorObject): string {
  const { type, allowedValues, allowedValue, limit } = params as Record<string, string | string[]>;
  switch (keyword) {
    case "type": {
      const types = [type!]
        .flat()
        .filter((each, _, all) => each !== "null" && (!all.includes("null") || !/number|boolean/.test(each)));
      return `must be ${types.map((each) => TYPE_WORDS[each]).join(" or ")}`;
    }
    case "enum":
      return `must be one of ${[allowedValues].flat().join(", ")}`;
    case "const":
      return `must be ${String(allowedValue)}`;
    case "minimum":
    case "maximum":
      return `must be at ${keyword === "minimum" ? "least" : "most"} ${String(limit)}`;
    case "pattern":
      return "has a character that it may not have";
    default:
      return message ?? "is not valid";
  }
}

/** Checks a file against the JSON Schema, and gives its tree with each faulty value marked invalid. */
export function checkSchema(tree: Node, reporter: Reporter): Node {
  const validate = (validator ??= compileSchema());
  if (validate(toPlain(tree))) return tree;
  const invalid = new Set<Node>();
  /** Keys that are missing or misspelt, by mapping. */
  const lacking = new Map<Node, Set<string>>();
  const lack = (node: Node, key: string): void =>
    void lacking.set(node, (lacking.get(node) ?? new Set<string>()).add(key));

  // Unknown keys come first, since a misspelt key explains a missing one.
  const errors = validate.errors!.filter(({ keyword }) => keyword !== "if");
  for (const error of errors.sort((a, b) => Number(a.keyword === "required") - Number(b.keyword === "required"))) {
    const path = error.instancePath
      .split("/")
      .slice(1)
      .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
    const node = path.reduce(
      (outer, step) => (outer.kind === "sequence" ? outer.items[Number(step)]! : child(outer, step)!),
      tree,
    );
    const schema = error.parentSchema as Schema;
    const { additionalProperty, missingProperty } = error.params as Record<string, string | undefined>;
    if (additionalProperty !== undefined) {
      const meant = reportUnknownKey((node as Mapping).entries.get(additionalProperty)!, schema, reporter);
      if (meant !== undefined) lack(node, meant);
      invalid.add(child(node, additionalProperty)!);
    } else if (missingProperty !== undefined) {
      if (lacking.get(node)?.has(missingProperty)) continue;
      lack(node, missingProperty);
      reporter.error(
        "missing-key",
        node.at,
        `add ${quote(missingProperty)}. ${schema.properties![missingProperty]!.description}`,
      );
    } else if (node.kind !== "invalid" && !invalid.has(node)) {
      invalid.add(node);
      const key = path.findLast((step) => !/^\d+$/.test(step));
      const subject =
        key === undefined ? "a dictionary" : key === path.at(-1) ? quote(key) : `an item of ${quote(key)}`;
      const help = key === undefined ? "Start it with `decom: 1` and `name`." : (schema.description ?? "");
      reporter.error(
        "bad-value",
        node.at,
        `${subject} ${expectation(error)}, but is ${describe(node)}. ${help}`.trim(),
      );
    }
  }

  function mark(node: Node): Node {
    const { at } = node;
    if (invalid.has(node)) return { kind: "invalid", at };
    if (node.kind === "sequence") return { ...node, items: node.items.map(mark) };
    if (node.kind !== "mapping") return node;
    const marked = new Map(entries(node).map(({ key, value }) => [key.text, { key, value: mark(value) }]));
    for (const text of lacking.get(node) ?? []) {
      if (!marked.has(text))
        marked.set(text, {
          key: { kind: "scalar", at, value: text, text, quoted: false },
          value: { kind: "invalid", at },
        });
    }
    return { ...node, entries: marked };
  }
  return mark(tree);
}

/** Gives the key that was probably meant. */
function reportUnknownKey({ key, value }: Entry, schema: Schema, reporter: Reporter): string | undefined {
  const known = Object.keys(schema.properties ?? {});
  const synonym = Object.hasOwn(SYNONYMS, key.text) ? SYNONYMS[key.text] : undefined;
  const splitText = value.kind === "scalar" && value.text === "" && !value.quoted;
  const meant = synonym !== undefined && known.includes(synonym) ? synonym : nearest(key.text, known);
  let fix = meant === undefined ? `the keys here are ${known.join(", ")}` : `did you mean ${quote(meant)}?`;
  if (splitText && meant === undefined)
    fix = "if this is part of the text before it, put quotes around that text, since a comma ends it";
  reporter.error("unknown-key", key.at, `unknown key ${quote(key.text)}; ${fix}`);
  return meant;
}
