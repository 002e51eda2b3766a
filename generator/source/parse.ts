import { isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument, type Node as YamlNode, type YAMLMap } from "yaml";
import { note, quote, type Location, type Reporter } from "../diagnostics.js";
import { entries, items, type Entry, type Node } from "./tree.js";

const MAX_DEPTH = 64;
/** Aliases can multiply a small file without end, so the nodes and the text that they add are counted. */
const MAX_ALIASED_NODES = 1_000_000;
const MAX_ALIASED_CHARACTERS = 2 ** 23;

const FIXES: Readonly<Record<string, string>> = {
  RESOURCE_EXHAUSTION: `nest values at most ${MAX_DEPTH} deep`,
  TAB_AS_INDENT: "indent with spaces",
  MULTIPLE_DOCS: "keep one dictionary in a file, and remove the `---`",
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put quotes around text that holds ": "',
  BLOCK_IN_FLOW: 'put quotes around text that holds ": "',
  TAG_RESOLVE_FAILED: 'put quotes around a value that starts with "!"',
};

class LimitError extends Error {}

/** Parses a YAML file, with aliases and merge keys expanded. Undefined when its syntax is wrong. */
export function parseYaml(file: string, source: string, reporter: Reporter): Node | undefined {
  const lineCounter = new LineCounter();
  const locate = (offset: number): Location => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line: Math.max(line, 1), column: Math.max(col, 1) };
  };
  const document = parseDocument(source, { lineCounter, schema: "core", uniqueKeys: false, prettyErrors: false });
  const faults = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
  const lines = new Set<number>();
  for (const { code, message, pos } of faults) {
    const at = locate(pos[0]);
    const nearby = source.slice(source.lastIndexOf("\n", pos[0]) + 1, pos[1] + 80);
    const fix = /(:|^ *-?)\u00a0/m.test(nearby)
      ? "there is a no-break space here, which YAML does not take for a space; replace it"
      : (FIXES[code] ?? "check the indentation, brackets and quotes here and just before");
    const cause = code === "MULTIPLE_DOCS" ? "The file holds several YAML documents" : message;
    if (!lines.has(at.line)) reporter.error("yaml-syntax", at, `${cause}; ${fix}`);
    lines.add(at.line);
  }
  if (faults.length > 0) return undefined;

  const anchors = new Map<string, { node: Node; size: number; length: number; height: number }>();
  let nodes = 0;
  let aliased = 0;
  let characters = 0;
  let aliasedCharacters = 0;
  /** The depth of the deepest value within the one that is being converted. */
  let deepest = 0;

  function reach(depth: number, at: Location): void {
    if (depth > MAX_DEPTH) throw new LimitError(`values are nested more than ${MAX_DEPTH} deep`, { cause: at });
    deepest = Math.max(deepest, depth);
  }

  function convert(source: unknown, outer: Location, depth: number): Node {
    const yaml = source as YamlNode | null;
    const at = yaml?.range ? locate(yaml.range[0]) : outer;
    reach(depth, at);
    if (isAlias(yaml)) {
      const anchor = anchors.get(yaml.source);
      if (anchor === undefined) {
        reporter.error(
          "yaml-syntax",
          at,
          `no anchor ${quote(`&${yaml.source}`)} is complete before this alias; define it earlier, or quote the text`,
        );
        return { kind: "invalid", at };
      }
      reach(depth + anchor.height, at);
      nodes += anchor.size;
      aliased += anchor.size;
      if (aliased > MAX_ALIASED_NODES)
        throw new LimitError(`aliases add more than ${MAX_ALIASED_NODES} values`, { cause: at });
      characters += anchor.length;
      aliasedCharacters += anchor.length;
      if (aliasedCharacters > MAX_ALIASED_CHARACTERS)
        throw new LimitError(`aliases add more than ${MAX_ALIASED_CHARACTERS} characters of text`, { cause: at });
      return anchor.node;
    }
    const before = nodes++;
    const charactersBefore = characters;
    const deepestBefore = deepest;
    deepest = depth;
    let node: Node = { kind: "scalar", at, value: null, text: "", quoted: false };
    if (isSeq(yaml)) node = { kind: "sequence", at, items: yaml.items.map((item) => convert(item, at, depth + 1)) };
    else if (isMap(yaml)) node = { kind: "mapping", at, entries: convertEntries(yaml, at, depth) };
    else if (isScalar(yaml)) {
      const text = yaml.source ?? String(yaml.value);
      characters += text.length;
      const value =
        typeof yaml.value === "object" && yaml.value !== null ? text : (yaml.value as string | number | boolean | null);
      node = { kind: "scalar", at, value, text, quoted: yaml.type !== "PLAIN" };
    }
    if (yaml?.anchor !== undefined) {
      const length = characters - charactersBefore;
      anchors.set(yaml.anchor, { node, size: nodes - before, length, height: deepest - depth });
    }
    deepest = Math.max(deepest, deepestBefore);
    return node;
  }

  function convertEntries(map: YAMLMap, at: Location, depth: number): Map<string, Entry> {
    const own = new Map<string, Entry>();
    const merged: Entry[] = [];
    for (const pair of map.items) {
      const key = convert(pair.key, at, depth + 1);
      const value = convert(pair.value, key.at, depth + 1);
      const earlier = key.kind === "scalar" ? own.get(key.text) : undefined;
      if (key.kind !== "scalar") {
        reporter.error("yaml-syntax", key.at, "a key must be plain text; put quotes around it");
      } else if (key.text === "<<" && !key.quoted) {
        if (items(value).some((item) => item.kind === "scalar"))
          reporter.error("yaml-syntax", value.at, "only a mapping can be merged; give `<<` an alias of one");
        for (const entry of items(value).flatMap(entries)) merged.push(entry);
      } else if (earlier !== undefined) {
        const first = note(earlier.key.at, "it is first given here");
        reporter.error("duplicate-key", key.at, `${quote(key.text)} is given twice; remove or rename one`, first);
      } else own.set(key.text, { key, value });
    }
    for (const entry of merged) if (!own.has(entry.key.text)) own.set(entry.key.text, entry);
    return own;
  }

  try {
    return convert(document.contents, locate(0), 0);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return reporter.error(
      "limit",
      error.cause as Location,
      `${error.message}, which is the limit; use structs in their place`,
    );
  }
}
