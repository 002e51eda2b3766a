import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Bits, spacePacket } from "./bits.js";
import { ROOT } from "./cli.js";

/** The code blocks of a page that are in one language. */
export function codeBlocks(page, language) {
  const text = readFileSync(join(ROOT, page), "utf8");
  return [...text.matchAll(/^```(\w*)\n([^]*?)^```$/gm)]
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
}

/** The dictionary at the top of the language's page. */
export const DEMO = codeBlocks("docs/dictionary.md", "yaml")[0];

/** One of its packets: mode NOM_FP, degraded, 3.3 V and the given samples. */
export function demoPacket(count, samples = [1, 2]) {
  const data = new Bits()
    .put(8, 240, 0x23, 1)
    .put(12, 830)
    .put(4, samples.length)
    .put(16, ...samples);
  return spacePacket({ apid: 0x4cc, count, crc: true }, data.bytes());
}
