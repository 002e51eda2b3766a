// Typed expressions. Every one is a function of raw values, so it means the same in decoding and in encoding.

import type { Calibration } from "../../runtime/calibration.js";
import type { BlobElement, Enum, NumberElement, StoredField, Struct } from "../model/model.js";
import type { Ranges } from "../model/ranges.js";

/** One number or string on the wire, at a fixed distance from the start of a field of the current layout. */
export interface Reference {
  /** Such as `quality.mode` or `words[3]`. */
  readonly path: string;
  readonly root: StoredField;
  /** From the start of `root`. */
  readonly offsetBits: number;
  /** The field at the end of the path. */
  readonly field: StoredField;
  readonly element: NumberElement | BlobElement;
  readonly sizeBits: number;
  /** The swapped word that it lies in, and that word's offset from the start of `root`. */
  readonly word: { readonly offsetBits: number; readonly order: string } | undefined;
}

export interface IntegerType {
  readonly kind: "integer";
  readonly min: bigint;
  readonly max: bigint;
  /** The enums whose labels it can be compared with. */
  readonly enums?: readonly Enum[];
}

export type ValueType = IntegerType | { readonly kind: "float" | "boolean" | "string" | "time" };

export type Value = bigint | number | boolean | string;

export type BinaryOperator =
  "+" | "-" | "*" | "/" | "%" | "**" | "&" | "|" | "<<" | ">>" | "==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||";

export type Expression = { readonly type: ValueType } & (
  | { readonly kind: "literal"; readonly value: Value }
  | { readonly kind: "field"; readonly reference: Reference }
  | { readonly kind: "parameter"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: "-" | "!"; readonly operand: Expression }
  | {
      readonly kind: "binary";
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: "choice"; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "call"; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: "time"; readonly struct: Struct; readonly operands: readonly Expression[] }
  | { readonly kind: "curve"; readonly pieces: Calibration; readonly operand: Expression }
  | { readonly kind: "in"; readonly ranges: Ranges; readonly operand: Expression }
);

export const FLOAT: ValueType = { kind: "float" };
export const BOOLEAN: ValueType = { kind: "boolean" };

export function literal(value: Value): Expression {
  if (typeof value === "bigint") return { kind: "literal", value, type: { kind: "integer", min: value, max: value } };
  return {
    kind: "literal",
    value,
    type: typeof value === "number" ? FLOAT : typeof value === "string" ? { kind: "string" } : BOOLEAN,
  };
}

/** All of the tests together. */
export function allOf(tests: readonly { readonly expression: Expression }[]): Expression {
  if (tests.length === 0) return literal(true);
  const parts = tests.map(({ expression }) => expression);
  return parts.reduce((left, right) => ({ kind: "binary", operator: "&&", left, right, type: BOOLEAN }));
}

/** Whether a value of this type needs a `bigint`. */
export function isWide(type: ValueType): boolean {
  return (
    type.kind === "integer" &&
    (type.max > BigInt(Number.MAX_SAFE_INTEGER) || type.min < BigInt(Number.MIN_SAFE_INTEGER))
  );
}

/** The expression with `change` applied to each of its operands. */
export function mapOperands(expression: Expression, change: (operand: Expression) => Expression): Expression {
  switch (expression.kind) {
    case "unary":
    case "curve":
    case "in":
      return { ...expression, operand: change(expression.operand) };
    case "binary":
      return { ...expression, left: change(expression.left), right: change(expression.right) };
    case "choice":
      return { ...expression, test: change(expression.test), yes: change(expression.yes), no: change(expression.no) };
    case "call":
    case "time":
      return { ...expression, operands: expression.operands.map(change) };
    default:
      return expression;
  }
}

/** The expression and all that it holds, in the order written. */
export function nodesOf(expression: Expression): Expression[] {
  const nodes: Expression[] = [];
  const visit = (node: Expression): Expression => {
    nodes.push(node);
    return mapOperands(node, visit);
  };
  visit(expression);
  return nodes;
}

export function referencesOf(expression: Expression): Reference[] {
  return nodesOf(expression).flatMap((node) => (node.kind === "field" ? [node.reference] : []));
}
