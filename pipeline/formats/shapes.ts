// The fields that a packet has in one form, as a tree that the formats walk.

import { suggest } from "../../generator/text/suggest.js";
import type { FieldMetadata, Metadata, ValueForm } from "../../runtime/metadata.js";
import { Failure } from "../run/failure.js";

export interface Shape {
  readonly name: string;
  /** `json` is for a value that is already plain JSON. */
  readonly form: ValueForm | "json";
  /** How many arrays deep its values lie. */
  readonly depth: number;
  /** Those of a struct or packet. */
  readonly fields: readonly Shape[];
}

function leaf(name: string, form: Shape["form"]): Shape {
  return { name, form, depth: 0, fields: [] };
}

/** `kind`, then the fields in wire order, then what a packet may hold beyond them. */
function packetShapes(metadata: Metadata, kind: string, raw: boolean): Shape[] {
  const shapesOf = (fields: readonly FieldMetadata[]): Shape[] =>
    fields.flatMap(({ name, type = "", counts = [], ...field }) => {
      const form = raw ? field.rawForm : field.form;
      const inner =
        form === "struct"
          ? shapesOf(metadata.structs[type]!.fields)
          : form === "packet"
            ? packetShapes(metadata, type, raw)
            : [];
      return form === undefined ? [] : [{ name, form, depth: counts.length, fields: inner }];
    });
  const extras = raw
    ? [leaf("padBits", "number"), leaf("extraBytes", "bytes"), leaf("floatBits", "json")]
    : [leaf("extraBytes", "bytes")];
  return [leaf("kind", "string"), ...shapesOf(metadata.packets[kind]!.fields), ...extras];
}

function pathsOf(shapes: readonly Shape[]): string[] {
  return shapes.flatMap(({ name, fields }) => [name, ...pathsOf(fields).map((path) => `${name}.${path}`)]);
}

function keep(shapes: readonly Shape[], paths: readonly string[]): Shape[] {
  return [...new Set(paths.map((path) => path.split(".")[0]))].flatMap((name) => {
    const shape = shapes.find((each) => each.name === name);
    if (shape === undefined || paths.includes(shape.name)) return shape ?? [];
    const fields = keep(
      shape.fields,
      paths.filter((path) => path.startsWith(`${name}.`)).map((path) => path.slice(shape.name.length + 1)),
    );
    return fields.length === 0 ? [] : { ...shape, fields };
  });
}

/** The shapes of each kind, cut down to `kind` and the given paths, in their order, if there are any. */
export function selectShapes(
  metadata: Metadata,
  kinds: readonly string[],
  raw: boolean,
  paths: readonly string[] | undefined,
): Map<string, Shape[]> {
  const all = new Map(kinds.map((kind) => [kind, packetShapes(metadata, kind, raw)]));
  if (paths === undefined) return all;
  const known = new Set([...all.values()].flatMap(pathsOf));
  const unknown = paths.find((path) => !known.has(path));
  if (unknown !== undefined)
    throw new Failure(
      `no packet has a field ${JSON.stringify(unknown)}; ${suggest(unknown, known, "use names such as time or quality.mode")}`,
    );
  return new Map([...all].map(([kind, shapes]) => [kind, keep(shapes, ["kind", ...paths])]));
}
