// Parsed YAML, with a position on every node.

import type { Location } from "../diagnostics.js";

export interface Scalar {
  readonly kind: "scalar";
  readonly at: Location;
  /** What YAML makes of it. */
  readonly value: string | number | boolean | null;
  /** What the user wrote, so that `on`, `1.10` and `null` can stay text. */
  readonly text: string;
  readonly quoted: boolean;
}

export interface Sequence {
  readonly kind: "sequence";
  readonly at: Location;
  readonly items: readonly Node[];
}

export interface Entry {
  readonly key: Scalar;
  readonly value: Node;
}

export interface Mapping {
  readonly kind: "mapping";
  readonly at: Location;
  readonly entries: ReadonlyMap<string, Entry>;
}

/** Stands for a value whose fault has been reported, so that later passes say nothing more of it. */
export interface Invalid {
  readonly kind: "invalid";
  readonly at: Location;
}

export type Node = Scalar | Sequence | Mapping | Invalid;

export function child(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === "mapping" ? node.entries.get(key)?.value : undefined;
}

export function scalar(node: Node | undefined, key: string): Scalar | undefined {
  const value = child(node, key);
  return value?.kind === "scalar" ? value : undefined;
}

export function text(node: Node | undefined, key: string): string | undefined {
  return scalar(node, key)?.text;
}

export function flag(node: Node | undefined, key: string): boolean {
  return scalar(node, key)?.value === true;
}

export function entries(node: Node | undefined): Entry[] {
  return node?.kind === "mapping" ? [...node.entries.values()] : [];
}

/** The items of a sequence, or a lone value as one item. */
export function items(node: Node | undefined): readonly Node[] {
  return node === undefined ? [] : node.kind === "sequence" ? node.items : [node];
}

/** Those of `keys` that the mapping has. */
export function present(node: Node | undefined, keys: readonly string[]): string[] {
  return keys.filter((key) => child(node, key) !== undefined);
}

/** Whether a fault has been reported in this node or below it. */
export function isDamaged(node: Node | undefined): boolean {
  if (node?.kind === "sequence") return node.items.some(isDamaged);
  return node?.kind === "invalid" || entries(node).some(({ value }) => isDamaged(value));
}

export type Row = Readonly<Record<string, string | number | Node>>;

/** A mapping that a shorthand stands for, placed where the shorthand is. */
export function mapping(at: Location, row: Row): Mapping {
  const leaf = (value: string | number): Scalar => ({ kind: "scalar", at, value, text: String(value), quoted: false });
  const entry = (key: string, value: Row[string]): Entry => ({
    key: leaf(key),
    value: typeof value === "object" ? value : leaf(value),
  });
  return { kind: "mapping", at, entries: new Map(Object.entries(row).map(([key, value]) => [key, entry(key, value)])) };
}
