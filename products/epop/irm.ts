// IRM's level 1 table and its histograms (ePOP-5024, section 6).

import { IrmAmContinuation, type IrmEvent, type IrmSampled } from "../../generated/epop/index.js";
import type { ProductFile } from "../files/folder.js";
import { readSettings, type Setting, type SuppliedFile } from "../files/supplied.js";
import { runProduct, type ProductInput, type ProductOptions, type ProductResult } from "../run.js";
import { describe, InstrumentReader } from "./packets.js";
import { TimeSpan } from "./times.js";

export interface IrmOptions extends ProductOptions {
  readonly calibration?: SuppliedFile | undefined;
}

type Counts = Uint16Array | Uint32Array;
type Histogram = "pixels" | "rows" | "tof" | "tof_compressed";

/** The anode has as many spokes, or columns, as it has rings, or rows. */
const RINGS = 8;
const TOF_BINS = 1024;
const TOF_BIN_NS = 40;

/** The names of bins, from runs of so many bins that each sum so many of the instrument's. */
function tofColumns(...runs: readonly (readonly [bins: number, width: number])[]): string[] {
  let edge = 0;
  return runs.flatMap(([bins, width]) =>
    Array.from({ length: bins }, () => `${edge}-${(edge += width * TOF_BIN_NS)}ns`),
  );
}

function columnsOf(histogram: Histogram): string[] {
  if (histogram === "tof") return tofColumns([TOF_BINS, 1]);
  if (histogram === "tof_compressed") return tofColumns([128, 1], [128, 2], [160, 4]);
  const rows = Array.from({ length: RINGS }, (_, i) => `row${i + 1}`);
  return histogram === "rows" ? rows : rows.flatMap((_, column) => rows.map((row) => `column${column + 1}_${row}`));
}

/** One measurement. */
class Reading {
  readonly packet: IrmSampled;
  readonly histograms = new Map<Histogram, Counts>();

  constructor(packet: IrmSampled) {
    this.packet = packet;
    if ("pixelCounts" in packet) this.histograms.set("pixels", packet.pixelCounts);
    if ("rowCounts" in packet) this.histograms.set("rows", packet.rowCounts);
    if ("tofCounts" in packet) this.histograms.set("tof", packet.tofCounts);
    if ("compressedTofCounts" in packet) this.histograms.set("tof_compressed", packet.compressedTofCounts);
    if (packet.kind !== "IrmAm") return;
    this.histograms.set("pixels", new Uint32Array(RINGS * RINGS)).set("tof", new Uint32Array(TOF_BINS));
    this.count(packet.events);
  }

  count(events: readonly IrmEvent[]): void {
    const [pixels, tof] = [this.histograms.get("pixels")!, this.histograms.get("tof")!];
    for (const { row, column, tofBin } of events) {
      pixels[(column - 1) * RINGS + row - 1]!++;
      tof[tofBin - 1]!++;
    }
  }

  get ions(): number {
    if (this.packet.kind === "IrmAm") return this.packet.hitCount;
    const [counts] = this.histograms.values();
    return counts === undefined ? NaN : sum(counts);
  }
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** A column of the table, which is in `unit` only if there is a polynomial for it. */
function quantity(
  name: string,
  unit: string,
  setting: Setting | undefined,
): { name: string; of(count: number): number } {
  const coefficients = setting?.list().map((item) => item.number());
  if (coefficients === undefined) return { name: `${name}_counts`, of: (count) => count };
  return { name: `${name}_${unit}`, of: (count) => coefficients.reduceRight((value, next) => value * count + next) };
}

function tableLine([date, time, ...numbers]: readonly (string | number)[]): string {
  const cells = numbers.map((cell) =>
    String(typeof cell === "number" ? Number(cell.toPrecision(9)) : cell).padStart(19),
  );
  return `${[String(date).padEnd(10), String(time).padEnd(15), ...cells].join(" ")}\n`;
}

/** Writes IRM's level 1 text table, and a CSV file for each kind of histogram. */
export function writeIrm(inputs: ProductInput | readonly ProductInput[], options: IrmOptions): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const supplied = options.calibration === undefined ? undefined : await readSettings(options.calibration);
    const { skinCurrent, vsa } = supplied?.fields(["skinCurrent", "vsa"]) ?? {};
    const [skin, dome] = [quantity("skin_current", "uA", skinCurrent), quantity("vsa", "V", vsa)];
    if (skinCurrent === undefined || vsa === undefined) run.notes.add("Columns named _counts are uncalibrated.");
    const preamble = [
      "# e-POP IRM level 1, with one row for each measurement. NaN is a value that is not known.\n",
      "# date, time: UT at which the packet reached the data handling unit.\n",
      `# ${skin.name}: mean current on the sensor's outer surface, in ${skinCurrent ? "microamperes" : "uncalibrated counts"}.\n`,
      "# ions: the hit counter in AM mode, and otherwise the sum of the histogram.\n",
      `# ${dome.name}: voltage of the inner dome, in ${vsa ? "volts" : "uncalibrated counts"}.\n`,
      tableLine(["date", "time", skin.name, "ions", dome.name, "mode"]),
    ].join("");

    const span = new TimeSpan();
    const files = new Map<string, ProductFile>();
    const append = (ending: string, header: () => string, line: string): void => {
      if (!files.has(ending)) files.set(ending, run.folder.newFile().add(header()));
      files.get(ending)!.add(line);
    };
    const write = ({ packet, histograms, ions }: Reading): void => {
      const { wrapper, skinCurrents, monitors, mode, measurementId, gatePeriods } = packet;
      span.add(wrapper?.time);
      const time = wrapper?.time.toISOString();
      const samples = Array.from(skinCurrents.length > 0 ? skinCurrents : [monitors.skinCurrent], (n) => skin.of(n));
      const when = time?.slice(0, -1).split("T") ?? [NaN, NaN];
      append(
        ".lv1",
        () => preamble,
        tableLine([...when, sum(samples) / samples.length, ions, dome.of(monitors.vsa), mode]),
      );
      for (const [name, counts] of histograms) {
        const header = (): string => `time,measurement,mode,gate_periods,${columnsOf(name).join()}\n`;
        append(`_${name}.csv`, header, `${[time, measurementId, mode, gatePeriods].join()},${counts.join()}\n`);
      }
    };

    let open = undefined as Reading | undefined;
    let lastId: number | undefined;
    await new InstrumentReader(run, "IRM", (packet) => {
      if (packet.kind !== "IrmSegment") {
        if (open !== undefined) write(open);
        open = "anodeCurrents" in packet ? new Reading(packet) : undefined;
        lastId = packet.measurementId;
      } else if (packet.measurementId !== lastId)
        run.report("unusable", `${describe(packet)} has no valid header, and is left out`);
      else if (open?.packet.kind === "IrmAm") open.count(IrmAmContinuation.decode(packet.data).events);
    }).read();
    if (open !== undefined) write(open);
    for (const [ending, file] of files) run.folder.keep(file, `IRM_${span.stamp}${ending}`);
  });
}
