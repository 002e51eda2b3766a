// Prints the bus voltage of each housekeeping packet in a recording, and any value outside its limits.

import { createReadStream } from "node:fs";
import { Decoder, dictionary } from "./generated/eps/index.js";
import { checkLimits } from "./generated/eps/metadata.js";

console.log(`${dictionary.name} revision ${dictionary.revision}, layout ${dictionary.layoutHash}`);
const decoder = new Decoder({ onProblem: ({ offset, message }) => console.log(`byte ${offset}: ${message}`) });
for await (const packet of decoder.decode(createReadStream(process.argv[2] ?? "pass.bin"))) {
  if (packet.kind === "Housekeeping") console.log(`${packet.status.mode}: ${packet.volts} V`);
  for (const { severity, field, value } of checkLimits(packet)) console.log(`${severity}: ${field} is ${value}`);
}
