// Gives each field its place, and holds that against what the dictionary states.

import { note, quote, type Reporter } from "../diagnostics.js";
import type { Scope } from "../expression/check.js";
import { isStored, varies } from "../model/fields.js";
import type { Extent, Field, StoredField } from "../model/model.js";
import { claim, fieldNameFault } from "../text/naming.js";
import { child, flag, items, scalar, text, type Node } from "../source/tree.js";
import type { Context } from "./context.js";
import { BIG_ENDIAN, type Orders } from "./elements.js";
import { resolveField, type FieldSite, type Unplaced } from "./field.js";
import { smallInteger } from "./numbers.js";
import { containerOf } from "../model/members.js";

/** Fields in their places. `sizeBits` is where the next one goes. */
export interface Layout extends Extent {
  readonly fields: readonly Field[];
  readonly scope: Scope;
  /** The position within a byte at which it ends, if that is known. */
  readonly phase: number | undefined;
  readonly needsByteBoundary: boolean;
  /** Whether a fault has left its size unknown. */
  readonly damaged: boolean;
}

interface LayoutOptions extends Pick<FieldSite, "owner" | "container"> {
  readonly orders: Orders;
  readonly parameters?: readonly string[];
  /** The fields that come first: a parent's, or a body before its trailer. */
  readonly after?: Layout | undefined;
  /** For a trailer: where stated positions count from, if it is known. */
  readonly trailer?: { readonly startBits: number | undefined };
  /** Whether a parent could not be resolved. */
  readonly orphan?: boolean;
}

type Cursor = { -readonly [Key in keyof Layout]: Layout[Key] } & { fields: Field[]; lost: boolean };

const MAX_FIELDS = 200_000;
const writtenOut = new WeakMap<readonly Field[], number>();

/** Structs that each use the one before twice make a small dictionary stand for any number of fields. */
function sizeWrittenOut(fields: readonly Field[]): number {
  const sizeOf = (inner: readonly Field[]): number =>
    writtenOut.get(inner) ?? writtenOut.set(inner, sizeWrittenOut(inner)).get(inner)!;
  const inner = fields.flatMap((field) => containerOf(field) ?? []);
  return inner.reduce((sum, container) => sum + sizeOf(container.fields), fields.length);
}

function span(name: string, start: number, sizeBits: number | undefined): string {
  return `${name === "" ? "the spare" : quote(name)} (bits ${start}-${sizeBits === undefined ? "" : start + sizeBits - 1})`;
}

/** Checks a stated position, and gives the bits by which the field overlaps earlier ones. */
function checkPosition(node: Node, field: Unplaced, cursor: Cursor, reporter: Reporter): number {
  const [bit, byte] = [smallInteger(node, "bit", reporter), smallInteger(node, "byte", reporter)];
  const overlaps = flag(node, "overlap");
  // With both keys, `bit` counts within that byte, as many ICDs have it.
  if (bit !== undefined && byte !== undefined && bit > 7 && bit >> 3 !== byte) {
    reporter.error(
      "conflicting-keys",
      node.at,
      `bit ${bit} is not in byte ${byte}; give one of them, or a bit from 0 to 7 within the byte`,
    );
    return 0;
  }
  const stated = byte === undefined || (bit ?? 0) > 7 ? bit : byte * 8 + (bit ?? 0);
  const next = cursor.sizeBits;
  if (stated === undefined) {
    if (overlaps)
      reporter.error("missing-key", node.at, "an overlapping field needs its position; add `bit` or `byte`");
    return 0;
  }
  if (next === undefined && !cursor.lost) {
    const cause = cursor.fields.filter(isStored).find(varies);
    const notes = cause ? [note(cause.at, `${quote(cause.name)} varies in size`)] : [];
    reporter.error(
      "variable-layout",
      node.at,
      `${quote(field.name)} has no fixed position to check; remove its \`bit\` or \`byte\``,
      ...notes,
    );
    return 0;
  }
  const subject = span(field.name, stated, field.sizeBits);
  if (next !== undefined && stated < next && overlaps) {
    if (field.sizeBits !== undefined && field.condition === undefined) return next - stated;
    reporter.error(
      "variable-layout",
      node.at,
      "an overlapping field must have a fixed size and no `if`; remove one or the other",
    );
  } else if (next !== undefined && stated < next) {
    const other = cursor.fields.filter(isStored).find((each) => each.offsetBits! + each.sizeBits! > stated);
    const overlapped = other ? span(other.name, other.offsetBits!, other.sizeBits) : "an earlier field";
    const notes = other
      ? [note(other.at, `${other.name === "" ? "the spare" : quote(other.name)} is declared here`)]
      : [];
    reporter.error(
      "field-overlap",
      node.at,
      `${subject} overlaps ${overlapped}; the next free bit is ${next}`,
      ...notes,
    );
  } else if (next !== undefined && stated > next) {
    reporter.error(
      "field-gap",
      node.at,
      `${subject} leaves bits ${next}-${stated - 1} undefined; add { spare: ${stated - next} } before it, or move it to bit ${next}`,
    );
  }
  // Later fields are checked against this one's stated place, so that one slip is reported once.
  if (stated !== next) Object.assign(cursor, { sizeBits: stated, phase: stated % 8, damaged: true, lost: false });
  return 0;
}

