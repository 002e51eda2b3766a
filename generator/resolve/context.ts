import { note, quote, type Location, type Reporter } from "../diagnostics.js";
import type { Enum, Notes, Packet, Struct } from "../model/model.js";
import { claim, pascalCase, typeNameFault } from "../text/naming.js";
import type { Source } from "../source/load.js";
import { child, entries, text, type Node } from "../source/tree.js";
import { suggest } from "../text/suggest.js";
import { CopyBudget } from "./copy-budget.js";
import type { Orders } from "./elements.js";

export type Section = "enums" | "times" | "checksums" | "structs" | "packets";

const SECTIONS: readonly Section[] = ["enums", "times", "checksums", "structs", "packets"];

/** One named entry of a dictionary. */
export interface Definition {
  readonly section: Section;
  /** Its name in generated code, which has its dictionary's name in front if another definition has taken it. */
  readonly name: string;
  readonly at: Location;
  readonly node: Node;
}

interface FileScope {
  readonly own: Map<string, Definition>;
  /** The files that it imports, directly or not, the nearest first. */
  readonly imported: FileScope[];
  /** Whether a fault that has been reported may have hidden some names. */
  incomplete: boolean;
}

/** Resolves the definitions that a field can name. They hold fields in turn, so this is where resolving recurses. */
interface Resolvers {
  struct(definition: Definition, outer: Orders, usedAt: Location, context: Context): Struct | undefined;
  packet(definition: Definition, usedAt: Location, context: Context): Packet | undefined;
}

const MAX_NESTING = 64;

/** The names in a dictionary and its imports, and what has been resolved so far. */
export class Context {
  readonly reporter: Reporter;
  readonly resolve: Resolvers;
  readonly copies: CopyBudget;
  /** Enums written inside fields. */
  readonly inlineEnums: Map<Node, Enum | undefined> = new Map();
  readonly #scopes = new Map<string, FileScope>();
  readonly #taken = new Set<string>();
  readonly #resolved = new Map<Definition, Map<string, unknown>>();
  readonly #resolving: Definition[] = [];
  /** How many levels of definitions lie below each, whichever order they were resolved in. */
  readonly #heights = new Map<Definition, number>();

