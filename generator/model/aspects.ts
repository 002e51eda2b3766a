// All that bears on decoding, as values that can be compared. Both the diff and the layout hash are made from these,
// so whatever is added to the model is added here once.

import type { Link } from "../../runtime/link/link.js";
import { showSizes } from "../../runtime/packet-type.js";
import type { Expression, Reference } from "../expression/tree.js";
import { isNumber, showCount, showEpoch } from "./fields.js";
import { innerFields } from "./members.js";
import type { Condition, Conversion, Count, Dictionary, Field, Packet, Prefix, StoredField, Struct } from "./model.js";
import { intersection, showRanges, type Ranges } from "./ranges.js";
import type { ChangeClass, ChangeCode } from "./changes.js";

export interface Aspect {
  readonly class: ChangeClass;
  readonly code: ChangeCode;
  /** Equal exactly when nothing changed, however it is spelled. */
  readonly key: string;
  /** For people. Undefined for none. */
  readonly text: string | undefined;
  /** Whether it is worked out from positions, and so changes whenever fields move. */
  readonly follows?: boolean;
}

/** By what a message calls them. */
export type Aspects = Readonly<Record<string, Aspect>>;

/** The name by which a field is known in the new revision. */
export type NameOf = (field: Field) => string;

export const ownName: NameOf = ({ name }) => name;

export function aspect(
  changeClass: ChangeClass,
  code: ChangeCode,
  text: string | undefined,
  key: unknown = text,
): Aspect {
  const exact = (_: string, value: unknown): unknown =>
    typeof value === "bigint" || typeof value === "number" ? String(value) : value;
  return { class: changeClass, code, text, key: JSON.stringify(key ?? null, exact) };
}

function pathOf({ root, path }: Reference, nameOf: NameOf): string {
  let fields: readonly Field[] = [root];
  return path.replace(/[A-Za-z_]\w*/g, (name) => {
    const field = fields.find((each) => each.name === name);
    fields = field ? innerFields(field) : [];
    return field ? nameOf(field) : name;
  });
}

/** An expression in one spelling. */
function spell(expression: Expression, nameOf: NameOf): string {
  const inner = (operand: Expression): string => spell(operand, nameOf);
  switch (expression.kind) {
    case "literal":
      return typeof expression.value === "string" ? JSON.stringify(expression.value) : String(expression.value);
    case "field":
      return pathOf(expression.reference, nameOf);
    case "parameter":
      return expression.name;
    case "unary":
      return expression.operator + inner(expression.operand);
    case "binary":
      return `(${inner(expression.left)} ${expression.operator} ${inner(expression.right)})`;
    case "choice":
      return `(${inner(expression.test)} ? ${inner(expression.yes)} : ${inner(expression.no)})`;
    case "call":
    case "time":
      return `${expression.kind === "call" ? expression.name : expression.struct.name}(${expression.operands.map(inner).join(", ")})`;
    case "curve":
      return `curve(${inner(expression.operand)}, ${expression.pieces.map(({ min, max, origin, coefficients }) => [min, max, origin, ...coefficients].join(" ")).join(", ")})`;
    case "in":
      return `${inner(expression.operand)} in [${showRanges(expression.ranges)}]`;
  }
}

/** The requirements of a test, each once and in one order. */
export function requirements(tests: readonly { readonly expression: Expression }[], nameOf: NameOf): string[] {
  const sets = new Map<string, Ranges>();
  const others = new Set<string>();
  const add = (test: Expression): void => {
    if (test.kind === "binary" && test.operator === "&&") return [test.left, test.right].forEach(add);
    if (test.kind !== "in") return void others.add(spell(test, nameOf));
    const operand = spell(test.operand, nameOf);
    sets.set(operand, intersection(test.ranges, sets.get(operand) ?? test.ranges));
  };
  for (const { expression } of tests) add(expression);
  const plain = [...sets].map(([operand, ranges]) => {
    const values = showRanges(ranges);
    return /^-?\d+$/.test(values) ? `${operand} == ${values}` : `${operand} in [${values}]`;
  });
  return [...plain, ...others].sort();
}

function testAspect(code: ChangeCode, tests: readonly Pick<Condition, "expression">[], nameOf: NameOf): Aspect {
  return aspect("wire", code, requirements(tests, nameOf).join(" && ") || undefined);
}

export function showConversion(conversion: Conversion | undefined): string | undefined {
  if (conversion?.kind !== "cases") return conversion?.kind === "enum" ? conversion.enum.name : conversion?.text;
  const cases = conversion.cases.map((each) => `${showConversion(each.conversion)} when ${each.when.text}`);
  return [...cases, ...(conversion.otherwise ? [`else ${showConversion(conversion.otherwise)}`] : [])].join("; ");
}

