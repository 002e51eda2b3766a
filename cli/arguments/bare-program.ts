import { Command } from "commander";
import { version } from "../../library/shell.js";
import { watchRepeats } from "./repeated-options.js";
import { say, tell } from "../process/terminal.js";

/** The program without its commands. */
export function bareProgram(): Command {
  return new Command("decom")
    .description("Decode spacecraft telemetry from a YAML dictionary, and generate typed TypeScript for it.")
    .version(version())
    .showHelpAfterError("Add --help for the options and an example.")
    .addHelpText(
      "after",
      "\nExample:\n  decom simulate --dictionary earthcare-cpr --out - | decom decode - --dictionary earthcare-cpr",
    )
    .configureOutput({ writeOut: (text) => say(1, text), writeErr: (text) => say(2, text) })
    .hook("preSubcommand", (_, command) => watchRepeats(command, (message) => tell(`decom: warning: ${message}`)))
    .exitOverride();
}
