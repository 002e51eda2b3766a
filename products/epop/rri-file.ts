// One level 1 HDF5 file of RRI (ePOP-5024, section 9). It has a row for each packet number.

import type { Dataset, File, Group } from "h5wasm/node";
import type { RriCustom, RriSync, RriTest } from "../../generated/epop/index.js";
import type { ProductFile } from "../files/folder.js";
import type { ProductRun } from "../run.js";
import { QUANTITIES, rowsAround, type Ephemeris } from "./ephemeris.js";
import { scaleOf, settingsOf, tuningOf, type RriCodes } from "./rri-settings.js";
import { EPOCH_UNIX_SECONDS, metOf, TimeSpan } from "./times.js";

export const PACKET_NUMBERS: number = 2 ** 24;
const BLOCK_ROWS = 512;
const MET = "MET (seconds since May 24, 1968)";

const EPHEMERIS_NAMES: Readonly<Partial<Record<keyof typeof QUANTITIES, string>>> = {
  position: "GEI Position (km)",
  velocity: "GEI Velocity (km per s)",
  gsmPosition: "GSM Position (km)",
  geoPosition: "GEO Position (km)",
  geoVelocity: "GEO Velocity (km per s)",
  latitude: "Geographic Latitude (deg)",
  longitude: "Geographic Longitude (deg)",
  altitude: "Altitude (km)",
  magneticLatitude: "Magnetic Latitude (deg)",
  magneticLongitude: "Magnetic Longitude (deg)",
  magneticLocalTime: "MLT (hr)",
  yaw: "Yaw (deg)",
  pitch: "Pitch (deg)",
  roll: "Roll (deg)",
  rriAccuracy: "Attitude Accuracy (0=Dropout,1=Rough,2=Coarse,3=Moderate,4=Fine,9=No data)",
};

export type DataPacket = RriCustom | RriTest;

export interface RriContext {
  readonly run: ProductRun;
  readonly codes: RriCodes;
  readonly ephemeris: Ephemeris | undefined;
  readonly create: (path: string) => File;
}

interface Row {
  readonly number: number;
  /** Undefined for a packet that was lost, or that held settings. */
  readonly packet: DataPacket | undefined;
  /** The packets since the sweep began, or NaN. */
  readonly sweepPosition: number;
}

type Values = Float32ArrayConstructor | Float64ArrayConstructor | Uint32ArrayConstructor;

/** A dataset that grows by blocks of rows, so that a long recording is never all in memory. */
class GrowingDataset {
  readonly #dataset: Dataset;
  readonly #rowShape: readonly number[];
  readonly #block: InstanceType<Values>;
  readonly #value: (row: Row, column: number) => number;
  #rows = 0;
  #held = 0;

