import type { Location, Reporter } from "../diagnostics.js";
import { items, type Node } from "../source/tree.js";

const MAX_FIELDS = 500_000;
const MAX_CHARACTERS = 2 ** 24;

const lengths = new WeakMap<Node, number>();

function lengthOf(node: Node | undefined): number {
  if (node === undefined || node.kind === "invalid") return 0;
  if (node.kind === "scalar") return node.text.length;
  if (!lengths.has(node)) {
    const parts = node.kind === "sequence" ? node.items : [...node.entries.values()].map(({ value }) => value);
    lengths.set(
      node,
      parts.reduce((sum, part) => sum + lengthOf(part), 0),
    );
  }
  return lengths.get(node)!;
}

/**
 * Counts the rows that are written out again: a parent's for each packet that extends it, and a struct's for each further
 * byte order. Like aliases, they multiply a small file.
 */
export class CopyBudget {
  readonly #reporter: Reporter;
  #fields = 0;
  #characters = 0;

  constructor(reporter: Reporter) {
    this.#reporter = reporter;
  }

  /** Whether these lists of rows may be copied once more. Only the first refusal is reported. */
  add(lists: readonly (Node | undefined)[], at: Location): boolean {
    if (this.#passedLimit() !== undefined) return false;
    for (const list of lists) {
      this.#fields += items(list).length;
      this.#characters += lengthOf(list);
    }
    const limit = this.#passedLimit();
    if (limit === undefined) return true;
    const message = `parents and byte orders repeat more than the limit of ${limit}; move the shared fields to a struct`;
    return this.#reporter.error("limit", at, message) ?? false;
  }

  #passedLimit(): string | undefined {
    if (this.#fields > MAX_FIELDS) return `${MAX_FIELDS} fields`;
    return this.#characters > MAX_CHARACTERS ? `${MAX_CHARACTERS} characters of text` : undefined;
  }
}
