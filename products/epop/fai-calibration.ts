// The four corrections of an FAI level 1 image. The ICD names them, and gives neither formulas nor constants.

import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { parseNpyMatrix, type Matrix } from "../files/npy.js";
import { readSettings, type Setting, type SuppliedFile } from "../files/supplied.js";
import { MODE_SIZES } from "./fai-exposures.js";

export const CORRECTIONS = ["bias", "dark", "uniformity", "distortion"] as const;

/** One number for all pixels, or one for each. */
interface Frame {
  readonly setting: Setting;
  readonly values: number | Matrix;
}

interface Corrections {
  readonly bias: Frame | undefined;
  readonly dark: Frame | undefined;
  /** The exposure time at which `dark` holds, if it is to be scaled. */
  readonly darkExposureTime: number | undefined;
  readonly uniformity: Frame | undefined;
  readonly distortion: { readonly x: Frame; readonly y: Frame } | undefined;
}

interface FaiCalibration {
  readonly version: number;
  /** By camera and mode, joined with a dot. */
  readonly corrections: ReadonlyMap<string, Corrections>;
}

export interface Image {
  readonly width: number;
  readonly height: number;
  /** Rows from the top. */
  readonly data: Uint16Array;
}

function readMatrix(setting: Setting | undefined, parent: Setting): Frame {
  if (setting === undefined) return parent.fail("needs both x and y");
  const name = setting.text(/\.npy$/i, "the name of a .npy file");
  try {
    return { setting, values: parseNpyMatrix(readFileSync(resolve(dirname(setting.file), name))) };
  } catch (error) {
    return setting.fail(`names ${name}, which cannot be read: ${(error as Error).message}`);
  }
}

function readFrame(setting: Setting | undefined): Frame | undefined {
  const what = "a number or the name of a .npy file";
  if (setting === undefined) return undefined;
  return /\.npy$/i.test(setting.text(/^/, what))
    ? readMatrix(setting, setting)
    : { setting, values: setting.number(what) };
}

function readCorrections(setting: Setting): Corrections {
  const { bias, dark, darkExposureTime, uniformity, distortion } = setting.fields([...CORRECTIONS, "darkExposureTime"]);
  const map = distortion?.fields(["x", "y"]);
  if (dark === undefined) darkExposureTime?.fail("needs dark");
  return {
    bias: readFrame(bias),
    dark: readFrame(dark),
    darkExposureTime: darkExposureTime?.positive(),
    uniformity: readFrame(uniformity),
    distortion: distortion && { x: readMatrix(map?.x, distortion), y: readMatrix(map?.y, distortion) },
  };
}

export async function readFaiCalibration(file: SuppliedFile): Promise<FaiCalibration> {
  const { version, ...cameras } = (await readSettings(file)).fields(["version", "FAI_SI", "FAI_SV"]);
  const corrections = Object.entries(cameras).flatMap(([camera, modes]) =>
    Object.entries(modes.fields(Object.keys(MODE_SIZES))).map(
      ([mode, setting]) => [`${camera}.${mode}`, readCorrections(setting!)] as const,
    ),
  );
  return { version: version?.whole(255) ?? 0, corrections: new Map(corrections) };
}

function sampler(frame: Frame | undefined, { width, height }: Image, absent: number): (i: number) => number {
  const values = frame?.values ?? absent;
  if (typeof values === "number") return () => values;
  if (values.rows !== height || values.columns !== width)
    frame!.setting.fail(`has the shape (${values.rows}, ${values.columns}), but the image has (${height}, ${width})`);
  return (i) => values.values[i]!;
}

function bilinear(values: Float64Array, { width, height }: Image, x: number, y: number): number {
  if (!(x >= 0 && x <= width - 1 && y >= 0 && y <= height - 1)) return NaN;
  const along = (row: number): number =>
    values[row * width + Math.floor(x)]! * (1 - (x % 1)) + values[row * width + Math.ceil(x)]! * (x % 1);
  return along(Math.floor(y)) * (1 - (y % 1)) + along(Math.ceil(y)) * (y % 1);
}

/** The corrected image, and how many of its pixels have no value or one that 16 bits cannot hold. */
export function correct(image: Image, by: Corrections, exposureTime: number): { image: Image; clipped: number } {
  const [bias, dark, response] = [
    sampler(by.bias, image, 0),
    sampler(by.dark, image, 0),
    sampler(by.uniformity, image, 1),
  ];
  const darkScale = by.darkExposureTime === undefined ? 1 : exposureTime / by.darkExposureTime;
  const level = Float64Array.from(image.data, (count, i) =>
    response(i) > 0 ? (count - bias(i) - dark(i) * darkScale) / response(i) : NaN,
  );
  const [x, y] = [sampler(by.distortion?.x, image, 0), sampler(by.distortion?.y, image, 0)];
  const values = by.distortion === undefined ? level : level.map((_, i) => bilinear(level, image, x(i), y(i)));
  let clipped = 0;
  const data = Uint16Array.from(values, (value) => {
    const rounded = Math.round(value);
    if (!(rounded >= 0 && rounded <= 0xffff)) clipped++;
    return Math.min(Math.max(rounded, 0), 0xffff);
  });
  return { image: { ...image, data }, clipped };
}
