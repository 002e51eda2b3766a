// What can be learnt of an expression without running it.

import { complement, intersection, union, type Ranges } from "../model/ranges.js";
import { BOOLEAN, type Expression, type IntegerType, type Reference } from "./tree.js";

/** The parts of `a && b && c`. */
export function conjuncts(expression: Expression): Expression[] {
  if (expression.kind !== "binary" || expression.operator !== "&&") return [expression];
  return [...conjuncts(expression.left), ...conjuncts(expression.right)];
}

/** A test of one integer field against a set of values. */
interface ValueSet {
  readonly operand: Expression;
  readonly reference: Reference;
  readonly ranges: Ranges;
}

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", "<=": ">=", ">": "<", ">=": "<=" };

/** The values of one field that make a test true, if that field is all it reads and the test is a plain one. */
export function valueSet(test: Expression): ValueSet | undefined {
  const of = (operand: Expression, ranges: (type: IntegerType) => Ranges): ValueSet | undefined =>
    operand.kind === "field" && operand.type.kind === "integer"
      ? {
          operand,
          reference: operand.reference,
          ranges: intersection(union(ranges(operand.type)), [[operand.type.min, operand.type.max]]),
        }
      : undefined;
  if (test.kind === "in") return of(test.operand, () => test.ranges);
  if (test.kind === "unary") {
    const inner = valueSet(test.operand);
    return inner && of(inner.operand, ({ min, max }) => complement(inner.ranges, min, max));
  }
  if (test.kind !== "binary") return undefined;
  if (test.operator === "&&" || test.operator === "||") {
    const [a, b] = [valueSet(test.left), valueSet(test.right)];
    if (a === undefined || a.reference.path !== b?.reference.path) return undefined;
    return {
      ...a,
      ranges: test.operator === "&&" ? intersection(a.ranges, b.ranges) : union([...a.ranges, ...b.ranges]),
    };
  }
  const mirrored = test.left.kind === "literal";
  const [operand, constant] = mirrored ? [test.right, test.left] : [test.left, test.right];
  if (constant.kind !== "literal" || typeof constant.value !== "bigint") return undefined;
  const { value } = constant;
  const operator = mirrored ? (MIRRORED[test.operator] ?? test.operator) : test.operator;
  return of(operand, ({ min, max }) => [
    ...(/<|!/.test(operator) ? [[min, value - 1n] as const] : []),
    ...(/^[=<>]=/.test(operator) ? [[value, value] as const] : []),
    ...(/>|!/.test(operator) ? [[value + 1n, max] as const] : []),
  ]);
}

/** A test, as a set of values where it is one. */
export function normalise(test: Expression): Expression {
  const set = valueSet(test);
  return set === undefined ? test : { kind: "in", operand: set.operand, ranges: set.ranges, type: BOOLEAN };
}

/** `reference * factor + offset`. */
interface Line {
  readonly reference: Reference | undefined;
  readonly factor: number;
  readonly offset: number;
}

/** An expression as a straight line in at most one field, which lets an encoder work that field out. */
export function asLine(expression: Expression): Line | undefined {
  const constant = (value: unknown): Line => ({ reference: undefined, factor: 0, offset: Number(value) });
  if (expression.kind === "literal") return constant(expression.value);
  if (expression.kind === "field") {
    const { reference } = expression;
    if (expression.type.kind !== "integer") return undefined;
    return reference.field.constant === undefined
      ? { reference, factor: 1, offset: 0 }
      : constant(reference.field.constant);
  }
  if (expression.kind !== "binary") return undefined;
  const [a, b] = [asLine(expression.left), asLine(expression.right)];
  if (a === undefined || b === undefined || (a.reference !== undefined && b.reference !== undefined)) return undefined;
  const reference = a.reference ?? b.reference;
  const scaled = (line: Line, by: number): Line | undefined =>
    by === 0 || !Number.isFinite(by) ? undefined : { reference, factor: line.factor * by, offset: line.offset * by };
  switch (expression.operator) {
    case "+":
      return { reference, factor: a.factor + b.factor, offset: a.offset + b.offset };
    case "-":
      return { reference, factor: a.factor - b.factor, offset: a.offset - b.offset };
    case "*":
      return a.reference === undefined ? scaled(b, a.offset) : scaled(a, b.offset);
    case "/":
      return b.reference === undefined ? scaled(a, 1 / b.offset) : undefined;
    default:
      return undefined;
  }
}