/** Why a field must start on a byte boundary, if it must. */
function boundaryReason({ element, checksum, lsbFirst }: Unplaced, previousLsbFirst: boolean): string | undefined {
  if (lsbFirst !== previousLsbFirst) return "the bit order changes there";
  if (element.kind === "packet") return "it is a packet";
  if (element.kind === "struct" && element.struct.needsByteBoundary)
    return `${element.struct.name} is laid out in whole bytes`;
  if (checksum?.algorithm.kind === "crc" && checksum.to === "self") return "a CRC covers whole bytes";
  return lsbFirst && (element.kind === "string" || element.kind === "bytes")
    ? "bytes cannot be packed LSB-first"
    : undefined;
}

function place(node: Node, field: Unplaced, cursor: Cursor, options: LayoutOptions, reporter: Reporter): StoredField {
  const overlapBits = checkPosition(node, field, cursor, reporter);
  const fixed = field.sizeBits !== undefined && field.condition === undefined;
  const previous = cursor.fields.findLast(isStored);
  const reason = boundaryReason(field, previous?.lsbFirst ?? options.orders.lsbFirst);
  const foreign = field.lsbFirst !== options.orders.lsbFirst;
  const needsWholeItems =
    foreign ||
    (reason !== undefined &&
      field.counts.length > 0 &&
      field.element.kind === "struct" &&
      field.element.struct.needsByteBoundary);
  const misaligned = reason !== undefined && (cursor.phase === undefined || (cursor.phase - overlapBits) % 8 !== 0);
  if (
    !cursor.lost &&
    (misaligned || (needsWholeItems && field.element.kind === "struct" && !field.element.struct.wholeBytes))
  ) {
    reporter.error(
      "alignment",
      node.at,
      `${quote(field.name)} must lie on byte boundaries, because ${reason ?? "the bit order changes there"}; add a spare`,
    );
  }
  if (!fixed && (cursor.open || options.trailer !== undefined)) {
    const where = cursor.open ? "after a field that takes the rest of the packet" : "in a trailer";
    reporter.error(
      "variable-layout",
      node.at,
      `${quote(field.name)} cannot vary in size ${where}; give it a fixed size and no \`if\``,
    );
  }
  const offsetBits =
    cursor.sizeBits === undefined || options.trailer !== undefined ? undefined : cursor.sizeBits - overlapBits;
  const advance = field.condition === undefined ? Math.max(field.leastBits - overlapBits, 0) : 0;
  cursor.leastBits += advance;
  cursor.sizeBits = fixed && cursor.sizeBits !== undefined ? cursor.sizeBits + advance : undefined;
  if (cursor.phase !== undefined)
    cursor.phase = fixed ? (cursor.phase + advance) % 8 : field.wholeBytes ? cursor.phase : undefined;
  cursor.open ||= field.open;
  cursor.needsByteBoundary ||= reason !== undefined;
  return { ...field, offsetBits, overlapBits };
}

