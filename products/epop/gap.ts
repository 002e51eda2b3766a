// GAP's levels 1 and 2 (ePOP-5024, section 5).

import { parse } from "node:path";
import * as epop from "../../generated/epop/index.js";
import * as novatel from "../../generated/novatel/index.js";
import { RinexFiles } from "../rinex/files.js";
import { runProduct, type NamedInput, type ProductInput, type ProductOptions, type ProductResult } from "../run.js";
import { Receivers } from "./gap-receivers.js";

/** More than two of the largest e-POP packets, one of which would have ended by then. */
const PATIENCE = 2 ** 17;
const LONGEST_HEAD = 2 ** 24;

/** Writes the NovAtel messages of each GAP receiver to a level 1 file. */
export function writeGap(
  inputs: ProductInput | readonly ProductInput[],
  options: ProductOptions,
): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const receivers = new Receivers(run, () => {
      const file = run.folder.newFile();
      return {
        add: (bytes) => file.add(bytes),
        finish: (stem) => file.size > 0 && run.folder.keep(file, `${stem}.lv1`),
      };
    });
    await receivers.read(run.inputs);
    receivers.finish();
  });
}

/** Looks at the start of an input. Level 0 holds NovAtel messages too, so only e-POP packets can tell them apart. */
async function identify({ name, chunks }: NamedInput): Promise<{ isLevel0: boolean; input: NamedInput }> {
  const rest = (async function* () {
    for await (const chunk of chunks)
      for (let at = 0; at < chunk.length; at += PATIENCE) yield Uint8Array.from(chunk.subarray(at, at + PATIENCE));
  })();
  const [packets, messages] = [new epop.RawDecoder(), new novatel.RawDecoder()];
  const head: Uint8Array[] = [];
  let isLevel0 = false;
  for (let size = 0, limit = LONGEST_HEAD; !isLevel0 && size < limit;) {
    const { done, value } = await rest.next();
    isLevel0 = (done ? packets.end() : packets.push(value)).length > 0;
    if (done) break;
    head.push(value);
    size += value.length;
    if (messages.push(value).length > 0) limit = Math.min(limit, size + PATIENCE);
  }
  async function* whole(): AsyncGenerator<Uint8Array> {
    yield* head.splice(0);
    yield* rest;
  }
  return { isLevel0, input: { name, chunks: whole() } };
}

/** Writes RINEX 2.11 observation and navigation files for each receiver of level 0, and for each NovAtel file. */
export function writeGapRinex(
  inputs: ProductInput | readonly ProductInput[],
  options: ProductOptions,
): Promise<ProductResult> {
  return runProduct(inputs, options, async (run) => {
    const receivers = new Receivers(run, (number) => {
      const files = new RinexFiles(run, `GAP receiver ${number}`);
      return { add: (_, message) => message && files.add(message), finish: (stem) => files.finish(stem) };
    });
    for (const each of run.inputs) {
      const { isLevel0, input } = await identify(each);
      if (isLevel0) await receivers.read([input]);
      else {
        const files = new RinexFiles(run, input.name);
        await run.decode(input, novatel.Decoder, (message) => files.add(message));
        files.finish(parse(input.name.replace(/\.gz$/i, "")).name);
      }
    }
    receivers.finish();
  });
}
