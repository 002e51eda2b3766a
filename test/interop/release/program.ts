// A user's program, written against the first release. It may grow, but no line may change to suit a later package.

import { ColumnDecoder } from "decom/aqua/columns";
import { AmsrScience, Decoder as AquaDecoder, links } from "decom/aqua";
import { metadata } from "decom/aqua/metadata";
import { concat, LinkDecoder, LinkEncoder, type Frame, type LinkProblem } from "decom/link";
import { ProductError, writeSei, type ProductResult } from "decom/products";
import {
  decode1750a,
  DecodeError,
  encode1750a,
  EncodeError,
  FieldError,
  getLeapSeconds,
  parseLeapSeconds,
  setLeapSeconds,
  Time,
  type DecoderOptions,
  type Group,
  type Problem,
  type Statistics,
  type StreamDecoder,
} from "decom/runtime";
import { Decoder, Housekeeping, Mode, type HousekeepingInput, type Packet } from "./generated/eps/index.js";
import { checkLimits } from "./generated/eps/metadata.js";

type Options = DecoderOptions<{ readonly kind: string }>;

/** What every dictionary's three modules export. */
export interface Modules {
  readonly Decoder: new (options?: Options) => StreamDecoder<{ readonly kind: string }>;
  readonly RawDecoder: Modules["Decoder"];
  readonly ColumnDecoder: new () => StreamDecoder<unknown>;
  readonly packets: Record<string, Record<"encode" | "encodeRaw" | "decode", (value: unknown) => unknown>>;
  readonly checkLimits: (packet: unknown) => unknown;
}

function all<Item>(decoder: StreamDecoder<Item>, bytes: Uint8Array): Item[] {
  return [...decoder.push(bytes.subarray(0, 1000)), ...decoder.push(bytes.subarray(1000)), ...decoder.end()];
}

/** All that a dictionary's code makes of a stream. */
export function useDictionary(code: Modules, bytes: Uint8Array): object {
  const groups: Group<{ readonly kind: string }>[] = [];
  const problems: Problem[] = [];
  const decoder = new code.Decoder({
    onGroup: (group) => groups.push(group),
    onProblem: (each) => problems.push(each),
  });
  const packets = all(decoder, bytes);
  const raw = all(new code.RawDecoder(), bytes);
  const sent = raw.map((packet) => code.packets[packet.kind]!.encodeRaw(packet));
  const statistics: Statistics = decoder.statistics;
  return {
    packets,
    raw,
    sent,
    statistics,
    singly: raw.map(({ kind }, i) => code.packets[kind]!.decode(sent[i])),
    violations: packets.map((packet) => code.checkLimits(packet)),
    batches: all(new code.ColumnDecoder(), bytes),
    groups: groups.map(({ name, apid, complete, packets, data }) => [name, apid, complete, packets.length, data]),
    problems: problems.map(({ code, offset, length }) => [code, offset, length]),
  };
}

function failureOf(act: () => unknown): unknown {
  try {
    return act();
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    const { name, packet, field, bitOffset } = error;
    return [name, packet, field, bitOffset, error instanceof DecodeError ? error.code : error instanceof EncodeError];
  }
}

function usePackets(): object {
  const input: HousekeepingInput = { status: { mode: "NOMINAL" }, volts: 21.5, current: -1.25 };
  const bytes: Uint8Array = Housekeeping.encode(input);
  const hk: Packet = Housekeeping.decode(bytes);
  const mode: Mode | number = hk.status.mode;
  const code: number = Mode.NOMINAL;
  return {
    bytes,
    json: JSON.stringify(hk),
    modes: [mode, code, Housekeeping.decodeRaw(bytes).status.mode === Mode.NOMINAL],
    edited: Housekeeping.encode({ ...hk, volts: 30 }),
    violations: checkLimits(hk).map(({ field, severity, value }) => [field, severity, value]),
    short: failureOf(() => Housekeeping.decode(bytes.subarray(0, 8))),
    tooLarge: failureOf(() => Housekeeping.encode({ ...input, volts: 70 })),
  };
}

async function useStreams(eps: Uint8Array): Promise<object> {
  const told: unknown[] = [];
  const damaged = concat([eps.subarray(0, 210), new Uint8Array(40).fill(0xff), eps.subarray(210, -3)]);
  const decoder = new Decoder({
    apids: [0x10],
    onProblem: ({ code, offset, length }) => told.push([code, offset, length]),
    onUndecoded: (bytes, offset) => told.push([bytes, offset]),
    onFramed: ({ outcome, offset, bytes, totals }) => told.push([outcome, offset, bytes.length, totals.packets]),
  });
  const volts: number[] = [];
  for await (const packet of decoder.decode([damaged])) if (packet.kind === "Housekeeping") volts.push(packet.volts);
  const ranged = new Decoder({ range: [100, 300] });
  const prefixed = concat([0, 21, 42].flatMap((at) => [Uint8Array.of(1, 2, 3), eps.subarray(at, at + 11)]));
  const source = new Blob([Uint8Array.from(eps)]).stream();
  return {
    told,
    volts,
    ranged: [all(ranged, eps), ranged.finished],
    prefixed: all(new Decoder({ skipPrefix: 3 }), prefixed),
    piped: await source.pipeThrough(new TransformStream(new Decoder().transformer())).getReader().read(),
  };
}

function useLinks(cadu: Uint8Array): object {
  const frames: Frame[] = [];
  const problems: LinkProblem[] = [];
  const link = new LinkDecoder(links["x-band"], {
    onFrame: (frame) => frames.push(frame),
    onProblem: (problem) => problems.push(problem),
    webAssembly: false,
  });
  const sent = [...link.push(cadu), ...link.end()];
  const packets = all(new AquaDecoder(), concat(sent));
  const columns = new ColumnDecoder({ kinds: ["AmsrScience"], fields: ["sequenceCount"], batchSize: 4096 });
  const encoder = new LinkEncoder(links["s-band"], { firstCount: 7 });
  const times = packets.flatMap((packet) => (packet instanceof AmsrScience ? [packet.time] : []));
  return {
    frames,
    problems: problems.map(({ code }) => code),
    statistics: link.statistics,
    batches: [...columns.push(concat(sent)), ...columns.flush()],
    encoded: concat([encoder.push(sent[0]!, 2), encoder.flush(), encoder.fill()]),
    times: times.map((time) => [
      time instanceof Time && time.valid,
      time.toDate(),
      time.ticks,
      time.counts,
      time.withScale("utc").toISOString(),
    ]),
    fields: Object.fromEntries(metadata.packets["AmsrScience"]!.fields.map((field) => [field.name, field])),
  };
}

function useNumbers(): object {
  const bundled = getLeapSeconds();
  setLeapSeconds(parseLeapSeconds("2272060800\t10\n2287785600\t11\n"));
  const replaced = getLeapSeconds();
  setLeapSeconds(bundled);
  return { replaced, floats: [decode1750a(0x50000004, 32), encode1750a(-0.375, 32)] };
}

async function useProducts(): Promise<object> {
  const { files, problems }: ProductResult = await writeSei("epop.bin", { out: "program-sei", overwrite: true });
  const refusal = await writeSei("epop.bin", { out: "program-sei" }).catch(
    (error: unknown) => error instanceof ProductError && error.code,
  );
  return { files, problems, refusal };
}

export async function usePackage(read: (path: string) => Uint8Array): Promise<object> {
  return {
    packets: usePackets(),
    streams: await useStreams(read("eps.bin")),
    links: useLinks(read("aqua.cadu")),
    numbers: useNumbers(),
    products: await useProducts(),
  };
}
