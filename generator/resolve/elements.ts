// A field's `type`, with its byte order, length and counts.

import type { FloatFormat } from "../../runtime/floats.js";
import type { Order } from "../../runtime/writer.js";
import { quote, type Reporter } from "../diagnostics.js";
import { PARAMETER_RANGE, type Scope } from "../expression/check.js";
import { asInteger, asNumber } from "../expression/operators.js";
import type { Expression } from "../expression/tree.js";
import type { Count, Element, Struct } from "../model/model.js";
import { PRIMITIVE_TYPE } from "../text/naming.js";
import { child, entries, scalar, text, type Node, type Scalar } from "../source/tree.js";
import type { Context } from "./context.js";
import { resolveExpression } from "./expressions.js";

/** The byte and bit order that fields inherit. */
export interface Orders {
  /** `big`, `little` or a permutation. */
  readonly byteOrder: string;
  readonly lsbFirst: boolean;
}

export const BIG_ENDIAN: Orders = { byteOrder: "big", lsbFirst: false };

const ASCENDING = "12345678";

/** The orders inside `node`: its own, else those around it. */
export function resolveOrders(node: Node, outer: Orders, reporter: Reporter): Orders {
  const given = scalar(node, "byteOrder");
  const valid =
    given !== undefined &&
    (/^(big|little)$/.test(given.text) ||
      [...given.text].sort().join("") === ASCENDING.slice(0, given.text.length || 1));
  if (given !== undefined && !valid) {
    reporter.error(
      "bad-byte-order",
      given.at,
      `${quote(given.text)} is not a byte order; write big, little, or each digit from 1 up once, as in "2143"`,
    );
  }
  const bitOrder = text(node, "bitOrder");
  return {
    byteOrder: valid ? given.text : outer.byteOrder,
    lsbFirst: bitOrder === undefined ? outer.lsbFirst : bitOrder === "lsb-first",
  };
}

/** A byte order as one digit for each byte, or undefined if it is a permutation of another size. */
export function digitsOf(byteOrder: string, size: number): string | undefined {
  const ascending = ASCENDING.slice(0, size);
  if (byteOrder === "big" || byteOrder === "little")
    return byteOrder === "big" ? ascending : [...ascending].reverse().join("");
  return byteOrder.length === size ? byteOrder : undefined;
}

export function isIdentity(digits: string): boolean {
  return ASCENDING.startsWith(digits);
}

/** Where a field is being resolved. */
export interface Site {
  readonly context: Context;
  readonly scope: Scope;
  readonly orders: Orders;
  /** The position within a byte, if it is known. */
  readonly phase: number | undefined;
}

function resolveOrder(node: Node, sizeBits: number, site: Site): Order | undefined {
  const { reporter } = site.context;
  const { byteOrder, lsbFirst } = resolveOrders(node, site.orders, reporter);
  const own = scalar(node, "byteOrder");
  const fail = (message: string): undefined => reporter.error("bad-byte-order", own?.at ?? node.at, message);
  if (lsbFirst)
    return own === undefined || byteOrder === "little"
      ? "lsb"
      : fail("fields packed LSB-first are little-endian; move this one to a struct with `bitOrder: msb-first`");
  if (byteOrder === "big") return "";
  if (sizeBits % 8 !== 0) {
    const inOneByte = sizeBits + (site.phase ?? 0) <= 8 && (child(node, "count") === undefined || 8 % sizeBits === 0);
    if (inOneByte && (own === undefined || byteOrder === "little")) return "";
    return fail(
      `${sizeBits} bits are not whole bytes to swap; put the bit fields in a struct with \`word: true\`, or use \`bitOrder: lsb-first\``,
    );
  }
  const digits = sizeBits === 8 && own === undefined ? "1" : digitsOf(byteOrder, sizeBits / 8);
  if (digits === undefined)
    return fail(
      `the byte order "${byteOrder}" does not suit ${sizeBits / 8} bytes; give this field a \`byteOrder\` with ${sizeBits / 8} digits`,
    );
  return isIdentity(digits) ? "" : digits;
}

export function resolveCount(node: Node, { scope, context: { reporter } }: Site): Count | undefined {
  if (node.kind !== "scalar") return undefined;
  if (node.text === "rest") return { kind: "rest" };
  const expression = resolveExpression(node, scope, reporter, asNumber);
  if (expression?.kind !== "literal") return expression && { kind: "expression", expression, text: node.text };
  const value = Number(expression.value);
  if (Number.isSafeInteger(value) && value >= 0) return { kind: "fixed", value };
  return reporter.error(
    "bad-value",
    node.at,
    `${quote(node.text)} comes out as ${value}; give a whole number from 0 up`,
  );
}