/** The entries of an enum are compared on their own. */
function conversionKey(conversion: Conversion | undefined, nameOf: NameOf): unknown {
  switch (conversion?.kind) {
    case undefined:
    case "enum":
      return conversion?.kind;
    case "linear":
      return [conversion.factor, conversion.offset, conversion.divisor];
    case "curve":
      return conversion.pieces.map(({ min, max, origin, coefficients }) => [min, max, origin, coefficients]);
    case "cases":
      return [
        conversion.cases.map((each) => [requirements([each.when], nameOf), conversionKey(each.conversion, nameOf)]),
        conversionKey(conversion.otherwise, nameOf),
      ];
  }
}

/** Such as `u12[4]` or `string(8)`. */
export function showType(field: Field): string {
  if (field.kind === "derived") return "derived";
  const { typeName, element, counts, sizeBits } = field;
  if (typeName === undefined) return `spare(${sizeBits})`;
  const length = "length" in element ? `(${showCount(element.length)})` : "";
  return `${typeName}${length}${counts.map((count) => `[${showCount(count)}]`).join("")}`;
}

export function showOrder(order: string): string {
  if (order === "" || order === "lsb") return order === "" ? "big-endian" : "LSB first";
  return "87654321".endsWith(order) ? "little-endian" : `byte order ${order}`;
}

function storedAspects(field: StoredField, nameOf: NameOf): Aspects {
  const { element, counts, constant, checksum } = field;
  const countKey = (count: Count): string =>
    count.kind === "expression" ? spell(count.expression, nameOf) : showCount(count);
  const type = isNumber(element)
    ? [element.kind, element.sizeBits, "signed" in element && element.signed, "format" in element && element.format]
    : [element.kind, "length" in element && countKey(element.length)];
  const covers =
    checksum && `bit ${checksum.fromBits} to ${typeof checksum.to === "number" ? `bit ${checksum.to}` : checksum.to}`;
  const parameters = checksum && Object.entries(checksum.algorithm.parameters).sort(([a], [b]) => (a < b ? -1 : 1));
  const given =
    element.kind === "struct"
      ? element.arguments.map((each, i) => `${element.struct.parameters[i]}: ${spell(each, nameOf)}`)
      : [];
  return {
    type: aspect("wire", "type-changed", showType(field), type),
    count: aspect("wire", "count-changed", counts.map(showCount).join(" by ") || undefined, counts.map(countKey)),
    "byte order": aspect("wire", "byte-order-changed", showOrder("order" in element ? element.order : "")),
    encoding: aspect("wire", "type-changed", element.kind === "string" ? element.encoding : undefined),
    "argument list": aspect("wire", "count-changed", given.sort().join(", ") || undefined),
    constant: aspect("wire", "constant-changed", constant?.toString()),
    checksum: aspect(
      "wire",
      "checksum-changed",
      checksum && `${checksum.algorithm.name} (${parameters!.map((each) => each.join(" ")).join(", ")})`,
      parameters ?? null,
    ),
    coverage: { ...aspect("wire", "checksum-changed", covers), follows: true },
  };
}

/** All but its name, its position and the definitions that it uses. */
export function fieldAspects(field: Field, nameOf: NameOf): Aspects {
  const { condition, conversion, unit } = field;
  return {
    ...(field.kind === "stored"
      ? storedAspects(field, nameOf)
      : { expression: aspect("meaning", "expression-changed", field.text, spell(field.expression, nameOf)) }),
    condition: aspect(
      field.kind === "stored" ? "wire" : "meaning",
      "condition-changed",
      condition?.text,
      requirements(condition ? [condition] : [], nameOf),
    ),
    calibration: aspect(
      "meaning",
      "calibration-changed",
      showConversion(conversion),
      conversionKey(conversion, nameOf) ?? null,
    ),
    unit: aspect("meaning", "unit-changed", unit),
  };
}

export function structAspects({ word, lsbFirst, clock, fields }: Struct, nameOf: NameOf): Aspects {
  const code = clock?.code;
  const parts =
    code?.parts.map((part) => ({ ...part, name: nameOf(fields.find(({ name }) => name === part.name)!) })) ?? [];
  const ticks = parts.map(({ name, ticks }) => `${name} ${Number(ticks) / Number(code!.ticksPerSecond)} s`);
  const ranges = parts.flatMap(({ name, min, max }) =>
    min === undefined && max === undefined ? [] : `${name} ${min ?? ""}..${max ?? ""}`,
  );
  const leapField = fields.find(({ name }) => name === clock?.leapField);
  return {
    "byte order": aspect("wire", "byte-order-changed", showOrder(word ?? "")),
    "bit order": aspect("wire", "byte-order-changed", lsbFirst ? "LSB first" : "MSB first"),
    epoch: aspect("meaning", "time-changed", code && showEpoch(code.epochMs)),
    "time scale": aspect("meaning", "time-changed", code?.scale),
    tick: {
      ...aspect("meaning", "time-changed", ticks.join(", ") || undefined, [
        code?.ticksPerSecond,
        parts.map(({ name, ticks }) => [name, ticks]),
      ]),
      follows: true,
    },
    "valid range": { ...aspect("meaning", "time-changed", ranges.join(", ") || undefined), follows: true },
    "TAI-UTC field": aspect("meaning", "time-changed", leapField && nameOf(leapField)),
  };
}

