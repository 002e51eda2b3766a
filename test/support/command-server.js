// Runs one command line after another in this process, so that each does not pay for loading Node and the compiler.
// A byte on the pipe `requests` says that `call.json` is ready, and the answer is a byte with the status.

import { Buffer } from "node:buffer";
import { closeSync, openSync, readFileSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { runCommand } from "../../dist/cli/run-command.js";

const at = (name) => join(process.argv[2], name);
const [requests, answers] = [openSync(at("requests"), "r"), openSync(at("answers"), "w")];
while (readSync(requests, Buffer.alloc(1)) > 0) {
  const { args, cwd } = JSON.parse(readFileSync(at("call.json"), "utf8"));
  // A file that is opened gets the lowest free descriptor.
  ["stdin", "stdout", "stderr"].forEach((name, descriptor) => {
    closeSync(descriptor);
    if (openSync(at(name), descriptor === 0 ? "r" : "w") !== descriptor) throw new Error(`cannot redirect ${name}`);
  });
  process.chdir(cwd);
  process.exitCode = 0;
  await runCommand(args);
  process.chdir(process.argv[2]);
  writeSync(answers, Uint8Array.of(process.exitCode));
}
