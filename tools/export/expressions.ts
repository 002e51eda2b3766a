// Tests as MatchCriteria, and counts as IntegerValues.

import { asLine } from "../../generator/expression/analyse.js";
import { mapOperands, type Expression, type Reference } from "../../generator/expression/tree.js";
import type { Field, Named, StoredField } from "../../generator/model/model.js";
import { Inexpressible, type Document, type LossCode } from "./document.js";
import { hints, leaf, tag, type Tag } from "./xml.js";

/** The parameter that a field has become, or those of its members if it has become a container. */
export type Declared = string | ReadonlyMap<string, Declared>;

/** Where an expression stands. */
export interface Site {
  readonly document: Document;
  /** The name of the packet or struct. */
  readonly owner: string;
  readonly declared: Map<StoredField, Declared>;
  readonly outer: Site | undefined;
  /** The values of a struct's parameters. */
  readonly arguments: ReadonlyMap<string, Expression>;
  /** The permutation of a struct that is a swapped word. */
  readonly word?: string | undefined;
  /** The size of the packet, in bytes. */
  readonly packetSize: Expression | undefined;
}

export function innerSite(outer: Site, changes: Partial<Site>): Site {
  return { ...outer, declared: new Map(), outer, ...changes };
}

/** Lists something of a field that XTCE cannot express. */
export function reportFieldLoss(field: Field, { document, owner }: Site, code: LossCode, message: string): void {
  document.reportLoss(code, field, `${owner}.${field.name}`, message);
}

export function substitute(expression: Expression, site: Site): Expression {
  return expression.kind === "parameter"
    ? site.arguments.get(expression.name)!
    : mapOperands(expression, (each) => substitute(each, site));
}

/** Whether a time is one count, which is all that an XTCE time can be. */
export function isPlainTime({ element }: StoredField): boolean {
  return element.kind === "struct" && element.struct.clock !== undefined && element.struct.fields.length === 1;
}

function parameterName({ root, path }: Reference, site: Site): string {
  let declared: Declared | undefined;
  for (let each: Site | undefined = site; each && declared === undefined; each = each.outer)
    declared = each.declared.get(root);
  let field: StoredField | undefined = root;
  for (const step of path.match(/\w+|\[\d+\]/g)!.slice(1)) {
    if (step.startsWith("[")) {
      declared = typeof declared === "string" ? declared + step : undefined;
      continue;
    }
    if (typeof declared !== "string") declared = declared?.get(step);
    else if (field?.element.kind !== "struct") declared = undefined;
    else if (!isPlainTime(field)) declared += `/${step}`;
    field =
      field?.element.kind === "struct"
        ? (field.element.struct.fields.find(({ name }) => name === step) as StoredField)
        : undefined;
  }
  if (typeof declared !== "string") throw new Inexpressible(`it depends on ${path}, which has no parameter`);
  return declared;
}

/** An expression over raw values, in the dictionary's language, with each parameter as `{name}`. */
export function spell(expression: Expression, site: Site): string {
  const part = (each: Expression): string => spell(each, site);
  switch (expression.kind) {
    case "literal":
      return typeof expression.value === "string"
        ? JSON.stringify(expression.value)
        : `${expression.value}`.replace(/^-.*/, "($&)");
    case "field":
      return `{${parameterName(expression.reference, site)}}`;
    case "parameter":
      return part(substitute(expression, site));
    case "unary":
      return `(${expression.operator}${part(expression.operand)})`;
    case "binary":
      return `(${part(expression.left)} ${expression.operator} ${part(expression.right)})`;
    case "choice":
      return `(${part(expression.test)} ? ${part(expression.yes)} : ${part(expression.no)})`;
    case "call":
      return `${expression.name}(${expression.operands.map(part).join(", ")})`;
    case "in": {
      const x = part(expression.operand);
      return `(${expression.ranges.map(([min, max]) => (min === max ? `${x} == ${min}` : `${x} >= ${min} && ${x} <= ${max}`)).join(" || ") || "false"})`;
    }
    default:
      throw new Inexpressible("it depends on a calibration curve or a time");
  }
}

/** A derived parameter that only `decom import` can work out. Another tool finds no value for it, and so cannot go wrong in silence. */
export function computed(text: string, subject: Named, site: Site): string {
  const { document, owner } = site;
  const name = document.claimParameter(owner, `${subject.name}_computed`);
  const parameterTypeRef = document.addType("Computed", tag("IntegerParameterType", { sizeInBits: 64 }));
  document.parameters.push(
    tag(
      "Parameter",
      { name, parameterTypeRef },
      hints({ expression: text }),
      tag("ParameterProperties", { dataSource: "derived" }),
    ),
  );
  const path = subject.name === owner ? owner : `${owner}.${subject.name}`;
  document.reportLoss(
    "selection",
    subject,
    path,
    `${text} is beyond XTCE's comparisons and linear sizes; other tools need an algorithm for it`,
  );
  return name;
}

export function rawInstance(
  parameterRef: string,
  name: string = "ParameterInstanceRef",
  more: Tag["attributes"] = {},
): Tag {
  return tag(name, { parameterRef, useCalibratedValue: false, ...more });
}

