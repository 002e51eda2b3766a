// A time is a struct whose counters add up. CUC and CDS (CCSDS 301.0-B-4) are shorthands for the usual rows.

import { parseInstant, type TimePart, type TimeScale } from "../../runtime/time-code.js";
import { quote, type Reporter } from "../diagnostics.js";
import { isSpare } from "../model/fields.js";
import type { Clock } from "../model/model.js";
import {
  child,
  flag,
  isDamaged,
  items,
  mapping,
  present,
  scalar,
  text,
  type Node,
  type Row,
  type Scalar,
} from "../source/tree.js";
import type { Definition } from "./context.js";
import type { Layout } from "./layout.js";
import { gcd, ratioOf, smallInteger, type Ratio } from "./numbers.js";

const KEYS: Readonly<Record<string, readonly string[]>> = {
  cuc: ["pField", "coarseBits", "fineBits", "tick"],
  cds: ["pField", "dayBits", "millisecondBits", "microsecondBits", "picosecondBits"],
};

function shorthandRows(node: Node, format: string, reporter: Reporter): Row[] {
  const number = (key: string): number | undefined => smallInteger(node, key, reporter);
  const counter = (name: string, bits: number | undefined, tick: string | Node, max?: number): Row[] =>
    bits ? [{ name, type: `u${bits}`, tick, ...(max === undefined ? {} : { limits: mapping(node.at, { max }) }) }] : [];
  const pField = number("pField");
  const preamble = pField === undefined ? [] : [{ name: "pField", type: pField > 0xff ? "u16" : "u8", const: pField }];
  if (format === "cuc") {
    const fineBits = number("fineBits");
    if (!fineBits && child(node, "tick"))
      reporter.error("bad-time", node.at, "`tick` is the length of a fine count; add `fineBits`, or use `fields`");
    return [
      ...preamble,
      ...counter("coarse", number("coarseBits") ?? 32, "1"),
      ...counter("fine", fineBits, child(node, "tick") ?? `2^-${fineBits}`),
    ];
  }
  if (present(node, ["microsecondBits", "picosecondBits"]).length > 1)
    reporter.error("bad-time", node.at, "a CDS time has microseconds or picoseconds; remove one");
  return [
    ...preamble,
    ...counter("day", number("dayBits") ?? 16, "86400"),
    ...counter(
      "millisecond",
      number("millisecondBits") ?? 32,
      "1e-3",
      scaleOf(node) === "utc" ? 86_400_999 : 86_399_999,
    ),
    ...counter("microsecond", number("microsecondBits"), "1e-6", 999),
    ...counter("picosecond", number("picosecondBits"), "1e-12", 999_999_999),
  ];
}

function scaleOf(node: Node): TimeScale | undefined {
  return text(node, "scale")?.toLowerCase() as TimeScale | undefined;
}

/** The rows of a time: its `fields`, or those that its `format` stands for. */
export function timeRows(node: Node, reporter: Reporter): Node | undefined {
  const format = text(node, "format");
  const fields = child(node, "fields");
  if (child(node, "format")?.kind === "invalid") return undefined;
  if ((format === undefined) === (fields === undefined))
    return reporter.error("bad-time", node.at, "a time needs either `format` or `fields`; give one");
  for (const key of present(node, Object.values(KEYS).flat()).filter((each) => !KEYS[format ?? ""]?.includes(each))) {
    reporter.error(
      "conflicting-keys",
      child(node, key)!.at,
      `\`${key}\` does not apply to ${format ?? "a time with `fields`"}; remove it`,
    );
  }
  if (format === undefined) return fields;
  return isDamaged(node)
    ? undefined
    : {
        kind: "sequence",
        at: node.at,
        items: shorthandRows(node, format, reporter).map((row) => mapping(node.at, row)),
      };
}

/** Epochs at which UTC and the clock's own scale agree, so that a `Z` leaves no doubt. */
const SHARED_EPOCHS: Readonly<Record<string, number>> = { tai: Date.UTC(1958, 0, 1), gps: Date.UTC(1980, 0, 6) };

function resolveEpoch(node: Scalar, scale: TimeScale, reporter: Reporter): number | undefined {
  const match = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d(?:\.\d{1,3})?))?(Z?)$/.exec(node.text);
  const iso = `${match?.[1]}T${match?.[2] ?? "00:00:00"}Z`;
  const epochMs = parseInstant(iso)?.leap === false ? Date.parse(iso) : undefined;
  if (epochMs === undefined)
    return reporter.error(
      "bad-time",
      node.at,
      `${quote(node.text)} is not a date; write it as 1958-01-01 or 2000-01-01T11:59:27.816`,
    );
  if (match![3] === "" || scale === "utc" || SHARED_EPOCHS[scale] === epochMs) return epochMs;
  return reporter.error(
    "bad-time",
    node.at,
    `an epoch is read on the clock's own scale, but the Z says UTC; give what a ${scale.toUpperCase()} clock showed then, without Z`,
  );
}

export function resolveClock(
  { name, node }: Definition,
  rows: Node,
  layout: Layout,
  reporter: Reporter,
): Clock | undefined {
  const counters: (Omit<TimePart, "ticks"> & { tick: Ratio })[] = [];
  let leapField: string | undefined;
  let sound = !isDamaged(rows);
  items(sound ? rows : undefined).forEach((row, i) => {
    const field = layout.fields[i];
    const given = scalar(row, "tick");
    const tick = given && ratioOf(given, reporter);
    const plain =
      field?.kind === "stored" &&
      field.element.kind === "integer" &&
      field.sizeBits! <= 53 &&
      field.counts.length === 0 &&
      !field.condition &&
      !field.conversion &&
      field.overlapBits === 0;
    if (plain && tick !== undefined && tick.numerator > 0n && field.constant === undefined) {
      const { min, max } = field.limits ?? {};
      counters.push({
        name: field.name,
        tick,
        ...(min === undefined ? {} : { min }),
        ...(max === undefined ? {} : { max }),
      });
    } else if (plain && flag(row, "taiMinusUtc")) leapField = field.name;
    else if (!plain || given !== undefined || (!isSpare(field) && (field.constant ?? field.default) === undefined)) {
      sound = false;
      if (given && !tick) return;
      reporter.error(
        "bad-time",
        row.at,
        "a time holds spares and plain integers of up to 53 bits; give this one a positive `tick`, a `const`, a `default` or `taiMinusUtc`",
      );
    }
  });
  const [scale, epoch] = [scaleOf(node), scalar(node, "epoch")];
  const epochMs = scale && epoch && resolveEpoch(epoch, scale, reporter);
  if (sound && counters.length === 0)
    return reporter.error("bad-time", rows.at, `${name} has no counter; give a field a \`tick\``);
  if (!sound || scale === undefined || epochMs === undefined) return undefined;
  const ticksPerSecond = counters.reduce((lcm, { tick }) => (lcm * tick.denominator) / gcd(lcm, tick.denominator), 1n);
  const parts = counters.map(({ tick, name, ...limits }) => ({
    name,
    ticks: (tick.numerator * ticksPerSecond) / tick.denominator,
    ...limits,
  }));
  return { code: { name, epochMs, scale, ticksPerSecond, parts }, leapField };
}
