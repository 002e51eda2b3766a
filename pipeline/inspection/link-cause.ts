// Why no frame of an input decodes. The start of the input is tried with other settings, until one works.

import { LinkDecoder, type LinkStatistics } from "../../runtime/link/decoder.js";
import { CONVENTIONS, LINE_CODES, markerOf, SYMBOL_FORMATS, type Link } from "../../runtime/link/link.js";
import type { ChosenLink, Links } from "./link-choice.js";

/** The attached sync marker of CCSDS 131.0-B, 9.3. */
export const MARKER: Buffer = Buffer.from("1acffc1d", "hex");

/** Enough for several frames, even as soft symbols of the convolutional code. */
const TRIAL_SIZE = 2 ** 17;

function tryOn(head: Uint8Array, link: Link): LinkStatistics {
  const decoder = new LinkDecoder(link);
  const expansion = (link.convolutional ? 2 : 1) * ((link.symbols ?? "hard") === "hard" ? 1 : 8);
  decoder.push(head.subarray(0, Math.min(TRIAL_SIZE, 16 * link.size * expansion)));
  decoder.end();
  return decoder.statistics;
}

/** The link under every coding that a station may have left on it. */
function codingsOf(link: Link): Link[] {
  if (link.sync === undefined) return [link];
  return SYMBOL_FORMATS.flatMap((symbols) =>
    [undefined, ...CONVENTIONS].flatMap((convolutional) =>
      LINE_CODES.map((lineCode) => ({ ...link, symbols, convolutional, lineCode })),
    ),
  );
}

/** The options that turn `stated` into `link`. */
function optionsFor(stated: Link, link: Link): string[] {
  const plain = { lineCode: "nrz-l", convolutional: "none", symbols: "hard" } as const;
  const flags = { lineCode: "--line-code", convolutional: "--convolutional", symbols: "--symbols" };
  const options = (["symbols", "convolutional", "lineCode"] as const)
    .filter((key) => (link[key] ?? plain[key]) !== (stated[key] ?? plain[key]))
    .map((key) => `${flags[key]} ${link[key] ?? plain[key]}`);
  if (!link.randomized !== !stated.randomized) options.push(link.randomized ? "--randomized" : "--no-randomized");
  if (stated.spacecraft !== undefined && link.spacecraft !== undefined && link.spacecraft !== stated.spacecraft)
    options.push(`--spacecraft ${link.spacecraft}`);
  return options;
}

/** The options under which most frames of `head` decode, if there are any. */
export function findLinkOptions(head: Uint8Array, links: Links): string | undefined {
  for (const [name, stated] of Object.entries(links)) {
    for (const coded of codingsOf({ ...stated, spacecraft: undefined })) {
      for (const link of [coded, { ...coded, randomized: !coded.randomized }]) {
        const { frames, missing, channels } = tryOn(head, link);
        if (frames === 0) break;
        const spacecraft = channels[0]?.spacecraft;
        const own = channels.filter((each) => each.spacecraft === spacecraft);
        const good = own.reduce((sum, each) => sum + each.frames - each.duplicates, 0);
        // A check vouches for a single frame. Without one, any bytes make a frame now and then.
        const isSure = link.reedSolomon !== undefined || link.fecf || (good >= 3 && missing < good);
        if (isSure && good > frames / 2)
          return [`--link ${name}`, ...optionsFor(stated, { ...link, spacecraft })].join(" ");
      }
    }
  }
  return undefined;
}

/** The distance that most markers of `head` have to the next. */
function markerSpacing(head: Buffer, marker: Uint8Array): number | undefined {
  const gaps: number[] = [];
  for (let at = head.indexOf(marker), next; at >= 0 && (next = head.indexOf(marker, at + 1)) >= 0; at = next)
    gaps.push(next - at);
  // Noise hides markers, which only ever makes a gap longer.
  const least = Math.min(...gaps.slice(0, 1000));
  return gaps.filter((gap) => gap === least).length > gaps.length / 2 ? least : undefined;
}

/** The distance at which the version and spacecraft of a first frame without a marker keep coming back. */
function headerSpacing(head: Buffer, { frame }: Link): number | undefined {
  const idAt = (at: number): number => head.readUInt16BE(at) >> (frame === "aos" ? 6 : 4);
  for (let size = 16; size <= 2304 && 6 * size + 2 <= head.length; size++) {
    if (idAt(0) !== 0 && [1, 2, 3, 4, 5, 6].every((n) => idAt(n * size) === idAt(0))) return size;
  }
  return undefined;
}

/** What the first problem that dropped a frame said. */
export interface Refusal {
  readonly code: string;
  readonly message: string;
}

export function linkCause(head: Buffer, { name, link, all }: ChosenLink, refusal: Refusal | undefined): string {
  const options = findLinkOptions(head, { [name]: all[name]!, ...all });
  const isSetting = refusal?.code === "wrong-spacecraft" || refusal?.code === "wrong-randomizer";
  const given = [`--link ${name}`, ...optionsFor(all[name]!, link)].join(" ");
  const isNew = link.spacecraft === undefined ? options?.replace(/ --spacecraft.*/, "") !== given : options !== given;
  if (options !== undefined && isNew)
    return `${isSetting ? refusal.message : "it fits other settings"}; try ${options}`;
  if (link.sync === undefined && markerSpacing(head, MARKER) !== undefined)
    return `it holds the marker 1ACFFC1D, but ${name} has no \`sync\``;
  const spacing = link.sync === undefined ? headerSpacing(head, link) : markerSpacing(head, markerOf(link));
  if (spacing !== undefined && spacing !== link.size)
    return `its ${link.sync === undefined ? "headers" : "markers"} are ${spacing} bytes apart, but the \`size\` of ${name} is ${link.size}`;
  if (refusal?.code === "uncorrectable")
    return `${refusal.message}; the signal may be too weak, or \`reedSolomon\`, \`fecf\` or \`size\` may be wrong`;
  if (refusal !== undefined) return refusal.message;
  return link.sync === undefined || head.includes(Buffer.from(markerOf(link)))
    ? `it is shorter than one frame of ${link.size} bytes`
    : `the marker ${link.sync} is not in it, at any bit offset or in either polarity`;
}
