import type { Limits } from "./metadata.js";

/** A value that lies outside its limits. `Field` is the union of the paths that have any. */
export interface LimitViolation<Field extends string = string> {
  /** Such as `cells.volts`, without indices. */
  readonly field: Field;
  /** One for each array on the way to the value, the outermost first. */
  readonly indices: readonly number[];
  readonly value: number | bigint;
  /** `alarm` is outside `min` or `max`, or NaN; `warning` is outside only `warnMin` or `warnMax`. */
  readonly severity: "alarm" | "warning";
  readonly limits: Limits;
}

/** For each kind of packet, the limits of its fields by their paths. */
export type LimitTable = Readonly<Record<string, Readonly<Record<string, Limits>>>>;

function severityOf(value: number | bigint, limits: Limits): LimitViolation["severity"] | undefined {
  const { min = -Infinity, max = Infinity, warnMin = -Infinity, warnMax = Infinity } = limits;
  if (!(value >= min && value <= max)) return "alarm";
  return value < warnMin || value > warnMax ? "warning" : undefined;
}

/** Every value of a decoded packet that is outside its limits. A label, or a field that was not sent, has none. */
export function findViolations<Field extends string>(
  table: LimitTable,
  packet: { readonly kind: string },
): LimitViolation<Field>[] {
  const found: LimitViolation<Field>[] = [];
  for (const [field, limits] of Object.entries(table[packet.kind] ?? {})) {
    const names = field.split(".");
    const visit = (value: unknown, depth: number, indices: readonly number[]): void => {
      if (typeof value === "number" || typeof value === "bigint") {
        const severity = severityOf(value, limits);
        if (severity !== undefined) found.push({ field: field as Field, indices, value, severity, limits });
      } else if (Array.isArray(value) || ArrayBuffer.isView(value)) {
        (value as unknown[]).forEach((item, i) => visit(item, depth, [...indices, i]));
      } else if (typeof value === "object" && depth < names.length) {
        visit((value as Record<string, unknown>)[names[depth]!], depth + 1, indices);
      }
    };
    visit(packet, 0, []);
  }
  return found;
}
