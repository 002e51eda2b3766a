// SEI images (ePOP-5024, section 10).

import type { SeiImage } from "../../generated/epop/index.js";
import type { ProductFile } from "../files/folder.js";
import { npyHeader, npyValues } from "../files/npy.js";
import { pngEncoder, type Picture } from "../files/png.js";
import { runProduct, type ProductInput, type ProductOptions, type ProductResult } from "../run.js";
import { describe, InstrumentReader } from "./packets.js";
import { cropOf, type Crop } from "./sei-crop.js";
import { TimeSpan, stampOf } from "./times.js";

const INDEX_HEADER =
  "time,measurement,mode,index,detection_mode,summation_factor,corner1,corner2,corner3,corner4,png\n";

/** All images of one mode, as one array. */
interface Stack {
  readonly crop: Crop;
  readonly file: ProductFile;
  count: number;
}

/** Cells outside the crop are transparent, so that they differ from a count of 0. */
function picture({ pixels, mode }: SeiImage, { side, cells }: Crop): Picture {
  const data = new (pixels instanceof Uint16Array ? Uint16Array : Uint8Array)(2 * side * side);
  const opaque = 256 ** data.BYTES_PER_ELEMENT - 1;
  cells.forEach((cell, i) => data.set([pixels[i]!, opaque], 2 * cell));
  return { width: side, height: side, channels: 2, data, text: { Title: `SEI ${mode}`, Comment: "Raw counts" } };
}

/** Writes a PNG for each SEI image, a NumPy array for each mode, and a table with the corner pixels. */
export function writeSei(
  inputs: ProductInput | readonly ProductInput[],
  options: ProductOptions,
): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const png = await pngEncoder();
    const span = new TimeSpan();
    const stacks = new Map<SeiImage["mode"], Stack>();
    let index = undefined as ProductFile | undefined;
    let lastId: number | undefined;
    run.notes.add("Pixels are raw counts.");

    await new InstrumentReader(run, "SEI", (packet) => {
      if (packet.kind === "SeiSegment" && packet.measurementId !== lastId)
        run.report("unusable", `${describe(packet)} has no valid header, and is left out`);
      lastId = packet.measurementId;
      if (!("cornerPixels" in packet)) return;
      const { mode, pixels, measurementId, detectionMode, summationFactor, cornerPixels } = packet;
      let stack = stacks.get(mode);
      if (stack === undefined) {
        const crop = cropOf(packet.kind === "SeiHiRes" ? 64 : 32, pixels.length);
        stacks.set(mode, (stack = { crop, file: run.folder.newFile().add(npyHeader([])), count: 0 }));
      }
      const values = new Float32Array(stack.crop.side ** 2).fill(NaN);
      stack.crop.cells.forEach((cell, i) => (values[cell] = pixels[i]!));
      stack.file.add(npyValues(values));

      const time = packet.wrapper?.time;
      span.add(time);
      const name = run.folder.write(
        `SEI_${stampOf(time, true)}_${mode}_${stack.count}.png`,
        png(picture(packet, stack.crop)),
      );
      const row = [time, measurementId, mode, stack.count++, detectionMode, summationFactor, ...cornerPixels, name];
      (index ??= run.folder.newFile().add(INDEX_HEADER)).add(`${row.join()}\n`);
    }).read();

    for (const [mode, { crop, file, count }] of stacks) {
      file.rewriteStart(npyHeader([count, crop.side, crop.side]));
      run.folder.keep(file, `SEI_${span.stamp}_${mode}.npy`);
    }
    if (index !== undefined) run.folder.keep(index, `SEI_${span.stamp}.csv`);
  });
}
