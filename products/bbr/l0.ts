// The BBR_NOM_0_ product (EC.ICD.ASD.BBR.00019, 3.1.1.1).

import { setImmediate as hearInterrupts } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { ProcessedData, RawData, RawDecoder, type RawPacket } from "../../generated/earthcare-bbr/index.js";
import type { SuppliedFile } from "../files/supplied.js";
import {
  runProduct,
  type ProductInput,
  type ProductOptions,
  type ProductProblem,
  type ProductResult,
  type ProductRun,
} from "../run.js";
import { describeProduct, readHeaderSettings } from "./header.js";
import { cyclesOf, isWhole, rebuild } from "./rebuild.js";
import { byTime, countsBetween, SEQUENCE_COUNTS, Spool, timeOf, type Entry } from "./spool.js";

export interface BbrL0Options extends ProductOptions {
  readonly settings?: SuppliedFile | undefined;
}

const NO_FAULTS = {
  packets: 0,
  rebuiltPackets: 0,
  duplicatePackets: 0,
  missingPackets: 0,
  incompleteCycles: 0,
  crcErrors: 0,
  otherDamage: 0,
  packetsWithoutAnnotation: 0,
  packetsWithElapsedTime: 0,
};

type Quality = typeof NO_FAULTS;

function describe(entry: Entry): string {
  return `${entry.kind} ${entry.sequenceCount} at ${timeOf(entry).toString()}`;
}

function withoutDuplicates(run: ProductRun, sorted: readonly Entry[], quality: Quality): Entry[] {
  return sorted.filter((entry, i) => {
    const last = sorted[i - 1];
    if (last === undefined || byTime(last, entry) !== 0) return true;
    if (last.crc !== entry.crc) {
      run.report("inconsistent", `${describe(entry)} came twice with different contents, and both are kept`);
      return true;
    }
    quality.duplicatePackets++;
    run.report("repeated", `${describe(entry)} came again, and is used once`);
    return false;
  });
}

/** The ICD states one counter for both APIDs of its simulator only, so a packet that continues its own is no gap either. */
function countMissing(run: ProductRun, entries: readonly Entry[], quality: Quality): void {
  const lastOfKind = new Map<Entry["kind"], Entry>();
  entries.forEach((entry, i) => {
    const own = lastOfKind.get(entry.kind);
    lastOfKind.set(entry.kind, entry);
    if (own === undefined) return;
    const step = Math.min(countsBetween(own, entry), countsBetween(entries[i - 1]!, entry));
    if (step > SEQUENCE_COUNTS / 2) run.report("inconsistent", `the sequence count restarts at ${describe(entry)}`);
    else if (step > 1) {
      quality.missingPackets += step - 1;
      run.report("missing", `the sequence count skips ${step - 1} before ${describe(entry)}`);
    }
  });
}

/** Whether a processed packet has the pixels of these raw ones. */
function holds(spool: Spool, processed: Entry, cycle: readonly RawData[]): boolean {
  const { acquisitions } = ProcessedData.decode(spool.read(processed));
  return cycle.every((raw) =>
    isDeepStrictEqual(raw.acquisition.pixels, acquisitions[raw.acquisitionNumber - 1]?.pixels),
  );
}

/** The processed packets that came, and those that raw ones make up. */
async function collate(run: ProductRun, spool: Spool, entries: readonly Entry[], quality: Quality): Promise<Entry[]> {
  const processed = entries.filter(({ kind }) => kind === "ProcessedData");
  const sent = new Map(processed.map((entry) => [entry.began, entry]));
  for (const cycle of cyclesOf(entries.filter(({ kind }) => kind === "RawData"))) {
    const packets = cycle.map((entry) => RawData.decode(spool.read(entry)));
    const twin = sent.get(cycle[0]!.began);
    if (twin !== undefined && holds(spool, twin, packets))
      run.notes.add("Where a cycle came both raw and processed, the processed packet is kept.");
    else if (isWhole(cycle)) {
      quality.rebuiltPackets++;
      processed.push(spool.add(ProcessedData.decodeRaw(rebuild(packets))));
    } else {
      quality.incompleteCycles++;
      const present = cycle.map(({ acquisition }) => acquisition).join(", ");
      run.report("incomplete", `the cycle of ${describe(cycle[0]!)} has only acquisitions ${present}, and is left out`);
    }
    await hearInterrupts();
  }
  return processed.sort(byTime);
}

/** Writes the data block and the XML header of a BBR_NOM_0_ product. */
export function writeBbrL0(
  inputs: ProductInput | readonly ProductInput[],
  options: BbrL0Options,
): Promise<ProductResult> {
  const processingStart = new Date();
  const quality = { ...NO_FAULTS };
  const onProblem = (problem: ProductProblem): void => {
    if (problem.code === "checksum") quality.crcErrors++;
    options.onProblem?.(problem);
  };
  return runProduct(inputs, { ...options, onProblem }, async (run) => {
    const settings = options.settings === undefined ? {} : await readHeaderSettings(options.settings);
    const spool = new Spool(run.folder.newFile());
    const received: Entry[] = [];
    for (const input of run.inputs)
      await run.decode(input, RawDecoder, (packet: RawPacket) => received.push(spool.add(packet)));
    quality.otherDamage = run.problems - quality.crcErrors;

    const entries = withoutDuplicates(
      run,
      received.sort((a, b) => byTime(a, b) || a.crc - b.crc),
      quality,
    );
    countMissing(run, entries, quality);
    const packets = await collate(run, spool, entries, quality);
    if (packets.length === 0) return;
    const block = run.folder.newFile();
    for (const entry of packets) {
      block.add(spool.read(entry));
      if (entry.cameBare) quality.packetsWithoutAnnotation++;
      if (entry.hasElapsedTime) quality.packetsWithElapsedTime++;
      if (++quality.packets % 256 === 0) await hearInterrupts();
    }

    if (quality.packetsWithoutAnnotation > 0)
      run.notes.add("Packets that came without an annotation have zeros for its downlink time and frame counts.");
    if (quality.packetsWithElapsedTime > 0)
      run.notes.add(
        "Some packets have elapsed time in place of on-board time. It is used as it is, so their dates are wrong.",
      );
    if (options.settings === undefined)
      run.notes.add("With no settings, the header's orbit and ground segment fields are empty.");
    const degraded = quality.missingPackets + quality.incompleteCycles + quality.crcErrors > 0;
    const [start, stop] = [timeOf(packets[0]!), timeOf(packets.at(-1)!)];
    const { name, xml } = describeProduct(
      { start, stop, size: block.size, degraded, quality, processingStart },
      settings,
    );
    run.folder.keep(block, `${name}.DAT`);
    run.folder.write(`${name}.HDR`, xml);
  });
}
