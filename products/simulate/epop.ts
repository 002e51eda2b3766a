import { packets, type FaiMode, type Packet, type SeiImage } from "../../generated/epop/index.js";
import { MODE_SIZES, STRIPS } from "../epop/fai-exposures.js";
import { PACKET_NUMBERS } from "../epop/rri-file.js";
import { SAMPLE_RATE } from "../epop/rri-settings.js";
import { SYNCS } from "../epop/rri.js";
import { cropOf } from "../epop/sei-crop.js";
import { testPattern } from "./pattern.js";
import { receiverOutput } from "./receiver.js";
import { START_MS, type Turn } from "./turn.js";

type Kind = Packet["kind"];
type Of<K extends Kind> = Extract<Packet, { kind: K }>;
type Changes<K extends Kind> = Partial<Parameters<(typeof packets)[K]["encode"]>[0]>;
/** A packet before it has its counters and its wrapper. */
type Plan = Pick<Packet, "kind" | "pid">;

const PACKET_MS = 0.5;
/** What the wrapper's length counts besides the packet. */
const WRAPPER_EXCESS = 9;
const RECEIVERS = ["receiver0", "receiver4"] as const;

/** The ICD has no codes for these. They are the simulation's own, and docs/examples/rri.yaml lists them. */
const RRI_SETTINGS = {
  gains: [0, 1, 2, 2],
  switchK1: 1,
  channelA: { sweep: 1, bandwidth: 1, startFrequency: 1e6, endFrequency: 1.4e6, frequencyStep: 1e5, dwell: 1 },
  channelB: { sweep: 2, bandwidth: 0, startFrequency: 1e6, endFrequency: 2.5e6, frequencyStep: 1e5, dwell: 1 },
  dataFormat: 0,
};
/** Nearly all of five steps of a millisecond. */
const SWEEP_PACKETS = 10;
const TONE_HZ = 2000;

/** One round of all kinds is one second. Whatever no product reads stays random. */
class EpopScenario {
  readonly #kinds: readonly string[];
  readonly #random: Turn;
  readonly #counters = new Map<string, number>();
  #round = -1;
  #now = 0;

  constructor(kinds: readonly string[], random: Turn) {
    this.#kinds = kinds;
    this.#random = random;
  }

