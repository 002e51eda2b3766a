import type { Location } from "../../generator/diagnostics.js";
import type { ChangeClass, ChangeCode } from "../../generator/model/changes.js";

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

/** A finding as one packet or struct shows it, before those with the same cause are merged. */
export interface Change {
  /** The first is its class. */
  readonly classes: ChangeClass[];
  readonly code: ChangeCode;
  readonly path: string;
  readonly at: Location;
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
