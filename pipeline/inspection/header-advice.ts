// Whether an input starts with a file header that nothing states.

import type { DecoderClass } from "../code/codecs.js";
import type { Inspection } from "./inspection.js";

const MAX_HEADER_SIZE = 2 ** 14;
const SKIPPED = ["garbage", "truncated"];

/** The size of the bytes that are no packets at the start of `head`, if nothing but packets follows them. */
function findHeader(head: Buffer, Decoder: DecoderClass, skipPrefix: number | undefined): number | undefined {
  const offsets: number[] = [];
  let steady = 0;
  const decoder = new Decoder({
    skipPrefix,
    onFramed: ({ offset }) => offsets.push(offset),
    onProblem: ({ code, offset, length }) => {
      if (SKIPPED.includes(code) && offset + length < head.length) steady = offset + length;
    },
  });
  decoder.push(head);
  decoder.end();
  if (steady === 0 || steady > MAX_HEADER_SIZE) return undefined;

  // False packets in the header may have hidden the first true ones, which start as later ones do.
  const leadAt = (offset: number): string =>
    head.toString("hex", offset + (skipPrefix ?? 0), offset + (skipPrefix ?? 0) + 2);
  const leads = new Set(offsets.filter((offset) => offset >= steady).map(leadAt));
  const leadsToSteady = (skip: number): boolean => {
    let isClean = true;
    const trial = new Decoder({
      skip,
      skipPrefix,
      resync: false,
      onFramed: ({ offset }) => (isClean &&= leads.has(leadAt(offset))),
      onProblem: () => (isClean = false),
    });
    trial.push(head.subarray(0, steady));
    trial.end();
    return isClean;
  };
  let size = 1;
  while (size < steady && !(leads.has(leadAt(size)) && leadsToSteady(size))) size++;
  // True packets before the skipped bytes make those damage.
  return offsets.some((offset) => offset < size && leads.has(leadAt(offset))) ? undefined : size;
}

/** A line that names the option, if the first input seems to need it. */
export function headerAdvice({ head }: Inspection, Decoder: DecoderClass, skipPrefix: number | undefined): string[] {
  const size = findHeader(Buffer.from(head), Decoder, skipPrefix);
  if (size === undefined) return [];
  return [
    `The input seems to start with a header of ${size} bytes. If so, give --skip ${size}, or add \`stream: { header: ${size} }\` to the dictionary.`,
  ];
}
