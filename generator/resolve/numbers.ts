// Numbers are read from their text, so that none is rounded or misread on the way.

import type { Sizes } from "../../runtime/packet-type.js";
import { quote, type Reporter } from "../diagnostics.js";
import { parseInteger } from "../expression/parse.js";
import { union } from "../model/ranges.js";
import { items, scalar, type Node, type Scalar } from "../source/tree.js";

function integerOf(
  node: Scalar,
  reporter: Reporter,
  expected = "a whole number such as 76, 0x4C or 0b1001100",
): bigint | undefined {
  const whole = typeof node.value === "number" && /[.e]/i.test(node.text) && Number.isSafeInteger(node.value);
  const value = parseInteger(node.text) ?? (whole ? BigInt(node.value) : undefined);
  if (value !== undefined) return value;
  const fix = /^-?0\d+$/.test(node.text)
    ? "a leading zero could mean decimal, octal or binary, so drop it, or start with 0x, 0o or 0b"
    : `write ${expected}`;
  return reporter.error("bad-value", node.at, `${quote(node.text)} cannot be read as a number here; ${fix}`);
}

/** The value of `key`, which the schema has found to be a small integer. */
export function smallInteger(node: Node | undefined, key: string, reporter: Reporter): number | undefined {
  const given = scalar(node, key);
  const value = given && integerOf(given, reporter);
  return value === undefined ? undefined : Number(value);
}

/** `5` or `1..5`. */
export function rangeOf(node: Scalar, reporter: Reporter): readonly [bigint, bigint] | undefined {
  const [first = "", second = first, ...more] = node.text.split("..").map((end) => end.trim());
  const ends =
    more.length > 0 || first === node.text ? [node] : [first, second].map((text) => ({ ...node, text, value: text }));
  const [min, max = min] = ends.map(
    (end) => integerOf(end, reporter, "a whole number, or a range such as 1..5") ?? null,
  );
  if (typeof min !== "bigint" || typeof max !== "bigint") return undefined;
  return min <= max
    ? [min, max]
    : reporter.error("bad-value", node.at, `the range ${quote(node.text)} is empty; write ${max}..${min}`);
}

export function sizesOf(node: Node | undefined, reporter: Reporter): Sizes | undefined {
  const ranges = items(node).map((item) => (item.kind === "scalar" ? rangeOf(item, reporter) : undefined));
  if (ranges.length === 0 || !ranges.every((range) => range !== undefined)) return undefined;
  // Sizes that are listed one by one stay apart: a listed size is one whose spare bytes are expected.
  const spans = union(ranges.filter(([min, max]) => min < max));
  const singles = [...new Set(ranges.filter(([min, max]) => min === max).map(([min]) => min))];
  const apart = singles.filter((size) => !spans.some(([min, max]) => size >= min && size <= max));
  const all = [...spans, ...apart.map((size) => [size, size] as const)];
  return all.map(([min, max]) => [Number(min), Number(max)] as const).sort((a, b) => a[0] - b[0]);
}

/** A fraction in lowest terms, with a positive denominator. */
export interface Ratio {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export function gcd(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

function ratio(numerator: bigint, denominator: bigint): Ratio {
  const common = gcd(numerator, denominator) * (denominator < 0n ? -1n : 1n);
  return { numerator: numerator / common, denominator: denominator / common };
}

function power({ numerator, denominator }: Ratio, exponent: bigint): Ratio {
  return exponent < 0n
    ? ratio(denominator ** -exponent, numerator ** -exponent)
    : ratio(numerator ** exponent, denominator ** exponent);
}

const FACTOR =
  /^([+-]?)(?:(0x[\da-f]{1,16})|(0|[1-9]\d{0,40}|(?=\.\d))(?:\.(\d{0,60}))?(?:e([+-]?\d{1,3}))?)(?:\^([+-]?\d{1,3}))?$/i;

function factorOf(text: string): Ratio | undefined {
  const match = FACTOR.exec(text);
  if (match === null) return undefined;
  const [, sign, hex, whole = "", decimals = "", tens = "0", exponent = "1"] = match;
  const scale = power({ numerator: 10n, denominator: 1n }, BigInt(tens) - BigInt(decimals.length));
  const base = ratio(BigInt(hex ?? whole + decimals) * scale.numerator, scale.denominator);
  if ((base.numerator === 0n && exponent.startsWith("-")) || (exponent !== "1" && text.length > 24)) return undefined;
  const { numerator, denominator } = power(base, BigInt(exponent));
  return { numerator: sign === "-" ? -numerator : numerator, denominator };
}

/** A number, or a product such as `1/100` or `2^-31 * 3.14159`. */
export function ratioOf(node: Scalar, reporter: Reporter): Ratio | undefined {
  const pieces = node.text.replaceAll("**", "^").split(/\s*([*/])\s*/);
  let product: Ratio | undefined = pieces.length > 15 ? undefined : { numerator: 1n, denominator: 1n };
  for (let i = 0; i < pieces.length && product !== undefined; i += 2) {
    const factor = factorOf(pieces[i]!.replace(/\s*\^\s*/, "^"));
    if (factor === undefined || (pieces[i - 1] === "/" && factor.numerator === 0n)) product = undefined;
    else {
      const { numerator, denominator } = pieces[i - 1] === "/" ? power(factor, -1n) : factor;
      product = ratio(product.numerator * numerator, product.denominator * denominator);
    }
  }
  if (product !== undefined && Number.isFinite(toNumber(product))) return product;
  return reporter.error(
    "bad-value",
    node.at,
    `${quote(node.text)} cannot be read as a finite number; write it as 0.25, 2.5e-1, 1/4 or 2^-2`,
  );
}

/** The nearest double. */
export function toNumber({ numerator, denominator }: Ratio): number {
  const digits = Math.max(40 + String(denominator).length - String(numerator).length, 0);
  return Number(`${(numerator * 10n ** BigInt(digits)) / denominator}e-${digits}`);
}
