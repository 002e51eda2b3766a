// Options that several commands share. A value is checked as it is parsed, and goes to the library as it was typed.

import { InvalidArgumentError, Option, type Command } from "commander";
import { builtInNames, CONVENTIONS, LINE_CODES, SYMBOL_FORMATS } from "../../library/shell.js";
import { BadValue, spacecraftId, text, wholeNumber, type ValueReader } from "../../library/values.js";

export function checked(reader: ValueReader<unknown>): (value: string) => string | number {
  return (value) => {
    try {
      reader(value);
      return value;
    } catch (error) {
      throw error instanceof BadValue ? new InvalidArgumentError(error.message) : error;
    }
  };
}

export function repeated(reader: ValueReader<unknown> = text): (value: string, earlier?: unknown[]) => unknown[] {
  return (value, earlier = []) => [...earlier, checked(reader)(value)];
}

export function leapSecondsOption(): Option {
  return new Option("--leap-seconds <file>", "an IERS leap-seconds.list to use in place of the bundled table");
}

export function dictionaryOption(): Option {
  return new Option("-d, --dictionary <dictionary>", `a YAML file, or one of ${builtInNames().join(", ")}`);
}

export function packetOption(purpose: string): Option {
  return new Option("--packet <kind>", `${purpose}; repeat it, or separate kinds with commas`).argParser(repeated());
}

export function skipOption(): Option {
  return new Option("--skip <bytes>", "pass over a header of this many bytes at the start of each input").argParser(
    checked(wholeNumber),
  );
}

export function resyncOption(): Option {
  return new Option("--no-resync", "follow the lengths from the first byte, and never search for a packet");
}

export function prefixOption(): Option {
  return new Option("--prefix <bytes>", "pass over this many bytes before each packet").argParser(checked(wholeNumber));
}

export function example(...commands: readonly string[]): string {
  return `\nExample${commands.length > 1 ? "s" : ""}:\n${commands.map((command) => `  ${command}`).join("\n")}`;
}

/** `link` is the command's own `--link`. */
export function addLinkOptions(command: Command, link: Option): Command {
  return command
    .optionsGroup("Link options:")
    .addOption(link)
    .option("--spacecraft <id>", "this spacecraft id in place of the link's, or any", checked(spacecraftId))
    .option("--randomized", "the randomiser is applied, whatever the link says")
    .option("--no-randomized", "it is not")
    .addOption(new Option("--line-code <code>", "the line code that is still applied").choices(LINE_CODES))
    .addOption(
      new Option("--convolutional <convention>", "the convolutional code that is still applied").choices([
        ...CONVENTIONS,
        "none",
      ]),
    )
    .addOption(new Option("--symbols <format>", "eight to a byte, or a byte each").choices(SYMBOL_FORMATS))
    .optionsGroup("Options:");
}

export function linkOption(purpose = "the input is frames of this link of the dictionary"): Option {
  return new Option("--link <name>", purpose);
}