function resolvePrimitive(node: Node, type: Scalar, site: Site): Element | undefined {
  const { reporter } = site.context;
  if (type.text === "string" || type.text === "bytes") {
    const given = child(node, "length");
    if (given === undefined)
      return reporter.error(
        "missing-key",
        node.at,
        `a ${type.text} field needs a \`length\`; add its bytes as a number, an expression or \`rest\``,
      );
    const length = resolveCount(given, site);
    const encoding = text(node, "encoding") === "latin1" ? "latin1" : "utf-8";
    return length && (type.text === "bytes" ? { kind: "bytes", length } : { kind: "string", length, encoding });
  }
  const sizeBits = type.text === "bool" ? 1 : Number(/\d+$/.exec(type.text.replace("m1750a", ""))![0]);
  const signed = type.text.startsWith("i");
  if (sizeBits < (signed ? 2 : 1) || sizeBits > 64) {
    return reporter.error(
      "unknown-name",
      type.at,
      `there is no type ${quote(type.text)}; use u1 to u64, i2 to i64, or \`bytes\` for more`,
    );
  }
  const order = resolveOrder(node, sizeBits, site);
  if (order === undefined) return undefined;
  if (type.text === "bool") return { kind: "bool", sizeBits, order };
  return /^[ui]/.test(type.text)
    ? { kind: "integer", signed, sizeBits, order }
    : { kind: "float", format: type.text as FloatFormat, sizeBits, order };
}

function resolveArguments(
  node: Node,
  struct: Struct,
  { scope, context: { reporter } }: Site,
): Expression[] | undefined {
  const given = child(node, "with");
  for (const { key } of entries(given).filter(({ key }) => !struct.parameters.includes(key.text))) {
    reporter.error(
      "unknown-name",
      key.at,
      `${struct.name} has no parameter ${quote(key.text)}; add it to the struct's \`parameters\`, or remove it`,
    );
  }
  const values = struct.parameters.map((name) => {
    const value = child(given, name);
    if (value === undefined && given?.kind !== "invalid")
      return reporter.error(
        "missing-key",
        node.at,
        `${struct.name} needs its parameter; add \`with: { ${name}: ... }\``,
      );
    const expression = resolveExpression(value, scope, reporter, asInteger);
    if (
      expression?.type.kind !== "integer" ||
      (expression.type.min >= PARAMETER_RANGE.min && expression.type.max <= PARAMETER_RANGE.max)
    )
      return expression;
    return reporter.error(
      "bad-expression",
      value!.at,
      "a parameter must lie within 32 bits; bound it with min() and max()",
    );
  });
  return values.every((value) => value !== undefined) ? values : undefined;
}

/** What other languages call our types. */
function familiarType(name: string): string | undefined {
  const integer = /^(u?)int(\d+)(_t)?$/i.exec(name);
  if (integer !== null) return `${integer[1] ? "u" : "i"}${integer[2]}`;
  const floats: Readonly<Record<string, string>> = {
    float: "f32",
    float32: "f32",
    double: "f64",
    float64: "f64",
    boolean: "bool",
  };
  return Object.hasOwn(floats, name) ? floats[name] : undefined;
}

const COMMON_TYPES = [
  "u8",
  "u16",
  "u32",
  "u64",
  "i8",
  "i16",
  "i32",
  "i64",
  "bool",
  "f32",
  "f64",
  "m1750a32",
  "m1750a48",
  "string",
  "bytes",
];

export function resolveElement(node: Node, type: Scalar, site: Site): Element | undefined {
  const { context } = site;
  if (PRIMITIVE_TYPE.test(type.text)) return resolvePrimitive(node, type, site);
  const familiar = context.peek(type.text, type.at) === undefined ? familiarType(type.text) : undefined;
  if (familiar !== undefined)
    return context.reporter.error(
      "unknown-name",
      type.at,
      `unknown type ${quote(type.text)}; did you mean "${familiar}"?`,
    );
  const definition = context.find(type.text, type.at, ["structs", "times", "packets"], COMMON_TYPES);
  if (definition === undefined) return undefined;
  if (definition.section === "packets") {
    const packet = context.resolve.packet(definition, type.at, context);
    return packet && { kind: "packet", packet };
  }
  const orders = resolveOrders(node, site.orders, context.reporter);
  const struct = context.resolve.struct(definition, orders, type.at, context);
  const values = struct && resolveArguments(node, struct, site);
  return struct && values && { kind: "struct", struct, arguments: values };
}
