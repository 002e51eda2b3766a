import type { Enum } from "../../generator/model/model.js";
import { intersection, showRanges, union, type Ranges } from "../../generator/model/ranges.js";
import { compareNotes } from "./compare-aspects.js";
import type { Change } from "./finding.js";

function codesOf({ entries }: Enum): Map<string, Ranges> {
  const codes = new Map<string, Ranges>();
  for (const { label, min, max } of entries)
    codes.set(label, union([...(codes.get(label) ?? []), [BigInt(min), BigInt(max)]]));
  return codes;
}

export function compareEnums(before: Enum, after: Enum): Change[] {
  const [old, now] = [codesOf(before), codesOf(after)];
  const entryOf = ({ entries }: Enum, label: string): Enum["entries"][number] | undefined =>
    entries.find((entry) => entry.label === label);
  const subject = (label: string): Pick<Change, "path" | "at"> => ({
    path: `${after.name}.${label}`,
    at: (entryOf(after, label) ?? after).at,
  });
  const added = new Map([...now].filter(([label]) => !old.has(label)));
  const changes = compareNotes(before, after, { path: after.name, at: after.at });
  for (const [label, ranges] of old) {
    const codes = showRanges(ranges);
    if (now.has(label)) {
      const current = showRanges(now.get(label)!);
      if (current !== codes)
        changes.push({
          ...subject(label),
          classes: ["meaning"],
          code: "enum-codes-changed",
          message: `its code changes from ${codes} to ${current}`,
          old: codes,
          new: current,
        });
      changes.push(...compareNotes(entryOf(before, label)!, entryOf(after, label)!, subject(label)));
      continue;
    }
    const [heir] = [...added].find(([, each]) => showRanges(each) === codes) ?? [];
    if (heir === undefined)
      changes.push({
        ...subject(label),
        classes: ["api", "meaning"],
        code: "enum-label-removed",
        message: `the label of code ${codes} is removed`,
        old: codes,
      });
    else {
      added.delete(heir);
      changes.push({
        ...subject(heir),
        classes: ["api"],
        code: "enum-label-renamed",
        message: `code ${codes} is renamed from ${label} to ${heir}`,
        old: label,
        new: heir,
      });
    }
  }
  for (const [label, ranges] of added) {
    // A code that had another label is reported under that one.
    const taken = [...old].filter(([, each]) => intersection(each, ranges).length > 0).map(([name]) => name);
    const message = `a new label for code ${showRanges(ranges)}${taken.length > 0 ? `, which was ${taken.join(", ")}` : ""}`;
    changes.push({
      ...subject(label),
      classes: ["compatible"],
      code: "enum-label-added",
      message,
      new: showRanges(ranges),
    });
  }
  return changes;
}
