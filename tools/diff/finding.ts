import type { Location } from "../../generator/diagnostics.js";
import type { ChangeClass, ChangeCode } from "../../generator/model/changes.js";
import type { Field, Named } from "../../generator/model/model.js";

export type Bump = "major" | "minor" | "patch";

/** One cause of a difference between two revisions. Its location is in the new one. */
export interface Finding extends Location {
  readonly class: ChangeClass;
  readonly code: ChangeCode;
  /** The definition, then the field or label, as in `Quality.mode`. */
  readonly path: string;
  readonly message: string;
  /** The other classes that the same cause falls in. */
  readonly also: readonly ChangeClass[];
  readonly old: string | null;
  readonly new: string | null;
  /** The kinds of packet that it affects. */
  readonly packets: readonly string[];
  readonly bump: Bump;
}

/** Where a change is reported. */
export interface Subject {
  readonly path: string;
  readonly at: Location;
}

/** A finding as one packet or struct shows it, before those with the same cause are merged. */
export interface Change extends Subject {
  /** The first is its class. */
  readonly classes: ChangeClass[];
  readonly code: ChangeCode;
  readonly message: string;
  readonly old?: string | undefined;
  readonly new?: string | undefined;
  /** The fields that it moves. `bits` is undefined where the distance varies. */
  moves?: {
    readonly count: number;
    readonly bits: number | undefined;
    readonly beyond: string | undefined;
    readonly causes: number;
  };
}

export function subjectOf({ owner, name, at }: Field): Subject {
  return { path: `${owner}.${name}`, at };
}

/** A definition or a dictionary as a whole. */
export function definitionSubject({ name, at }: Pick<Named, "name" | "at">): Subject {
  return { path: name, at };
}

type Classes = ChangeClass | readonly ChangeClass[];
type Text = string | undefined;

export function changeOf(
  subject: Subject,
  classes: Classes,
  code: ChangeCode,
  message: string,
  old?: Text,
  now?: Text,
): Change {
  return { ...subject, classes: [classes].flat(), code, message, old, new: now };
}

export function describeChange(what: string, before: Text, after: Text): string {
  if (before === undefined) return `the ${what} is now ${after}`;
  if (after === undefined) return `the ${what}, ${before}, is removed`;
  return before === after
    ? `the ${what}, ${after}, now stands for other raw values`
    : `the ${what} changes from ${before} to ${after}`;
}

/** A change of `what` from one value to another, in the usual words. */
export function valueChange(
  subject: Subject,
  classes: Classes,
  code: ChangeCode,
  what: string,
  old: Text,
  now: Text,
): Change {
  return changeOf(subject, classes, code, describeChange(what, old, now), old, now);
}

export function renaming(subject: Subject, code: ChangeCode, old: string, now: string): Change {
  return changeOf(subject, "api", code, `renamed from ${old}`, old, now);
}

export function addClass(change: Change, added: ChangeClass): void {
  if (change.classes[0] === "compatible") change.classes[0] = added;
  else if (!change.classes.includes(added)) change.classes.push(added);
}

export function hasClass(changes: readonly Change[], wanted: ChangeClass): boolean {
  return changes.some(({ classes }) => classes.includes(wanted));
}

export function bumpOf({ classes, code }: Change): Bump {
  if (classes[0] !== "compatible") return "major";
  return code === "documentation-changed" || code === "revision-changed" ? "patch" : "minor";
}

/** The version bump that some findings call for. */
export function overallBump(findings: readonly Finding[]): Bump | undefined {
  return (["major", "minor", "patch"] as const).find((bump) => findings.some((finding) => finding.bump === bump));
}
