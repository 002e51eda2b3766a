// Options that several commands share.

import { InvalidArgumentError, Option } from "commander";
import { builtInNames } from "../../generator/source/built-in.js";
import { suggest } from "../../generator/text/suggest.js";
import { Failure } from "../../pipeline/run/failure.js";

export function dictionaryOption(): Option {
  return new Option("-d, --dictionary <dictionary>", `a YAML file, or one of ${builtInNames().join(", ")}`);
}

export function packetOption(purpose: string): Option {
  return new Option("--packet <kind>", `${purpose}; repeat it, or separate kinds with commas`).argParser(commaList);
}

export function skipOption(): Option {
  return new Option("--skip <bytes>", "pass over a header of this many bytes at the start of each input").argParser(
    wholeNumber,
  );
}

export function resyncOption(): Option {
  return new Option("--no-resync", "follow the lengths from the first byte, and never search for a packet");
}

export function prefixOption(): Option {
  return new Option("--prefix <bytes>", "pass over this many bytes before each packet").argParser(wholeNumber);
}

export function commaList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(",").map((item) => item.trim())];
}

export function wholeNumber(value: string): number {
  if (/^\d+$/.test(value) && Number.isSafeInteger(Number(value))) return Number(value);
  throw new InvalidArgumentError("Give a whole number from 0 up.");
}

/** The kinds that `--packet` names. `lineages` has, for each kind, the packets that it extends. */
export function selectKinds(
  wanted: readonly string[] | undefined,
  lineages: ReadonlyMap<string, readonly string[]>,
): string[] {
  const members = (name: string): string[] =>
    lineages.has(name) ? [name] : [...lineages.keys()].filter((kind) => lineages.get(kind)!.includes(name));
  const unknown = wanted?.find((name) => members(name).length === 0);
  if (unknown === undefined) return wanted === undefined ? [...lineages.keys()] : [...new Set(wanted.flatMap(members))];
  throw new Failure(
    `there is no packet called ${JSON.stringify(unknown)}; ${suggest(unknown, lineages.keys(), "name one of the dictionary's packets")}`,
  );
}

export function example(...commands: readonly string[]): string {
  return `\nExample${commands.length > 1 ? "s" : ""}:\n${commands.map((command) => `  ${command}`).join("\n")}`;
}
