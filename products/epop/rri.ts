// Divides RRI's packets into recordings, each with one set of settings and one run of packet numbers.

import { resolve } from "node:path";
import type { RriPacket, RriSync } from "../../generated/epop/index.js";
import type { SuppliedFile } from "../files/supplied.js";
import { runProduct, type ProductInput, type ProductOptions, type ProductResult } from "../run.js";
import { readEphemeris } from "./ephemeris.js";
import { InstrumentReader, stepOf } from "./packets.js";
import { PACKET_NUMBERS, RriFile, type DataPacket, type RriContext } from "./rri-file.js";
import { readRriCodes, settingsOf } from "./rri-settings.js";
import { metOf } from "./times.js";

export interface RriOptions extends ProductOptions {
  readonly settings?: SuppliedFile | undefined;
  readonly ephemeris?: SuppliedFile | undefined;
}

export const SYNCS = 4;
/** A longer silence, in seconds or in about as many seconds' packets, ends a recording. */
const LONGEST_GAP = { seconds: 10, packets: 21552 };
/** A packet further behind than this shows that the counter has restarted, unless its time shows that it is late. */
const LATEST_PACKET = 64;

function codesOf(sync: RriSync | undefined): string | undefined {
  return (
    sync &&
    settingsOf(sync, {})
      .map(({ code }) => code)
      .join()
  );
}

class Recordings {
  readonly #context: RriContext;
  #file: RriFile | undefined;
  #last: RriPacket | undefined;
  #sync: RriSync | undefined;
  /** The number of the first data packet of the present sweep. */
  #origin = NaN;
  readonly #position = (number: number): number => (number - this.#origin + PACKET_NUMBERS) % PACKET_NUMBERS;

  constructor(context: RriContext) {
    this.#context = context;
  }

  add(packet: RriPacket): void {
    const { run } = this.#context;
    const last = this.#last;
    const number = packet.packetCounter;
    const step = last === undefined ? 1 : stepOf(last.packetCounter, number, PACKET_NUMBERS);
    const pause = last?.wrapper && packet.wrapper ? metOf(packet.wrapper.time) - metOf(last.wrapper.time) : NaN;
    const restarted = step < -LATEST_PACKET && !(pause <= 0);
    if (restarted || Math.abs(pause) > LONGEST_GAP.seconds || step > LONGEST_GAP.packets) {
      this.finish();
      this.#sync = undefined;
    } else if (step <= 0) {
      return run.report("out-of-order", `RRI packet ${number} came after ${last!.packetCounter}, and is left out`);
    } else if (step > 1) run.report("missing", `the RRI packet counter skips ${step - 1} before ${number}`);
    this.#last = packet;
    if (packet.kind === "RriSync") this.#addSync(packet);
    else this.#addData(packet, step === 1 && last?.kind === "RriSync", step > SYNCS);
  }

  #addSync(sync: RriSync): void {
    if (codesOf(sync) !== codesOf(this.#sync)) this.finish();
    this.#sync = sync;
    // The sync packets' own numbers place the sweep's start, in case the packets next to it are lost.
    const index = (sync.packetNumber + SYNCS - 1) % SYNCS;
    this.#origin = (sync.packetCounter - index + SYNCS) % PACKET_NUMBERS;
  }

  #addData(packet: DataPacket, followsSync: boolean, mayHaveLostSyncs: boolean): void {
    const number = packet.packetCounter;
    if (this.#file !== undefined && this.#file.kind !== packet.kind) this.finish();
    if (packet.kind === "RriTest") this.#sync = undefined;
    else if (this.#file === undefined && this.#sync === undefined)
      this.#context.run.report(
        "missing",
        `no sync packet came before RRI packet ${number}, so its file has no settings`,
      );
    if (followsSync) this.#origin = number;
    this.#file ??= new RriFile(this.#context, packet, this.#sync);
    // Rows from before the sweep's start wrap to a position past its end, where the frequency is NaN.
    this.#file.fillUntil(number, this.#position);
    // If one channel's sweep ended during a loss, the other may have restarted too.
    if (mayHaveLostSyncs && this.#file.isPastSweep(this.#position(number))) this.#origin = NaN;
    this.#file.add(packet, this.#position(number));
  }

  finish(): void {
    const file = this.#file;
    this.#file = undefined;
    file?.finish();
  }

  abandon(): void {
    this.#file?.abandon();
  }
}

/** Writes a level 1 HDF5 file for each RRI recording. */
export function writeRri(inputs: ProductInput | readonly ProductInput[], options: RriOptions): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const codes = options.settings === undefined ? {} : await readRriCodes(options.settings);
    const ephemeris = options.ephemeris === undefined ? undefined : readEphemeris(options.ephemeris, run.notes);
    const { File, ready } = await import("h5wasm/node");
    // Otherwise HDF5 only prints its errors, and a full disk would leave a file that looks whole.
    (await ready).activate_throwing_error_handler();
    const recordings = new Recordings({ run, codes, ephemeris, create: (path) => new File(resolve(path), "w") });
    try {
      await new InstrumentReader(run, "RRI", (packet) => "packetCounter" in packet && recordings.add(packet)).read();
      recordings.finish();
    } finally {
      recordings.abandon();
    }
  });
}