function checkName(node: Node, scope: Scope, reporter: Reporter): void {
  const name = scalar(node, "name");
  if (name === undefined) return;
  const fault = fieldNameFault(name.text);
  const earlier = scope.fields.get(name.text);
  if (fault !== undefined) reporter.error("bad-name", name.at, `${quote(name.text)} ${fault}`);
  else if (scope.fields.has(name.text) || scope.parameters.includes(name.text)) {
    const notes = earlier ? [note(earlier.at, `${quote(name.text)} is first declared here`)] : [];
    reporter.error(
      "duplicate-name",
      name.at,
      `there is already a field called ${quote(name.text)}; rename one`,
      ...notes,
    );
  }
}

/** Resolves the rows of `list`. Those of a trailer follow `after` in scope, but are laid out on their own. */
export function resolveLayout(list: Node | undefined, options: LayoutOptions, context: Context): Layout {
  const { reporter } = context;
  const { after, trailer, orphan = false } = options;
  const fields = new Map(after?.scope.fields);
  const scope: Scope = {
    fields,
    later: new Set(items(list).map((row) => text(row, "name") ?? "")),
    parameters: options.parameters ?? [],
    incomplete:
      orphan ||
      after?.scope.incomplete === true ||
      list?.kind === "invalid" ||
      items(list).some((row) => child(row, "name")?.kind === "invalid"),
    inStruct: options.container !== "packet",
    findTime(name) {
      const definition = context.peek(name, list!.at);
      if (definition?.section !== "times") return undefined;
      return context.resolve.struct(definition, BIG_ENDIAN, list!.at, context);
    },
  };
  const empty = {
    sizeBits: 0,
    leastBits: 0,
    phase: 0,
    wholeBytes: true,
    open: false,
    needsByteBoundary: false,
    damaged: false,
    fields: [],
  };
  const start = trailer === undefined ? (after ?? empty) : { ...empty, sizeBits: trailer.startBits };
  const cursor: Cursor = {
    ...start,
    scope,
    fields: [...start.fields],
    lost: after?.damaged === true && start.sizeBits === undefined,
  };
  const lose = (): void =>
    void Object.assign(cursor, { sizeBits: undefined, phase: undefined, damaged: true, lost: true });
  if (orphan) lose();

  for (const node of items(list)) {
    checkName(node, scope, reporter);
    const resolved = resolveField(node, {
      context,
      scope,
      owner: options.owner,
      container: options.container,
      orders: options.orders,
      phase: cursor.phase,
    });
    const field = resolved?.kind === "stored" ? place(node, resolved, cursor, options, reporter) : resolved;
    const name = text(node, "name");
    // A field whose enum is faulty is hidden, or every use of one of its labels would be reported too.
    if (name !== undefined)
      fields.set(name, field?.conversion === undefined && child(node, "enum") !== undefined ? undefined : field);
    if (field !== undefined) cursor.fields.push(field);
    else if (child(node, "derived") === undefined) lose();
  }
  if (!cursor.damaged && sizeWrittenOut(cursor.fields) > MAX_FIELDS) {
    const message = `with its structs written out, ${options.owner} has more than ${MAX_FIELDS} fields; use arrays for those that repeat`;
    reporter.error("limit", (list ?? cursor.fields[0]!).at, message);
    lose();
  }
  return {
    ...cursor,
    wholeBytes: cursor.phase === 0,
    sizeBits: trailer === undefined ? cursor.sizeBits : cursor.leastBits,
  };
}

/** Calls the spares that have no name `spare1`, `spare2` and so on. */
export function nameSpares(fields: readonly Field[]): Field[] {
  const taken = new Set(fields.map(({ name }) => name));
  let count = 0;
  return fields.map((field) => (field.name === "" ? { ...field, name: claim(`spare${++count}`, taken, "_") } : field));
}
