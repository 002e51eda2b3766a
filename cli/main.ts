#!/usr/bin/env node
import { CommanderError } from "commander";
import { createProgram } from "./program.js";
import { describeFailure, Failure, tell, WRONG_CALL } from "./status.js";

// A reader that has seen enough, as `head` has, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return stream === process.stdout ? process.exit() : undefined;
    if (stream === process.stdout) tell(`decom: cannot write the output: ${describeFailure(error)}`);
    return process.exit(WRONG_CALL);
  });
}

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_CALL;
  else {
    tell(`decom: ${describeFailure(error)}`);
    process.exitCode = error instanceof Failure ? error.status : WRONG_CALL;
  }
}
