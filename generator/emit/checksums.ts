import type { Algorithm, Checksum } from "../model/model.js";
import { dataLiteral } from "./code.js";
import { constantCase, type Module } from "./module.js";
import { bitOf, byteOf, isOnByte, moved, type Place } from "./places.js";

/** The places that a checksum's coverage is measured from. */
interface Bounds {
  readonly start: Place;
  readonly self: Place;
  readonly end: Place;
}

function declarationOf({ kind, parameters }: Algorithm): string {
  if (kind === "sum") return `rt.SumParameters = ${dataLiteral(parameters)}`;
  const { width, polynomial, init, reflected, xorOut } = parameters;
  const [taps, first, last] = [polynomial, init, xorOut].map((value) => `0x${value.toString(16)}`);
  return `rt.Crc = /* @__PURE__ */ new rt.Crc({ width: ${width}, polynomial: ${taps}, init: ${first}, reflected: ${reflected}, xorOut: ${last} })`;
}

/** Code that computes a checksum. */
export function emitChecksum({ algorithm, fromBits, to }: Checksum, bounds: Bounds, module: Module): string {
  const from = moved(bounds.start, fromBits);
  const until = typeof to === "number" ? moved(bounds.start, to) : bounds[to];
  const declaration = declarationOf(algorithm);
  const constant = module.use(
    module.output.onDemand(declaration, constantCase(algorithm.name), "checksums.ts", (name, home) => {
      home.statements.push(`export const ${name}: ${declaration};`);
    }),
  );
  if (algorithm.kind === "sum") return `rt.wordSum(${constant}, ${from.view}, ${bitOf(from)}, ${bitOf(until)})`;
  return `${constant}.compute(${from.view}, ${byteOf(from)}, ${isOnByte(until) ? byteOf(until) : `${bitOf(until)} / 8`})`;
}
