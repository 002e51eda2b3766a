// Ten FAI packets to one exposure (ePOP-5024, section 4).

import type { FaiHeader, FaiImage, FaiMode, FaiTrailer, Packet } from "../../generated/epop/index.js";
import type { ProductRun } from "../run.js";
import { describe, InstrumentReader, wrapperStep } from "./packets.js";

export const STRIPS = 8;

/** The rows and columns that each mode reads out. */
export const MODE_SIZES: Readonly<Record<FaiMode, readonly [rows: number, columns: number]>> = {
  highResolution: [256, 280],
  mediumResolution: [128, 140],
  lowResolution: [64, 70],
  overscan: [264, 320],
  ramp: [256, 256],
};

export interface Exposure {
  readonly header: FaiHeader;
  readonly mode: FaiMode | number;
  readonly rows: number;
  readonly columns: number;
  /** In the order of the readout. */
  readonly pixels: Uint16Array;
}

function isSame(a: FaiImage, b: FaiImage | undefined): boolean {
  return a.crc === b?.crc && a.pixels.every((value, i) => value === b.pixels[i]);
}

/** With no wrapper to count them, a strip that is like the one before is a repeat, unless the image can be so. */
function withoutRepeats(run: ProductRun, strips: readonly FaiImage[]): readonly FaiImage[] {
  if (strips.length === STRIPS && strips.every((strip) => isSame(strip, strips[0]))) return strips;
  return strips.filter((strip, i) => {
    const isFlat = strip.pixels.every((value) => value === strip.pixels[0]);
    if (strip.wrapper !== undefined || !isSame(strip, strips[i - 1]) || (isFlat && strips.length <= STRIPS))
      return true;
    run.report("repeated", `${describe(strip)} came again, and is used once`);
    return false;
  });
}

/** The exposure, or why there is none. `end` is its trailer, or the next header if that was lost. */
function assemble(
  run: ProductRun,
  header: FaiHeader,
  received: readonly FaiImage[],
  end?: FaiTrailer | FaiHeader,
): Exposure | string {
  const { camera } = header;
  const strips = withoutRepeats(run, received).toSorted((a, b) => wrapperStep(b, a));
  if (strips.length !== STRIPS) return `it has ${strips.length} image packets, not ${STRIPS}`;
  if (end?.kind === "FaiTrailer" && end.exposureCount !== camera.exposureCount)
    return `it ends with the trailer of exposure ${end.exposureCount}, so packets of two images are mixed`;
  if (end?.kind !== "FaiTrailer") {
    const isFollowed = end?.camera.source === camera.source && end.camera.exposureCount === camera.exposureCount + 1;
    if (!isFollowed && !strips.every((strip, i) => wrapperStep(header, strip) === i + 1))
      return "its trailer is missing, and nothing shows that the image packets are all its own";
    run.report("missing", `the trailer of FAI exposure ${camera.exposureCount} is missing; its image is whole`);
  }
  const size = strips[0]!.pixels.length;
  if (strips.some((strip) => strip.pixels.length !== size)) return "its image packets differ in size";
  const pixels = new Uint16Array(STRIPS * size);
  strips.forEach((strip, i) => pixels.set(strip.pixels, i * size));

  const mode = camera.source === "FAI_SV" ? camera.visibleMode : camera.infraredMode;
  if (camera.rows * camera.columns === pixels.length)
    return { header, mode, rows: camera.rows, columns: camera.columns, pixels };
  const [rows, columns] = typeof mode === "number" ? [0, 0] : MODE_SIZES[mode];
  const stated = `its header states ${camera.rows} x ${camera.columns} pixels, but ${pixels.length} came`;
  if (rows * columns !== pixels.length) return stated;
  run.report("inconsistent", `FAI exposure ${camera.exposureCount} takes the size of its mode: ${stated}`);
  return { header, mode, rows, columns, pixels };
}

export async function readExposures(run: ProductRun, take: (exposure: Exposure) => void): Promise<void> {
  let header: FaiHeader | undefined;
  let strips: FaiImage[] = [];
  let lastCount: number | undefined;
  const lastOfSource = new Map<unknown, number>();

  const close = (end?: FaiTrailer | FaiHeader): void => {
    const orphan: Packet | undefined = strips[0] ?? (end?.kind === "FaiTrailer" ? end : undefined);
    if (header !== undefined) {
      const exposure = assemble(run, header, strips, end);
      const which = `exposure ${header.camera.exposureCount} (${describe(header)})`;
      if (typeof exposure === "string") run.report("incomplete", `no image for FAI ${which}: ${exposure}`);
      else take(exposure);
    } else if (orphan !== undefined)
      run.report("incomplete", `no image for the FAI packets from ${describe(orphan)}: their header is missing`);
    header = undefined;
    strips = [];
  };

  await new InstrumentReader(run, "FAI", (packet) => {
    if (packet.kind === "FaiTrailer") close(packet);
    else if (packet.kind === "FaiImage") {
      // A header and a trailer that are both lost must not cost the whole image before them.
      if (strips.length >= STRIPS && (wrapperStep(strips.at(-1)!, packet) > 1 || strips.length > 4 * STRIPS)) close();
      strips.push(packet);
    } else if (packet.kind === "FaiHeader") {
      close(packet);
      header = packet;
      // The ICD does not say whether the cameras count exposures together, so either way is taken as no loss.
      const { source, exposureCount } = packet.camera;
      if (exposureCount - Math.max(lastCount ?? Infinity, lastOfSource.get(source) ?? Infinity) > 1)
        run.report("missing", `the FAI exposure count jumps from ${lastCount} to ${exposureCount}`);
      lastOfSource.set(source, (lastCount = exposureCount));
    }
  }).read();
  close();
}
