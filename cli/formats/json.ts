// Packets as JSON text.

import { stringLiteral } from "../../generator/naming.js";
import type { TimeScale } from "../../runtime/time-code.js";
import type { Time } from "../../runtime/time.js";
import type { Shape } from "./shapes.js";

export type Render = (value: unknown) => string;

/** The scales that replace those of the dictionary, by the name of the time. */
export type TimeScales = ReadonlyMap<string, TimeScale>;

function numberText(value: unknown): string {
  return Object.is(value, -0) ? "-0" : String(value);
}

/** A single value as text, before any quoting. */
export function plainText({ form }: Pick<Shape, "form">, scales: TimeScales): Render {
  if (form === "bytes") return (value) => Buffer.from(value as Uint8Array).toString("hex");
  if (form !== "time") return numberText;
  return (value) => {
    const time = value as Time;
    const scale = scales.get(time.code.name);
    return (scale === undefined ? time : time.withScale(scale)).toString();
  };
}

function renderNumber(value: unknown): string {
  return Number.isFinite(value) ? numberText(value) : `"${numberText(value)}"`;
}

function renderItem(shape: Shape, scales: TimeScales): Render {
  switch (shape.form) {
    case "number":
      return renderNumber;
    case "boolean":
    case "json":
      return (value) => JSON.stringify(value);
    case "enum":
    case "string":
      return (value) => (typeof value === "string" ? stringLiteral(value) : renderNumber(value));
    case "struct":
    case "packet":
      return renderObject(shape.fields, scales);
    default: {
      const text = plainText(shape, scales);
      return (value) => `"${text(value)}"`;
    }
  }
}

export function renderJson(shape: Shape, scales: TimeScales): Render {
  if (shape.depth === 0) return renderItem(shape, scales);
  const item = renderJson({ ...shape, depth: shape.depth - 1 }, scales);
  return (value) => {
    const items = value as unknown[];
    const allIntegers =
      ArrayBuffer.isView(value) &&
      shape.form === "number" &&
      !(value instanceof Float32Array || value instanceof Float64Array);
    return `[${(allIntegers ? items : Array.from(items, item)).join(",")}]`;
  };
}

/** A field that was not sent is left out. */
export function renderObject(shapes: readonly Shape[], scales: TimeScales): Render {
  const members = shapes.map((shape) => ({
    name: shape.name,
    key: `"${shape.name}":`,
    render: renderJson(shape, scales),
  }));
  return (object) => {
    let text = "";
    for (const { name, key, render } of members) {
      const value = (object as Record<string, unknown>)[name];
      if (value !== undefined) text += (text === "" ? key : `,${key}`) + render(value);
    }
    return `{${text}}`;
  };
}
