// `--link`, and the options that change a link for one run.

import { suggest } from "../../generator/text/suggest.js";
import { linkFaults, type Link } from "../../runtime/link/link.js";
import { Failure } from "../run/failure.js";

export type Links = Readonly<Record<string, Link>>;

interface LinkOptions {
  readonly dictionary: string;
  readonly link?: string;
  readonly spacecraft?: number | "any";
  readonly randomized?: boolean;
  readonly lineCode?: Link["lineCode"];
  readonly convolutional?: Link["convolutional"] | "none";
  readonly symbols?: Link["symbols"];
}

/** A link as a command uses it, and the others of its dictionary. */
export interface ChosenLink {
  readonly name: string;
  readonly link: Link;
  readonly all: Links;
}

/** Fails if one of `keys` is given although there is no `--link`. */
export function requireLinkFor<T extends LinkOptions>(options: T, keys: readonly (keyof T & string)[]): void {
  const stray = keys.find((key) => options[key] !== undefined);
  if (stray === undefined || options.link !== undefined) return;
  const flag = stray.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  throw new Failure(`--${options[stray] === false ? "no-" : ""}${flag} is about frames; give --link too`);
}

/** The link that the options ask for, or undefined without `--link`. */
export function chooseLink(options: LinkOptions, all: Links = {}): ChosenLink | undefined {
  const { link: name, spacecraft, convolutional, dictionary } = options;
  requireLinkFor(options, ["spacecraft", "randomized", "lineCode", "convolutional", "symbols"]);
  if (name === undefined) return undefined;
  const names = Object.keys(all);
  if (names.length === 0)
    throw new Failure(`${dictionary} has no links; give a --dictionary that has \`links\`, such as aqua`);
  if (!names.includes(name))
    throw new Failure(
      `there is no link called ${JSON.stringify(name)}; ${suggest(name, names, "name one of the dictionary's links")}`,
    );
  const stated = all[name]!;
  const link: Link = {
    ...stated,
    spacecraft: spacecraft === "any" ? undefined : (spacecraft ?? stated.spacecraft),
    randomized: options.randomized ?? stated.randomized,
    lineCode: options.lineCode ?? stated.lineCode,
    convolutional: convolutional === "none" ? undefined : (convolutional ?? stated.convolutional),
    symbols: options.symbols ?? stated.symbols,
  };
  const [fault] = linkFaults(link);
  if (fault !== undefined) throw new Failure(`--${fault[0]} does not suit the link ${name}: ${fault[1]}`);
  return { name, link, all };
}
