// The type column.

import { parseWhole, refuse } from "./cells.js";
import type { Cell } from "./tables.js";

export interface CellType {
  readonly kind: "u" | "i" | "f" | "m1750a" | "bool" | "string" | "bytes" | "spare";
  /** The width that its name gives. */
  readonly sizeBits?: number | undefined;
  readonly byteOrder?: string | undefined;
  /** Numbers, `rest`, or the names of other fields. */
  readonly shape: readonly (number | string)[];
}

const KINDS: readonly (readonly [CellType["kind"], RegExp])[] = [
  ["u", /^(u|ui|uint|unsigned(int(eger)?)?|uinteger|enum(erat(ed|ion))?|state|discrete|bits?|bitfield|bitmask|hex)$/],
  ["i", /^(i|s|si|sint|int|integer|signed(int(eger)?)?|twoscomplement|2scomplement)$/],
  ["f", /^(f|flt|float|real|ieee|ieeefloat|floatingpoint)$/],
  ["bool", /^(bool|boolean|flag)$/],
  ["string", /^(str|string|char|ascii|text)$/],
  ["bytes", /^(bytes?|octets?|octetstring|bytearray|binary|blob|block|raw)$/],
  ["spare", /^(fill|filler|spare|pad|padding|reserved|unused)$/],
];

const SIZED: ReadonlyMap<string, readonly [CellType["kind"], number]> = new Map([
  ["double", ["f", 64]],
  ["single", ["f", 32]],
  ["short", ["i", 16]],
  ["ushort", ["u", 16]],
  ["unsignedshort", ["u", 16]],
  ["uchar", ["u", 8]],
  ["ubyte", ["u", 8]],
  ["unsignedchar", ["u", 8]],
  ["unsignedbyte", ["u", 8]],
  ["signedchar", ["i", 8]],
  ["sbyte", ["i", 8]],
]);

function isPermutation(digits: string): boolean {
  return digits !== "" && [...digits].sort().join("") === "12345678".slice(0, digits.length);
}

/** Whether a column's types are a letter and a byte order, as `U12` and `F4321` are. One `U12` alone is 12 bits. */
export function usesOrderCodes(texts: readonly string[], sizes: readonly (bigint | undefined)[]): boolean {
  const digits = texts.map((text) => /^[uif](\d+)$/i.exec(text)?.[1]);
  const isWidth = (each: string | undefined, i: number): boolean =>
    each === undefined || sizes[i] === BigInt(each) || (sizes[i] === undefined && each.length < 3);
  return digits.every((each) => each === undefined || isPermutation(each)) && !digits.every(isWidth);
}

export function typeOf(cell: Cell, orderCodes: boolean): CellType {
  const [, base = "", dimensions = ""] = /^([^([]*)(.*)$/s.exec(cell.text)!;
  const shape = (dimensions.match(/[^()[\],]+/g) ?? [])
    .map((part) => part.trim())
    .filter(Boolean)
    .map((part) =>
      /^(expand|rest|\*)$/i.test(part) ? "rest" : Number(parseWhole(part) ?? NaN) || (part === "0" ? 0 : part),
    );
  const word = base
    .toLowerCase()
    .replace(/_t\s*$/, "")
    .replace(/[^a-z\d]/g, "");
  const mil = /^(?:m|mil|milstd)?1750a?(\d\d)?$/.exec(word);
  if (mil !== null) return { kind: "m1750a", sizeBits: mil[1] === undefined ? undefined : Number(mil[1]), shape };
  const sized = SIZED.get(word);
  if (sized !== undefined) return { kind: sized[0], sizeBits: sized[1], shape };
  const [, lead, name = word, digits, order] =
    /^(?:(\d+)bits?)?(2?[a-z]+?)(?:754)?(?:(\d+)(?:bits?)?(le|be)?)?$/.exec(word) ?? [];
  const kind = KINDS.find(([, pattern]) => pattern.test(name))?.[0];
  if (kind === undefined)
    refuse(cell, "is not a known type; write uint, int, float, bool, string, bytes or spare, or the like of uint16");
  if (orderCodes && name.length === 1 && digits !== undefined) return { kind, byteOrder: digits, shape };
  const width = digits ?? lead;
  if (width !== undefined && digits !== undefined && (kind === "string" || kind === "bytes"))
    return { kind, sizeBits: Number(width) * 8, shape };
  return {
    kind,
    sizeBits: width === undefined ? undefined : Number(width),
    byteOrder: order && (order === "le" ? "little" : "big"),
    shape,
  };
}

export function byteOrderOf(cell: Cell): string {
  if (/^(big|be$|msb|most|motorola|network|>$)/i.test(cell.text)) return "big";
  if (/^(little|le$|lsb|least|intel|<$)/i.test(cell.text)) return "little";
  return isPermutation(cell.text)
    ? cell.text
    : refuse(cell, "is not a byte order; write big, little, or digits such as 2143");
}
