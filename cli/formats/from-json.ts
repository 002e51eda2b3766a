// The inverse of json.ts. A value of the wrong type is passed on as it is, for the encoder to refuse by name.

import { suggest } from "../../generator/suggest.js";
import type { Shape } from "./shapes.js";

/** A fault in one line of the input. */
export class LineError extends Error {}

function reviveItem(shape: Shape, value: unknown, path: string): unknown {
  if (shape.form === "struct" || shape.form === "packet") return reviveObject(shape.fields, value, `${path}.`);
  if (typeof value !== "string") return value;
  if (shape.form === "number") return /^(NaN|-?Infinity)$/.test(value) ? Number(value) : value;
  if (shape.form === "bigint") return /^-?\d+$/.test(value) ? BigInt(value) : value;
  if (shape.form !== "bytes") return value;
  if (value.length % 2 === 0 && !/[^\da-f]/i.test(value)) return Buffer.from(value, "hex");
  throw new LineError(`${path} must be hex, two digits for each byte`);
}

function revive(shape: Shape, value: unknown, depth: number, path: string): unknown {
  if (depth === 0) return reviveItem(shape, value, path);
  if (!Array.isArray(value)) return value;
  return value.map((item, i) => (typeof item === "number" ? item : revive(shape, item, depth - 1, `${path}[${i}]`)));
}

/** The values that an encoder takes, from parsed JSON. A key that is not a field is an error, since it would be lost. */
export function reviveObject(shapes: readonly Shape[], value: unknown, prefix = ""): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  const byName = new Map(shapes.map((shape) => [shape.name, shape]));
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
