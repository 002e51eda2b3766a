// FAI images and level 1 files (ePOP-5024, section 4).

import { FaiHeader, FaiLevel1Header } from "../../generated/epop/index.js";
import type { ProductFile } from "../files/folder.js";
import { pngEncoder } from "../files/png.js";
import type { SuppliedFile } from "../files/supplied.js";
import { runProduct, type ProductInput, type ProductOptions, type ProductResult } from "../run.js";
import { readEphemeris, stateAt, type State } from "./ephemeris.js";
import { correct, CORRECTIONS, readFaiCalibration, type Image } from "./fai-calibration.js";
import { readExposures, type Exposure } from "./fai-exposures.js";
import { EPOCH_UNIX_SECONDS, metOf, TimeSpan, stampOf } from "./times.js";

export interface FaiOptions extends ProductOptions {
  readonly calibration?: SuppliedFile | undefined;
  readonly ephemeris?: SuppliedFile | undefined;
  /** The sides that the mirror swaps, which the ICD does not say. The default is `left-right`. */
  readonly mirror?: "left-right" | "top-bottom" | undefined;
}

const INDEX_HEADER = "time,camera,exposure,mode,width,height,exposure_time,corrections,clipped_pixels,png,level1\n";

/** The readout runs from the bottom row up. It is mirrored, then turned a quarter anticlockwise. */
function orient({ rows, columns, pixels }: Exposure, mirror: FaiOptions["mirror"]): Image {
  const data = new Uint16Array(pixels.length);
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++)
      data[column * rows + (rows - 1 - row)] = pixels[row * columns + column]!;
  // The other mirror gives the same picture, turned by a half.
  return { width: rows, height: columns, data: mirror === "top-bottom" ? data.reverse() : data };
}

function level1(header: FaiHeader, version: number, state: State | undefined, { width, height, data }: Image): Buffer {
  const metres = (vector: readonly number[] = [NaN, NaN, NaN]): number[] => vector.map((km) => km * 1000);
  const { yaw = NaN, pitch = NaN, roll = NaN, accuracy = NaN } = state ?? {};
  const pixels = Buffer.alloc(data.byteLength);
  data.forEach((value, i) =>
    pixels.writeUint16LE(value, 2 * ((height - 1 - Math.floor(i / width)) * width + (i % width))),
  );
  return Buffer.concat([
    FaiHeader.encode(header).subarray(0, -header.length),
    FaiLevel1Header.encode({
      camera: header.camera,
      version,
      position: metres(state?.position),
      velocity: metres(state?.velocity),
      yaw,
      pitch,
      roll,
      attitudeAccuracy: Number.isNaN(accuracy) ? 0 : accuracy,
    }),
    pixels,
  ]);
}

/** Writes a 16-bit PNG and a level 1 file for each FAI exposure, and a table of them all. */
export function writeFai(inputs: ProductInput | readonly ProductInput[], options: FaiOptions): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const calibration = options.calibration === undefined ? undefined : await readFaiCalibration(options.calibration);
    const ephemeris = options.ephemeris === undefined ? undefined : readEphemeris(options.ephemeris, run.notes);
    const png = await pngEncoder();
    const span = new TimeSpan();
    let index = undefined as ProductFile | undefined;
    if (ephemeris === undefined) run.notes.add("With no ephemeris, position and attitude are NaN.");

    await readExposures(run, (exposure) => {
      const { header, mode } = exposure;
      const { source, exposureCount, exposureTime } = header.camera;
      const time = header.wrapper?.time;
      const corrections = calibration?.corrections.get(`${source}.${mode}`);
      const applied = CORRECTIONS.filter((name) => corrections?.[name] !== undefined);
      const raw = orient(exposure, options.mirror);
      const { image, clipped } = corrections ? correct(raw, corrections, exposureTime) : { image: raw, clipped: 0 };
      const grade = applied.length === 0 ? "_raw" : applied.length < CORRECTIONS.length ? "_partial" : "";
      if (grade !== "") run.notes.add("Images named _raw have no corrections, and those named _partial lack some.");

      const stem = `FAI_${stampOf(time, true)}_${String(source).replace("FAI_", "")}_${exposureCount}${grade}`;
      const done = applied.join("+") || "none";
      const text = { Title: `${source} exposure ${exposureCount}`, Comment: `Counts. Corrections: ${done}` };
      const names = [run.folder.write(`${stem}.png`, png({ ...image, channels: 1, text })), ""];
      if (time === undefined) run.notes.add("A level 1 file starts with the wrapper, so bare packets give only a PNG.");
      else {
        const state = ephemeris && stateAt(ephemeris, metOf(time) + EPOCH_UNIX_SECONDS);
        if (ephemeris !== undefined && state === undefined)
          run.report("missing", `the ephemeris does not cover ${time.toString()}, so ${stem}.lv1 has NaN for it`);
        const version = applied.length === 0 ? 0 : calibration!.version;
        names[1] = run.folder.write(`${stem}.lv1`, level1(header, version, state, image));
      }
      span.add(time);
      const row = [time, source, exposureCount, mode, image.width, image.height, exposureTime, done, clipped, ...names];
      (index ??= run.folder.newFile().add(INDEX_HEADER)).add(`${row.join()}\n`);
    });
    if (index !== undefined) run.folder.keep(index, `FAI_${span.stamp}.csv`);
  });
}