/** All but its fields and its selection. */
export function packetAspects({ framing, group, fields, sizes, apids, trailerBits }: Packet, nameOf: NameOf): Aspects {
  const joined = fields.find(({ name }) => name === group?.field);
  const framed = (value: Expression | Reference | undefined): Aspect =>
    aspect("wire", "framing-changed", value && ("path" in value ? pathOf(value, nameOf) : spell(value, nameOf)));
  const probes = (["first", "last", "same", "address"] as const).flatMap((key) =>
    group?.[key] ? `${key}: ${spell(group[key], nameOf)}` : [],
  );
  const data = group && (joined ? nameOf(joined) : `bytes ${group.data.join(" to ")}`);
  const rule = group && [`count: ${group.count ?? "any"}`, `consecutive: ${group.consecutive}`, ...probes].join(", ");
  const bySize = apids
    .filter((row) => row.sizes && String(row.sizes) !== String(sizes))
    .map((row) => `${showRanges([row.apids])}: ${showSizes(row.sizes!)}`);
  return {
    "framing's size": framed(framing?.size),
    "framing's APID": framed(framing?.apid),
    "framing's counter": framed(framing?.counter),
    "framing's sequence flags": framed(framing?.segments),
    "test for idle packets": framed(framing?.idle),
    "expected header": testAspect("framing-changed", framing?.expected ?? [], nameOf),
    "typical header": testAspect("framing-changed", framing?.typical ?? [], nameOf),
    group: aspect("wire", "group-changed", group && `${group.name} (${rule})`),
    size: { ...aspect("wire", "size-changed", showSizes(sizes), sizes), follows: true },
    "size by APID": { ...aspect("wire", "size-changed", bySize.sort().join("; ") || undefined), follows: true },
    trailer: { ...aspect("wire", "size-changed", `${trailerBits} bits`), follows: true },
    "group's data": { ...aspect("wire", "group-changed", data), follows: true },
  };
}

export function prefixAspects({ optional, conditions, sequence }: Prefix, nameOf: NameOf): Aspects {
  return {
    presence: aspect("wire", "prefix-changed", optional ? "optional" : "always there"),
    test: { ...testAspect("prefix-changed", conditions, nameOf), follows: true },
    counter: aspect(
      "wire",
      "prefix-changed",
      sequence && `${pathOf(sequence.counter, nameOf)} by ${pathOf(sequence.apid, nameOf)}`,
    ),
  };
}

/** What belongs to the dictionary as a whole, and to no packet. */
export function dictionaryAspects({ stream }: Dictionary): Aspects {
  const { header } = stream ?? {};
  const tests = header?.layout?.conditions.length ? header.layout.conditions : undefined;
  const places = tests?.map(({ reference, text }) => [reference?.root.offsetBits, reference?.sizeBits, text]);
  return {
    "file header": aspect("wire", "framing-changed", header && `${header.size} bytes`),
    "file header's test": aspect("wire", "framing-changed", tests?.map(({ text }) => text).join(" && "), places),
    "sequence counter": aspect(
      "wire",
      "framing-changed",
      stream?.sharedCounter ? "one for all APIDs" : "one for each APID",
    ),
  };
}

/** Each setting, with the default of one that is left out. */
export function linkAspects(link: Link): Aspects {
  const settings: Record<keyof Link, string | number | boolean | undefined> = {
    frame: link.frame,
    size: link.size,
    sync: link.sync?.toUpperCase(),
    randomized: link.randomized ?? false,
    reedSolomon: link.reedSolomon && `interleave ${link.reedSolomon.interleave}`,
    spacecraft: link.spacecraft,
    ocf: link.ocf ?? false,
    fecf: link.fecf ?? false,
    insertZone: link.insertZone ?? 0,
    lineCode: link.lineCode ?? "nrz-l",
    convolutional: link.convolutional,
    symbols: link.symbols ?? "hard",
  };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      `setting ${key}`,
      aspect("wire", "link-changed", value?.toString()),
    ]),
  );
}