interface Comparison {
  readonly parameter: string;
  readonly operator: string;
  readonly other: { readonly value: string } | { readonly parameter: string };
}

type Logic = Comparison | { readonly joint: "&&" | "||"; readonly parts: readonly Logic[] };

const OPPOSITE: Readonly<Record<string, string>> = {
  "==": "!=",
  "!=": "==",
  "<": ">=",
  ">=": "<",
  ">": "<=",
  "<=": ">",
};

function joined(joint: "&&" | "||", given: readonly Logic[]): Logic {
  const parts = given.flatMap((part) => ("joint" in part && part.joint === joint ? part.parts : [part]));
  return parts.length === 1 ? parts[0]! : { joint, parts };
}

function negated(logic: Logic): Logic {
  return "joint" in logic
    ? joined(logic.joint === "&&" ? "||" : "&&", logic.parts.map(negated))
    : { ...logic, operator: OPPOSITE[logic.operator]! };
}

/** A name that XTCE allows in a reference: it cannot pick an item of an array. */
function plainName(expression: Expression, site: Site): string | undefined {
  const name = expression.kind === "field" ? parameterName(expression.reference, site) : undefined;
  return name?.includes("[") ? undefined : name;
}

function logicOf(test: Expression, subject: Named, site: Site): Logic {
  if (test.kind === "unary" && test.operator === "!") return negated(logicOf(test.operand, subject, site));
  if (test.kind === "binary" && (test.operator === "&&" || test.operator === "||"))
    return joined(
      test.operator,
      [test.left, test.right].map((each) => logicOf(each, subject, site)),
    );
  const operand =
    test.kind === "in" ? test.operand : test.kind === "binary" && test.operator in OPPOSITE ? test.left : undefined;
  const parameter = operand && plainName(operand, site);
  if (parameter !== undefined && test.kind === "in" && test.ranges.length > 0) {
    const { type } = test.operand;
    const compare = (operator: string, value: bigint): Logic => ({
      parameter,
      operator,
      other: { value: String(value) },
    });
    const within = ([min, max]: readonly [bigint, bigint]): Logic => {
      if (min === max) return compare("==", min);
      if (type.kind === "integer" && max >= type.max) return compare(">=", min);
      return type.kind === "integer" && min <= type.min
        ? compare("<=", max)
        : joined("&&", [compare(">=", min), compare("<=", max)]);
    };
    return joined("||", test.ranges.map(within));
  }
  if (parameter !== undefined && test.kind === "binary") {
    const { operator, right } = test;
    const other = plainName(right, site);
    if (right.kind === "literal") return { parameter, operator, other: { value: String(right.value) } };
    if (other !== undefined) return { parameter, operator, other: { parameter: other } };
  }
  return { parameter: computed(spell(test, site), subject, site), operator: "!=", other: { value: "0" } };
}

function conditionTag(logic: Logic): Tag {
  if ("joint" in logic)
    return tag(logic.joint === "&&" ? "ANDedConditions" : "ORedConditions", {}, logic.parts.map(conditionTag));
  const { parameter, operator, other } = logic;
  return tag(
    "Condition",
    {},
    rawInstance(parameter),
    leaf("ComparisonOperator", operator),
    "value" in other ? leaf("Value", other.value) : rawInstance(other.parameter),
  );
}

/** The content of a MatchCriteria for all of `tests`, in the simplest form, which the most tools read. */
export function criteriaOf(tests: readonly Expression[], subject: Named, site: Site): Tag {
  const logic = joined(
    "&&",
    tests.map((test) => logicOf(substitute(test, site), subject, site)),
  );
  const comparisons = ("joint" in logic && logic.joint === "&&" ? logic.parts : [logic]).map((part) =>
    "other" in part && "value" in part.other
      ? rawInstance(part.parameter, "Comparison", { comparisonOperator: part.operator, value: part.other.value })
      : undefined,
  );
  if (comparisons.includes(undefined)) return tag("BooleanExpression", {}, conditionTag(logic));
  return comparisons.length === 1 ? comparisons[0]! : tag("ComparisonList", {}, comparisons);
}

/** A count that is fixed, or `parameter * slope + intercept`. */
export type Amount = number | { readonly parameter: string; readonly slope: number; readonly intercept: number };

export function amountOf(given: Expression, subject: Named, site: Site): Amount {
  const expression = substitute(given, site);
  const line = asLine(expression);
  if (line !== undefined && line.reference === undefined) return line.offset;
  const parameter = line && parameterName(line.reference!, site);
  if (parameter !== undefined && !parameter.includes("["))
    return { parameter, slope: line!.factor, intercept: line!.offset };
  return { parameter: computed(spell(expression, site), subject, site), slope: 1, intercept: 0 };
}

/** The content of an IntegerValue for `amount * times + add`. */
export function integerValue(amount: Amount, times: number = 1, add: number = 0): Tag {
  if (typeof amount === "number") return leaf("FixedValue", amount * times + add);
  const [slope, intercept] = [amount.slope * times, amount.intercept * times + add];
  return tag(
    "DynamicValue",
    {},
    rawInstance(amount.parameter),
    (slope !== 1 || intercept !== 0) && tag("LinearAdjustment", { slope, intercept }),
  );
}