  /** `files` has the dictionary itself last, after its imports. */
  constructor(files: readonly Source[], reporter: Reporter, resolve: Resolvers) {
    this.reporter = reporter;
    this.resolve = resolve;
    this.copies = new CopyBudget(reporter);
    for (const source of files.toReversed()) this.#scopes.set(source.file, this.#declare(source));
    for (const { file, imports } of files) {
      const scope = this.#scopes.get(file)!;
      const direct = imports.flatMap((source) => (source === undefined ? [] : [this.#scopes.get(source.file)!]));
      scope.imported.push(...new Set([...direct, ...direct.flatMap((each) => each.imported)]));
      scope.incomplete ||= direct.length < imports.length || direct.some((each) => each.incomplete);
    }
  }

  #declare({ tree }: Source): FileScope {
    const own = new Map<string, Definition>();
    for (const section of SECTIONS) {
      for (const { key, value } of entries(child(tree, section))) {
        const earlier = own.get(key.text);
        const fault = section === "checksums" ? undefined : typeNameFault(key.text);
        if (fault !== undefined) this.reporter.error("bad-name", key.at, `${quote(key.text)} ${fault}`);
        if (earlier !== undefined) {
          this.reporter.error(
            "duplicate-name",
            key.at,
            `${quote(key.text)} is already one of the ${earlier.section}; rename one`,
            note(earlier.at, "it is declared here"),
          );
          continue;
        }
        const wanted = this.#taken.has(key.text) ? pascalCase(`${text(tree, "name")} ${key.text}`) : key.text;
        own.set(key.text, { section, name: this.claimName(wanted), at: key.at, node: value });
      }
    }
    const incomplete =
      tree?.kind !== "mapping" || [...SECTIONS, "imports"].some((key) => child(tree, key)?.kind === "invalid");
    return { own, imported: [], incomplete };
  }

  claimName(wanted: string): string {
    return claim(wanted, this.#taken);
  }

  /** What a file defines itself, in its order. */
  definitions(file: string): Definition[] {
    return [...this.#scopes.get(file)!.own.values()];
  }

  /** A name as the file of `at` sees it. Its own definitions hide imported ones. */
  peek(name: string, at: Location): Definition | undefined {
    const scope = this.#scopes.get(at.file)!;
    const own = scope.own.get(name);
    if (own !== undefined) return own;
    const holders = scope.imported.filter((each) => each.own.has(name));
    const [first, second] = holders
      .filter((each) => !holders.some((other) => other.imported.includes(each)))
      .map((each) => each.own.get(name)!);
    if (first !== undefined && second !== undefined) {
      const places = [first, second].map((each) => note(each.at, "it is declared here"));
      this.reporter.error(
        "duplicate-name",
        at,
        `two imports define ${quote(name)}; rename one, or define it in this file`,
        ...places,
      );
    }
    return first;
  }

  /** As {@link peek}, but reports a name that is not in one of `sections`. `builtIn` names are suggested too. */
  find(
    name: string,
    at: Location,
    sections: readonly Section[],
    builtIn: readonly string[] = [],
  ): Definition | undefined {
    const scope = this.#scopes.get(at.file)!;
    const found = this.peek(name, at);
    if (found !== undefined && sections.includes(found.section)) return found;
    const wanted = sections.join(" or ");
    if (found !== undefined) {
      const fix =
        found.section === "enums" ? `give an integer \`type\` and \`enum: ${name}\`` : `name one of the ${wanted}`;
      return this.reporter.error(
        "unknown-name",
        at,
        `${quote(name)} is one of the ${found.section}; ${fix}`,
        note(found.at, "it is declared here"),
      );
    }
    if (scope.incomplete) return undefined;
    const visible = [scope, ...scope.imported].flatMap(({ own }) =>
      [...own].filter(([, each]) => sections.includes(each.section)),
    );
    const otherwise =
      name === "SpacePacket"
        ? "add `imports: [ccsds]`"
        : `define it under ${wanted}, or import the dictionary that does`;
    return this.reporter.error(
      "unknown-name",
      at,
      `unknown name ${quote(name)}; ${suggest(name, [...visible.map(([each]) => each), ...builtIn], otherwise)}`,
    );
  }

  /** Resolves a definition once for each `variant`. `usedAt` is where a cycle is reported. */
  once<T>(definition: Definition, variant: string, usedAt: Location, resolve: () => T | undefined): T | undefined {
    const results = this.#resolved.get(definition) ?? new Map<string, unknown>();
    const user = this.#resolving.at(-1);
    const use = (result: unknown): T | undefined => {
      const height = (this.#heights.get(definition) ?? 0) + 1;
      if (user === undefined || user === definition) return result as T | undefined;
      if (height >= MAX_NESTING) return this.#tooDeep(usedAt);
      this.#heights.set(user, Math.max(this.#heights.get(user) ?? 0, height));
      return result as T | undefined;
    };
    if (results.has(variant)) return use(results.get(variant));
    const start = this.#resolving.indexOf(definition);
    if (start >= 0) {
      const circle = [...this.#resolving.slice(start), definition].map(({ name }) => name).join(" -> ");
      return this.reporter.error(
        "cycle",
        usedAt,
        `${quote(definition.name)} is defined in terms of itself (${circle}); remove one of these uses`,
      );
    }
    if (this.#resolving.length >= MAX_NESTING) return this.#tooDeep(usedAt);
    this.#resolving.push(definition);
    const result = definition.node.kind === "mapping" ? resolve() : undefined;
    this.#resolving.pop();
    this.#resolved.set(definition, results.set(variant, result));
    return use(result);
  }

  #tooDeep(at: Location): undefined {
    return this.reporter.error(
      "limit",
      at,
      `definitions are nested more than ${MAX_NESTING} deep; flatten some of them`,
    );
  }

  /** What a definition has been resolved to, in all its variants. */
  resultsOf(definition: Definition): unknown[] {
    return [...(this.#resolved.get(definition)?.values() ?? [])];
  }
}

export function notesOf(node: Node): Notes {
  const read = (key: string): string | undefined => text(node, key)?.trim() || undefined;
  return { doc: read("doc"), icd: read("icd"), ref: read("ref"), erratum: read("erratum") };
}
