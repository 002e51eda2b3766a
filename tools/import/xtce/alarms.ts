// Static alarm ranges as limits.

import type { Limits } from "../../../runtime/metadata.js";
import type { Findings } from "../findings.js";
import type { Element } from "./xml.js";

/** The ends of the range that is normal. On whole numbers, an excluded end is one step further in. */
function endsOf(range: Element | undefined, whole: boolean): (number | undefined)[] {
  return (["min", "max"] as const).map((end) => {
    const name = [`${end}Inclusive`, `${end}Exclusive`].find(
      (each) => !/^[+-]?INF$|^$/i.test(range?.attribute(each) ?? ""),
    );
    if (name === undefined) return undefined;
    const value = range!.number(name);
    if (!whole || name.endsWith("Inclusive")) return value;
    return end === "min" ? Math.floor(value) + 1 : Math.ceil(value) - 1;
  });
}

/** A dictionary has two levels: warning and critical, or the nearest that a type has. The others are reported as unread. */
export function limitsOf(alarm: Element | undefined, whole: boolean, findings: Findings): Limits | undefined {
  const ranges = alarm?.child("StaticAlarmRanges");
  if (ranges === undefined) return undefined;
  const refuse = (reason: string): undefined => {
    ranges.markHandled();
    return findings.warn("not-carried", ranges.at, `${reason}, so they cannot be limits`);
  };
  if (ranges.attribute("rangeForm") === "inside") return refuse("these alarms are raised inside their ranges");
  const [warnMin, warnMax] = endsOf(ranges.child("WarningRange") ?? ranges.child("WatchRange"), whole);
  const [min, max] = endsOf(
    ranges.child("CriticalRange") ?? ranges.child("DistressRange") ?? ranges.child("SevereRange"),
    whole,
  );
  const given = Object.entries({ min, warnMin, warnMax, max }).filter(([, value]) => value !== undefined);
  if (given.some(([, value], i) => i > 0 && value! < given[i - 1]![1]!))
    return refuse("these alarm ranges do not lie within each other");
  return given.length === 0 ? undefined : Object.fromEntries(given);
}
