// An option that takes one value keeps the last that it is given, so that a script can override another's.

import type { Command } from "commander";

/** Has `warn` told of each value of `command`'s options that a later one displaces. */
export function watchRepeats(command: Command, warn: (message: string) => void): void {
  const given = command.options
    .filter(({ required }) => required)
    .map((option) => {
      const values: string[] = [];
      command.on(`option:${option.name()}`, (value: string) => values.push(value));
      return { option, values };
    });
  command.hook("preAction", () => {
    for (const { option, values } of given) {
      const repeats = Array.isArray(command.getOptionValue(option.attributeName()));
      const names = new Set(values.map((value) => value.slice(0, Math.max(value.lastIndexOf("="), 0))));
      if (values.length < 2 || (repeats && (!option.flags.includes("=") || names.size === values.length))) continue;
      const times = `${option.long} is given ${values.length === 2 ? "twice" : `${values.length} times`}`;
      warn(
        repeats
          ? `${times} (${values.join(", ")}), and only the last for each name counts`
          : `${times}, and only the last counts: ${values.at(-1)} is used, not ${values.slice(0, -1).join(" or ")}`,
      );
    }
  });
}
