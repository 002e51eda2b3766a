// Why no packet of an input decodes.

import { builtInNames } from "../generator/source/built-in.js";
import { decoderOf, loadCodec } from "./codecs.js";
import type { Survey } from "./survey.js";

/** The attached sync marker of CCSDS 131.0-B, 9.3. */
const MARKER = Buffer.from("1acffc1d", "hex");

/** The size of a prefix after which space packets follow each other through `head`. */
function findPrefix(head: Buffer): number | undefined {
  for (let prefix = 1; prefix <= 256; prefix++) {
    let at = 0;
    let packets = 0;
    for (
      ;
      at + prefix + 6 <= head.length && head[at + prefix]! >> 5 === 0 && head.readUInt32BE(at + prefix) !== 0;
      packets++
    ) {
      at += prefix + head.readUInt16BE(at + prefix + 4) + 7;
    }
    if (at === head.length || (packets >= 8 && at + prefix + 6 > head.length)) return prefix;
  }
  return undefined;
}

/** A built-in dictionary that decodes most of `head` to packets of its own. */
async function findMission(head: Buffer, tried: string): Promise<string | undefined> {
  for (const name of builtInNames().filter((each) => each !== "ccsds" && each !== tried)) {
    const decoder = new (decoderOf(await loadCodec(name), false))();
    decoder.push(head);
    decoder.end();
    if (decoder.statistics.bytes.decoded > head.length / 2) return name;
  }
  return undefined;
}

export async function likelyCause(survey: Survey, dictionary: string): Promise<string> {
  const head = Buffer.from(survey.head);
  const { total, unknown, idle, rejected } = survey.bytes;
  const text = head.toString("latin1", 0, 4096);
  const printable = /^[\t\n\r -~]*$/.test(text);
  if (printable && /^(\s*(0x)?[\da-f]{2}[:,]?){4}/i.test(text))
    return "it is a hex dump, not binary; convert it with `xxd -r` or `xxd -r -p`";
  if (printable) return "it is text, not binary telemetry";
  const marker = head.indexOf(MARKER);
  if (marker === 0 || (marker > 0 && head.includes(MARKER, marker + 4)))
    return "it holds the sync marker 1ACFFC1D, so it is frames, not packets; extract the packets first";
  const mission = await findMission(head, dictionary);
  if (mission !== undefined) return `it is from another mission; try --dictionary ${mission}`;
  if (rejected > total / 2)
    return `its packets do not fit their definitions, as in ${survey.problems.find(({ code }) => !/garbage|truncated|unknown/.test(code))?.message}`;
  if (idle > total / 2) return "it holds idle packets";
  const prefix = findPrefix(head);
  if (prefix !== undefined && unknown + idle < total)
    return `each packet seems to follow a prefix of ${prefix} bytes; add \`stream: { prefix: ${prefix} }\` to the dictionary`;
  if (unknown > total / 2)
    return `it may be from another mission: no definition matches its packets (APID ${survey.apids
      .slice(0, 8)
      .map(({ apid }) => apid)
      .join(", ")})`;
  return "it may be cut short, hold frames, have a prefix before each packet, or be from another mission";
}