  constructor(
    group: Group,
    name: string,
    Type: Values,
    rowShape: readonly number[],
    value: (row: Row, column: number) => number,
  ) {
    this.#rowShape = rowShape;
    this.#block = new Type(BLOCK_ROWS * (rowShape[0] ?? 1));
    this.#value = value;
    const [shape, maxshape, chunks] = [
      [0, ...rowShape],
      [null, ...rowShape],
      [BLOCK_ROWS, ...rowShape],
    ];
    this.#dataset = group.create_dataset({
      name,
      data: new Type(0),
      shape,
      maxshape,
      chunks,
      compression: "gzip",
      compression_opts: 1,
    });
  }

  add(row: Row): void {
    const width = this.#block.length / BLOCK_ROWS;
    for (let column = 0; column < width; column++) this.#block[this.#held * width + column] = this.#value(row, column);
    if (++this.#held === BLOCK_ROWS) this.flush();
  }

  flush(): void {
    if (this.#held === 0) return;
    const [from, to] = [this.#rows, this.#rows + this.#held];
    this.#dataset.resize([to, ...this.#rowShape]);
    this.#dataset.write_slice([[from, to]], this.#block.slice(0, (this.#held * this.#block.length) / BLOCK_ROWS));
    [this.#rows, this.#held] = [to, 0];
  }
}

export class RriFile {
  readonly kind: DataPacket["kind"];
  readonly #context: RriContext;
  readonly #draft: ProductFile;
  readonly #file: File;
  readonly #series: GrowingDataset[] = [];
  /** Each channel's frequency, at a sample of the packet at a position in the sweep. */
  readonly #tunings: ((position: number, sample: number) => number)[] = [];
  readonly #span = new TimeSpan();
  #next: number;

  constructor(context: RriContext, first: DataPacket, sync: RriSync | undefined) {
    this.kind = first.kind;
    this.#context = context;
    this.#draft = context.run.folder.newFile();
    this.#file = context.create(this.#draft.temporary.path);
    this.#next = first.packetCounter;
    this.#addSettings(sync);
    this.#addSeries(first, sync);
  }

  #addSettings(sync: RriSync | undefined): void {
    const { run, codes } = this.#context;
    const group = this.#file.create_group("RRI Settings");
    for (const { name, unit, code, value } of sync === undefined ? [] : settingsOf(sync, codes)) {
      group.create_dataset({ name: `${name} (code)`, data: Uint32Array.of(code) });
      if (typeof value === "string") group.create_dataset({ name, data: [value], dtype: `S${value.length}` });
      else if (value !== undefined) group.create_dataset({ name: name + unit, data: Float64Array.of(value) });
      else run.notes.add("A setting whose code is not supplied has only its (code) dataset, and gives no frequencies.");
    }
  }

  #addSeries({ samples, kind }: DataPacket, sync: RriSync | undefined): void {
    const { run, codes } = this.#context;
    const group = this.#file.create_group("RRI Data");
    const add = (name: string, Type: Values, shape: number[], value: (row: Row, column: number) => number): unknown =>
      this.#series.push(new GrowingDataset(group, name, Type, shape, value));
    const width = samples.length;
    add("RRI Packet Numbers", Uint32Array, [], ({ number }) => number);
    add(`Packet ${MET}`, Float64Array, [], ({ packet }) => (packet?.wrapper ? metOf(packet.wrapper.time) : NaN));
    samples[0]!.forEach((_, stream) => {
      const scale = kind === "RriTest" ? undefined : scaleOf(stream, sync, codes);
      if (scale === undefined) run.notes.add("Streams named (counts) are uncalibrated.");
      const name = `Radio Data Monopole ${stream + 1} (${scale === undefined ? "counts" : "mV"})`;
      add(name, Float32Array, [width], ({ packet }, column) => {
        if (packet === undefined) return NaN;
        const word = packet.samples[column]![stream]!;
        const count = codes.signed === true ? (word << 16) >> 16 : word;
        return scale === undefined ? count : (count - (codes.zeroCount ?? 0)) * scale;
      });
    });
    for (const [letter, channel] of sync === undefined ? [] : Object.entries({ A: sync.channelA, B: sync.channelB })) {
      const tuning = tuningOf(channel, codes);
      if (tuning === undefined) continue;
      const frequency = (position: number, sample: number): number => tuning(position * width + sample);
      this.#tunings.push(frequency);
      add(`Channel ${letter} Frequencies (Hz)`, Float64Array, [width], (row, column) =>
        frequency(row.sweepPosition, column),
      );
    }
  }

  isPastSweep(position: number): boolean {
    return this.#tunings.some((frequency) => Number.isNaN(frequency(position, 0)));
  }

  /** Adds a row for each packet number before `number`, which have no samples. */
  fillUntil(number: number, sweepPosition: (number: number) => number): void {
    while (this.#next !== number) this.#addRow(undefined, sweepPosition(this.#next));
  }

  add(packet: DataPacket, sweepPosition: number): void {
    this.#span.add(packet.wrapper?.time);
    this.#addRow(packet, sweepPosition);
  }

  #addRow(packet: DataPacket | undefined, sweepPosition: number): void {
    const row = { number: this.#next, packet, sweepPosition };
    for (const series of this.#series) series.add(row);
    this.#next = (this.#next + 1) % PACKET_NUMBERS;
  }

  #addEphemeris(name: string): void {
    const { run, ephemeris } = this.#context;
    const group = this.#file.create_group("CASSIOPE Ephemeris");
    const { start, stop } = this.#span;
    if (ephemeris === undefined) return void run.notes.add("With no ephemeris, CASSIOPE Ephemeris is empty.");
    const unix = (time: typeof start): number => (time === undefined ? NaN : metOf(time) + EPOCH_UNIX_SECONDS);
    const [from, to] = rowsAround(ephemeris, unix(start), unix(stop));
    const times = ephemeris.times.slice(from, to);
    if (!(times[0]! <= unix(start) && times.at(-1)! >= unix(stop)))
      run.report("missing", `the ephemeris does not cover all of ${name}`);
    if (times.length === 0) return;
    group.create_dataset({
      name: `Ephemeris ${MET}`,
      data: Float64Array.from(times, (time) => time - EPOCH_UNIX_SECONDS),
    });
    for (const [quantity, title] of Object.entries(EPHEMERIS_NAMES)) {
      const columns: readonly string[] = QUANTITIES[quantity as keyof typeof QUANTITIES];
      const data = Float64Array.from(columns.flatMap((column) => ephemeris.columns.get(column)?.slice(from, to) ?? []));
      const shape = columns.length === 1 ? [times.length] : [columns.length, times.length];
      if (data.length > 0) group.create_dataset({ name: title, data, shape });
    }
  }

  finish(): void {
    const name = `RRI_${this.#span.stamp}_${this.kind === "RriTest" ? "test" : "lv1"}.h5`;
    for (const series of this.#series) series.flush();
    this.#addEphemeris(name);
    this.#file.close();
    this.#context.run.folder.keep(this.#draft, name);
  }

  abandon(): void {
    this.#file.close();
  }
}
