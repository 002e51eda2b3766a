import { CommanderError, type Command } from "commander";
import { describeFailure, Failure, ReaderGone, WRONG_CALL } from "../library/shell.js";
import { bareProgram } from "./arguments/bare-program.js";
import { tellAll } from "./process/terminal.js";

/** Scripts run `decode` on many small files, so it does not wait for the other commands to load. */
async function programFor(name: string | undefined): Promise<Command> {
  if (name !== "decode") return (await import("./program.js")).createProgram();
  const program = bareProgram();
  (await import("./commands/decode.js")).addDecode(program);
  return program;
}

/** Runs one command line, and sets the process's status. */
export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    await (await programFor(args[0])).parseAsync(args, { from: "user" });
  } catch (error) {
    // A reader that has seen enough, as `head` has, is no failure.
    if (error instanceof ReaderGone) process.exit();
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
    else {
      const { status, message, more } = error instanceof Failure ? error : new Failure(describeFailure(error));
      tellAll([`decom: ${message}`, ...more]);
      process.exitCode = status;
    }
  }
}
