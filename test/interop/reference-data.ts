import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

/** A file of the reference data. A test that needs one fails without it, and is never skipped. */
export function referencePath(path) {
  const folder = process.env.DECOM_REFERENCE_DATA;
  if (!folder) throw new Error("Set DECOM_REFERENCE_DATA to the folder of recordings and ICDs; see docs/testing.md.");
  if (!existsSync(resolve(folder, path))) throw new Error(`DECOM_REFERENCE_DATA has no ${path}; see docs/testing.md.`);
  return resolve(folder, path);
}

export function readReference(path) {
  return new Uint8Array(readFileSync(referencePath(path)));
}

export const MODIS = "recordings/aqua-modis/P1540064AAAAAAAAAAAAAA14219032341001.PDS";
