#!/usr/bin/env node
import { CommanderError, type Command } from "commander";
import { bareProgram } from "./bare-program.js";
import { describeFailure, Failure, tell, WRONG_CALL } from "./status.js";

// A reader that has seen enough, as `head` has, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return stream === process.stdout ? process.exit() : undefined;
    if (stream === process.stdout) tell(`decom: cannot write the output: ${describeFailure(error)}`);
    return process.exit(WRONG_CALL);
  });
}

/** Scripts run `decode` on many small files, so it does not wait for the other commands to load. */
async function programFor(name: string | undefined): Promise<Command> {
  if (name !== "decode") return (await import("./program.js")).createProgram();
  const program = bareProgram();
  (await import("./commands/decode.js")).addDecode(program);
  return program;
}

try {
  await (await programFor(process.argv[2])).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    tell(`decom: ${describeFailure(error)}`);
    process.exitCode = error instanceof Failure ? error.status : WRONG_CALL;
  }
}
