// Raw values that make sense for a field: a listed code, a value within its limits, a count that is small.

import { calibrate } from "../../runtime/calibration.js";
import { nodesOf, referencesOf } from "../../generator/expression/tree.js";
import { alternatives, isStored, rawRange, sizeExpressionsOf, testsOf } from "../../generator/model/fields.js";
import type { Dictionary, NumberElement, StoredField } from "../../generator/model/model.js";
import { randomMember } from "../../generator/model/ranges.js";
import { pick, type Random } from "./random.js";

/** How other fields depend on each field. */
export class FieldRoles {
  readonly counts: Set<StoredField> = new Set();
  /** The constants that a field is compared with. */
  readonly compared: Map<StoredField, bigint[]> = new Map();

  constructor({ structs, packets }: Dictionary) {
    for (const field of [...structs, ...packets].flatMap(({ fields }) => fields)) {
      for (const reference of isStored(field) ? sizeExpressionsOf(field).flatMap(referencesOf) : [])
        this.counts.add(reference.field);
      for (const test of testsOf(field)) {
        const values = nodesOf(test).flatMap((node) =>
          node.kind === "in" ? node.ranges.flat() : node.kind === "literal" ? [node.value] : [],
        );
        const integers = values.filter((value) => typeof value === "bigint");
        for (const { field: tested } of referencesOf(test))
          this.compared.set(tested, [...(this.compared.get(tested) ?? []), ...integers]);
      }
    }
  }
}

/** The raw values from `min` to `max` that keep a field within its limits, as far as that is simple to say. */
function sensibleRange(
  field: StoredField,
  [min, max]: readonly [number, number],
  random: Random,
): readonly [number, number] {
  const low = field.limits?.warnMin ?? field.limits?.min;
  const high = field.limits?.warnMax ?? field.limits?.max;
  const conversion = pick(alternatives(field.conversion), random) as
    ReturnType<typeof alternatives>[number] | undefined;
  let ends = [low ?? -Infinity, high ?? Infinity];
  if (conversion?.kind === "linear")
    ends = ends
      .map((value) => (value * conversion.divisor - conversion.offset) / conversion.factor)
      .sort((a, b) => a - b);
  else if (conversion !== undefined) {
    const part = pick<{ min: number; max: number }>(
      conversion.kind === "enum" ? conversion.enum.entries : conversion.pieces,
      random,
    );
    ends = [part.min, part.max];
  }
  const range = [Math.max(min, ends[0]!), Math.min(max, ends[1]!)] as const;
  return range[0] <= range[1] ? range : [min, max];
}

function isWithinLimits({ conversion, limits }: StoredField, raw: number): boolean {
  if (conversion?.kind !== "curve") return true;
  const value = calibrate(conversion.pieces, raw);
  return value >= (limits?.min ?? -Infinity) && value <= (limits?.max ?? Infinity);
}

/** `largestCount` bounds a field that is the count of an array. */
export function randomNumber(
  field: StoredField,
  element: NumberElement,
  roles: FieldRoles,
  largestCount: number,
  random: Random,
): number | bigint {
  const isFloat = element.kind === "float";
  const [min, max] = rawRange(element);
  const compared = roles.compared.get(field)?.filter((value) => value >= min && value <= max);
  if (!isFloat && compared?.length && random() < 0.5) return pick(compared, random);
  if (!isFloat && element.sizeBits > 53 && !field.limits && !field.conversion && !roles.counts.has(field))
    return randomMember([[min, max]], random);
  for (let attempt = 0; ; attempt++) {
    const safe = (end: bigint): number => Math.max(Math.min(Number(end), 2 ** 52), -(2 ** 52));
    let [low, high] = sensibleRange(field, isFloat ? [-1e30, 1e30] : [safe(min), safe(max)], random);
    if (isFloat && low === -1e30) low = Math.min(high, 1000) - 2000;
    if (isFloat && high === 1e30) high = Math.max(low, -1000) + 2000;
    if (roles.counts.has(field))
      [low, high] = [Math.min(Math.max(low, 0), high), Math.min(Math.max(low, 0) + largestCount, high)];
    const raw = isFloat
      ? low + random() * (high - low)
      : Math.min(Math.ceil(low) + Math.floor(random() * (Math.floor(high) - Math.ceil(low) + 1)), safe(max));
    if (attempt >= 50 || isWithinLimits(field, raw)) return roles.counts.has(field) ? Math.floor(raw) : raw;
  }
}
