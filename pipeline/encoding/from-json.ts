// The inverse of json.ts. A value of the wrong type is passed on as it is, for the encoder to refuse by name.

import { suggest } from "../../generator/text/suggest.js";
import { describeFailure } from "../run/failure.js";
import type { Shape } from "../formats/shapes.js";

/** A fault in one line of the input. */
export class LineError extends Error {}

/** The index after the string that starts at `start`, in valid JSON. */
function endOfString(text: string, start: number): number {
  for (let quote = text.indexOf('"', start + 1); ; quote = text.indexOf('"', quote + 1)) {
    let before = quote - 1;
    while (text[before] === "\\") before--;
    if ((quote - before) % 2 === 1) return quote + 1;
  }
}

/** A key that one object of valid JSON has twice. `JSON.parse` keeps only the last of its values. */
function repeatedKey(text: string): string | undefined {
  const objects: Set<string>[] = [];
  const marks = /["{}:]/g;
  let last = "";
  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    if (text[at] === '"') last = text.slice(at, (marks.lastIndex = endOfString(text, at)));
    else if (text[at] === "{") objects.push(new Set());
    else if (text[at] === "}") objects.pop();
    else {
      const key = last.includes("\\") ? JSON.stringify(JSON.parse(last)) : last;
      if (objects.at(-1)!.has(key)) return key;
      objects.at(-1)!.add(key);
    }
  }
  return undefined;
}

export function parseLine(line: string): unknown {
  let parsed: unknown;
  try {
    parsed = JSON.parse(line);
  } catch (error) {
    throw new LineError(`this is not JSON (${describeFailure(error)}); put one whole object on each line`);
  }
  const repeated = repeatedKey(line);
  if (repeated !== undefined) throw new LineError(`the key ${repeated} is given twice; remove one`);
  return parsed;
}

/** Whether `JSON.parse` may have changed a number: beyond 2^53 it rounds integers, and it overflows to Infinity. */
function isAltered({ form }: Shape, value: number): boolean {
  return form === "bigint" ? Math.abs(value) > Number.MAX_SAFE_INTEGER : !Number.isFinite(value);
}

function reviveItem(shape: Shape, value: unknown, path: string): unknown {
  if (shape.form === "struct" || shape.form === "packet") return reviveObject(shape.fields, value, `${path}.`);
  if (typeof value === "number" && isAltered(shape, value)) {
    const fix = shape.form === "bigint" ? "write its digits in quotes" : 'correct it, or write "Infinity" in quotes';
    throw new LineError(`${path} is too large for a JSON number; ${fix}`);
  }
  if (typeof value !== "string") return value;
  if (shape.form === "number") return /^(NaN|-?Infinity)$/.test(value) ? Number(value) : value;
  if (shape.form === "bigint") return /^-?\d+$/.test(value) ? BigInt(value) : value;
  if (shape.form !== "bytes") return value;
  if (value.length % 2 === 0 && !/[^\da-f]/i.test(value)) return Buffer.from(value, "hex");
  throw new LineError(`${path} must be hex, two digits for each byte`);
}

function revive(shape: Shape, value: unknown, depth: number, path: string): unknown {
  if (depth === 0) return reviveItem(shape, value, path);
  // An encoder takes any object with a `length` for an array, and the keys inside one would go unchecked.
  if (typeof value === "object" && value !== null && !Array.isArray(value))
    throw new LineError(`${path} must be an array, not an object`);
  if (!Array.isArray(value)) return value;
  return value.map((item, i) =>
    typeof item === "number" && !isAltered(shape, item) ? item : revive(shape, item, depth - 1, `${path}[${i}]`),
  );
}

const indexes = new WeakMap<readonly Shape[], ReadonlyMap<string, Shape>>();

/** The values that an encoder takes, from parsed JSON. A key that is not a field is an error, since it would be lost. */
export function reviveObject(shapes: readonly Shape[], value: unknown, prefix = ""): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const byName =
    indexes.get(shapes) ?? indexes.set(shapes, new Map(shapes.map((each) => [each.name, each]))).get(shapes)!;
  const members = Object.entries(value).map(([key, member]) => {
    const shape = byName.get(key);
    if (shape !== undefined)
      return [key, member === null ? undefined : revive(shape, member, shape.depth, prefix + key)];
    const fix = /^spare\d+$/.test(key)
      ? "add --raw for the output of decode --raw"
      : suggest(key, byName.keys(), "remove it, or check --raw");
    throw new LineError(`there is no field ${JSON.stringify(prefix + key)}; ${fix}`);
  });
  return Object.fromEntries(members);
}
