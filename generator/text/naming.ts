// The one place that decides what a name may be, and how a user's text is put into code.

const KEYWORDS =
  "abstract any arguments as async await bigint boolean break case catch class const continue debugger declare default delete do " +
  "else enum eval export extends false finally for function globalThis if implements import in infer instanceof interface intrinsic is keyof let " +
  "never new null number object of package private protected public readonly return static string super switch symbol this throw true " +
  "try type typeof undefined unique unknown var void while with yield";

/** Globals, exports and locals of generated code. */
const GENERATED =
  "ArrayLike BigInt BigInt64Array BigUint64Array DataView Float32Array Float64Array Infinity Int8Array Int16Array Int32Array Math NaN " +
  "Number Object Uint8Array Uint16Array Uint32Array Decoder RawDecoder ColumnDecoder columnTypes Packet RawPacket links metadata dictionary packets rt r w at bit view size " +
  "value values item bytes code counts raw word trailer";

const RESERVED_TYPE_NAMES = new Set(`${KEYWORDS} ${GENERATED}`.split(" "));

const RESERVED_FIELD_NAMES = new Set(
  (
    "kind extraBytes padBits floatBits toJSON __proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ " +
    "constructor hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf true false"
  ).split(" "),
);

/** The built-in types of the dictionary language. */
export const PRIMITIVE_TYPE: RegExp = /^([ui]\d+|bool|f32|f64|m1750a(24|32|40|48)|string|bytes)$/;

const MAX_NAME_LENGTH = 200;

function identifierFault(name: string): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters; shorten it`;
  if (/^[A-Za-z_]\w*$/.test(name)) return undefined;
  const mended = name.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
  return `is not an identifier; write ${JSON.stringify(mended)}, and keep the ICD's spelling in \`icd\``;
}

/** Why a field cannot have this name, with a fix. */
export function fieldNameFault(name: string): string | undefined {
  if (!RESERVED_FIELD_NAMES.has(name)) return identifierFault(name);
  return `is reserved; write "${name.replace(/^_+|_+$/g, "")}Field", and keep the ICD's spelling in \`icd\``;
}

/** Why an enum, time, struct or packet cannot have this name, with a fix. */
export function typeNameFault(name: string): string | undefined {
  const internal = /^(i\d?|at\d+|bit\d+|n\d+|sent\d+|item\d+)$/.test(name) || name in Object.prototype;
  if (!internal && !RESERVED_TYPE_NAMES.has(name) && !PRIMITIVE_TYPE.test(name)) return identifierFault(name);
  return `has a meaning in the dictionary language or in generated code; write "My${pascalCase(name)}" or the like`;
}

/** The names that generated code exports for a definition. */
export function typeNamesOf(name: string): string[] {
  return [name, `${name}Raw`, `${name}Input`];
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[^A-Za-z0-9]+)([A-Za-z0-9]?)/g, (_, first: string) => first.toUpperCase());
}

export function kebabCase(name: string): string {
  const words = name.replace(/([a-z0-9])([A-Z])/g, "$1-$2").replace(/([A-Z])([A-Z][a-z])/g, "$1-$2");
  return words
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, "-")
    .replace(/^-|-$/g, "");
}

/** The last number that each name was given, so that many claims of one name do not each count up from 2. */
const lastNumbers = new WeakMap<Set<string>, Map<string, number>>();

/** `wanted`, with a number added if it is taken. The result is then taken too. */
export function claim(wanted: string, taken: Set<string>, separator = ""): string {
  let name = wanted;
  if (taken.has(name)) {
    const numbers = lastNumbers.get(taken) ?? lastNumbers.set(taken, new Map()).get(taken)!;
    const stem = wanted + separator;
    let n = numbers.get(stem) ?? 1;
    while (taken.has(name)) name = `${stem}${++n}`;
    numbers.set(stem, n);
  }
  taken.add(name);
  return name;
}

/** Controls, line separators and the marks that reorder text on screen. */
const INVISIBLE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}\p{Cs}\ufeff]/gu;

/** Text with each invisible character written as an escape. */
export function escapeInvisible(text: string): string {
  return text.replace(INVISIBLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function stringLiteral(text: string): string {
  return escapeInvisible(JSON.stringify(text));
}

/** A key in an object literal. A plain `__proto__` key would set the prototype. */
export function propertyKey(text: string): string {
  if (text === "__proto__") return `[${stringLiteral(text)}]`;
  return /^[A-Za-z_]\w*$/.test(text) ? text : stringLiteral(text);
}

export function numberLiteral(value: number | bigint): string {
  return typeof value === "bigint" ? `${value}n` : Object.is(value, -0) ? "-0" : String(value);
}

/** Text for a comment. It cannot end the comment, start a tag such as `@ts-ignore`, or pass for HTML on hover. */
export function commentText(text: string): string {
  const lines = text
    .trim()
    .split("\n")
    .map((line) => escapeInvisible(line.replaceAll("\t", " ")).trimEnd());
  return lines
    .join("\n")
    .replaceAll("*/", "*\\/")
    .replace(/^\//gm, "\\/")
    .replaceAll("@", "&#64;")
    .replace(/<(?=[A-Za-z/!])/g, "&lt;");
}

/** The name of each packet's file, without its extension. */
export function packetFileNames(packets: readonly { readonly name: string }[]): Map<string, string> {
  // Windows cannot have files by these names.
  const taken = new Set(["", "con", "prn", "aux", "nul", ...[..."123456789"].flatMap((n) => [`com${n}`, `lpt${n}`])]);
  return new Map(packets.map(({ name }) => [name, claim(kebabCase(name), taken, "-")]));
}
