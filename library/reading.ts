// The options of the commands that read packets or frames.

import { CONVENTIONS, LINE_CODES, SYMBOL_FORMATS, type Link } from "../runtime/link/link.js";
import { flag, oneOf, spacecraftId, text, wholeNumber, type ValueReader } from "./values.js";

/** Says that the data is frames. All but `link` replace that link's own settings. */
export interface LinkOptions {
  /** The name of one of the dictionary's links. */
  readonly link?: string | undefined;
  readonly spacecraft?: number | "any" | undefined;
  readonly randomized?: boolean | undefined;
  readonly lineCode?: Link["lineCode"];
  readonly convolutional?: Link["convolutional"] | "none";
  readonly symbols?: Link["symbols"];
}

/** Says where the packets of an input lie. */
export interface PlacementOptions {
  /** The bytes of a header at the start of each input. */
  readonly skip?: number | undefined;
  /** The bytes before each packet. */
  readonly prefix?: number | undefined;
  /** With `false`, as with `--no-resync`, every length is believed. */
  readonly resync?: boolean | undefined;
}

type ReadersOf<Options> = { readonly [Key in keyof Options]-?: ValueReader<NonNullable<Options[Key]>> };

export const LINK_READERS: ReadersOf<LinkOptions> = {
  link: text,
  spacecraft: spacecraftId,
  randomized: flag,
  lineCode: oneOf(LINE_CODES),
  convolutional: oneOf([...CONVENTIONS, "none"]),
  symbols: oneOf(SYMBOL_FORMATS),
};

export const PLACEMENT_READERS: ReadersOf<PlacementOptions> = { skip: wholeNumber, prefix: wholeNumber, resync: flag };
