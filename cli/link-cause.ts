// Why no frame of an input decodes. The start of the input is tried with other settings, until one works.

import { LinkDecoder, type LinkStatistics } from "../runtime/link/decoder.js";
import { CONVENTIONS, LINE_CODES, markerOf, SYMBOL_FORMATS, type Link } from "../runtime/link/link.js";
import type { ChosenLink, Links } from "./link-options.js";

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
  if (stated.spacecraft !== undefined && link.spacecraft !== stated.spacecraft)
    options.push(`--spacecraft ${link.spacecraft}`);
  return options;
}

/** The options under which most frames of `head` decode, if there are any. */
export function findLinkOptions(head: Uint8Array, links: Links): string | undefined {
  for (const [name, stated] of Object.entries(links)) {
    for (const coded of codingsOf({ ...stated, spacecraft: undefined })) {
      for (const link of [coded, { ...coded, randomized: !coded.randomized }]) {
        const { frames, channels } = tryOn(head, link);
        if (frames === 0) break;
        const spacecraft = channels[0]?.spacecraft;
        const good = channels.reduce((sum, each) => sum + (each.spacecraft === spacecraft ? each.frames : 0), 0);
        // A marker or a check vouches for a single frame. Without them, any bytes make one now and then.
        const needed = link.reedSolomon !== undefined || link.fecf ? 1 : 3;
        if (good >= needed && good > frames / 2)
          return [`--link ${name}`, ...optionsFor(stated, { ...link, spacecraft })].join(" ");
      }
    }
  }
  return undefined;
}

/** The distance between the first markers of `head`, if it is regular. */
function markerSpacing(head: Buffer, marker: Uint8Array): number | undefined {
  const first = head.indexOf(marker);
  const spacing = head.indexOf(marker, first + 1) - first;
  const third = head.indexOf(marker, first + spacing + 1);
  return first >= 0 && spacing > 0 && (third < 0 || third === first + 2 * spacing) ? spacing : undefined;
}

/** What the first problem that dropped a frame said. */
export interface Refusal {
  readonly code: string;
  readonly message: string;
}

export function linkCause(head: Buffer, { name, link, all }: ChosenLink, refusal: Refusal | undefined): string {
  const options = findLinkOptions(head, { [name]: all[name]!, ...all });
  const isSetting = refusal?.code === "wrong-spacecraft" || refusal?.code === "wrong-randomizer";
  if (options !== undefined) return `${isSetting ? refusal.message : "it fits other settings"}; try ${options}`;
  const spacing = link.sync === undefined ? undefined : markerSpacing(head, markerOf(link));
  if (spacing !== undefined && spacing !== link.size)
    return `its markers are ${spacing} bytes apart, but the \`size\` of ${name} is ${link.size}`;
  if (refusal?.code === "uncorrectable")
    return `${refusal.message}; the signal may be too weak, or \`reedSolomon\`, \`fecf\` or \`size\` may be wrong`;
  if (refusal !== undefined) return refusal.message;
  return link.sync === undefined || head.includes(Buffer.from(markerOf(link)))
    ? `it is shorter than one frame of ${link.size} bytes`
    : `the marker ${link.sync} is not in it, at any bit offset or in either polarity`;
}