  *turn(kind: Kind): Generator<Uint8Array> {
    if (kind === this.#kinds[0]) this.#now = START_MS + 1000 * ++this.#round;
    for (const plan of this.#plans(kind)) if (this.#kinds.includes(plan.kind)) yield this.#send(plan);
  }

  #plan<K extends Kind>(kind: K, change?: (random: Of<K>) => Changes<K>): Plan {
    const [bytes] = this.#random(kind);
    const packet = packets[kind].decode(bytes!) as Of<K>;
    return { ...(packet as Plan), ...(change?.(packet) as object | undefined) };
  }

  #plans(kind: Kind): Plan[] {
    if (kind.startsWith("Fai"))
      return kind === this.#kinds.find((each) => each.startsWith("Fai")) ? this.#exposure() : [];
    if (kind === "GapReceiverData") return this.#receivers();
    if (kind === "RriCustom") return [...this.#sweep(), ...this.#sweep()];
    if (kind === "RriSync") return this.#kinds.includes("RriCustom") ? [] : this.#sweep();
    if (kind === "RriTest")
      return [this.#plan(kind, ({ samples }) => ({ samples: samples.map((streams, i) => streams.map(() => i + 1)) }))];
    if (kind === "SeiHiRes" || kind === "SeiNormal" || kind === "SeiIntegration") return [this.#plan(kind, seiPattern)];
    if (kind === "IrmAm")
      return [this.#plan(kind, (packet) => ({ ...twelveBits(packet), hitCount: packet.events.length }))];
    const plan = this.#plan(kind);
    return ["skinCurrents" in plan ? { ...plan, ...twelveBits(plan as Of<"IrmEm">) } : plan];
  }

  #exposure(): Plan[] {
    const modes = Object.keys(MODE_SIZES) as FaiMode[];
    const mode = modes[this.#round % modes.length]!;
    const [rows, columns] = MODE_SIZES[mode];
    const exposureCount = this.#round % 2 ** 16;
    const source = this.#round % 2;
    const size = (rows * columns) / STRIPS;
    // The readout starts at the picture's top right, and each of its rows runs down the picture.
    const pixel = (i: number): number => testPattern(rows - 1 - Math.floor(i / columns), i % columns, rows, columns);
    const strip = this.#plan("FaiImage");
    return [
      this.#plan("FaiHeader", ({ camera }) => ({
        camera: {
          ...camera,
          source,
          visibleMode: mode,
          infraredMode: mode,
          rows,
          columns,
          exposureCount,
          exposureTime: 100,
        },
      })),
      ...Array.from({ length: STRIPS }, (_, n) => ({
        ...strip,
        pixels: Uint16Array.from({ length: size }, (_, i) => 0xffff * pixel(n * size + i)),
      })),
      this.#plan("FaiTrailer", () => ({ exposureCount })),
    ];
  }

  /** Two receivers, whose packets alternate and end in the middle of a message. */
  #receivers(): Plan[] {
    const output = receiverOutput(this.#round);
    const cut = 2 * Math.floor(output.length / 4);
    return [output.subarray(0, cut), output.subarray(cut)].flatMap((data) =>
      RECEIVERS.map((packetType) => this.#plan("GapReceiverData", () => ({ packetType, data }))),
    );
  }

  #sweep(): Plan[] {
    const tone = (sample: number, stream: number): number =>
      Math.round(1000 * Math.cos((2 * Math.PI * TONE_HZ * sample) / SAMPLE_RATE - (stream * Math.PI) / 2));
    return [
      ...Array.from({ length: SYNCS }, (_, i) =>
        this.#plan("RriSync", () => ({ ...RRI_SETTINGS, packetNumber: i + 1 })),
      ),
      ...Array.from({ length: SWEEP_PACKETS }, (_, n) =>
        this.#plan("RriCustom", ({ samples }) => ({
          samples: samples.map((streams, i) => streams.map((_, stream) => tone(n * samples.length + i, stream))),
        })),
      ),
    ];
  }

  #count(name: string, modulus: number, step: number = 1): number {
    const count = ((this.#counters.get(name) ?? -1) + step + modulus) % modulus;
    this.#counters.set(name, count);
    return count;
  }

  #send(plan: Plan): Uint8Array {
    const { kind } = plan;
    // A packet with no data would take a number from whichever instrument it named.
    const pid = kind === "NoData" ? "NMS" : plan.pid;
    const continues = kind.endsWith("Segment") || kind === "FaiImage" || kind === "FaiTrailer";
    const counters =
      pid === "RRI"
        ? { measurementId: 1, packetCounter: this.#count("RRI packet", PACKET_NUMBERS) }
        : { measurementId: this.#count(`${pid} measurement`, 256, continues ? 0 : 1) };
    const encode = (wrapper?: object): Uint8Array =>
      packets[kind].encode({ ...plan, pid, ...counters, wrapper } as never);
    const dataLength = encode().length + WRAPPER_EXCESS;
    // The ICD lists no APIDs, so each instrument has one of the simulation's own.
    const apid = 1 + ["FAI", "GAP", "IRM", "MGF", "NMS", "RRI", "SEI"].indexOf(String(pid));
    const microseconds = String(Math.round(((this.#now += PACKET_MS) % 1) * 1000)).padStart(3, "0");
    const time = new Date(Math.floor(this.#now)).toISOString().replace("Z", `${microseconds}Z`);
    const sequenceCount = this.#count(`${pid} wrapper`, 2 ** 14);
    return encode({ apid, sequenceCount, dataLength, uncompressedLength: dataLength, time });
  }
}

function twelveBits({ skinCurrents }: { skinCurrents: Uint16Array }): { skinCurrents: Uint16Array } {
  return { skinCurrents: skinCurrents.map((word) => word >> 4) };
}

function seiPattern(packet: SeiImage): { pixels: number[] } {
  const { side, cells } = cropOf(packet.kind === "SeiHiRes" ? 64 : 32, packet.pixels.length);
  const brightest = 256 ** packet.pixels.BYTES_PER_ELEMENT - 1;
  const pixels = cells.map((cell) =>
    Math.round(brightest * testPattern(cell % side, Math.floor(cell / side), side, side)),
  );
  return { ...twelveBits(packet), pixels };
}

export function epopScenario(kinds: readonly string[], random: Turn): Turn {
  const scenario = new EpopScenario(kinds, random);
  return (kind) => scenario.turn(kind as Kind);
}
