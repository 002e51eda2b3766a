// Assembles each kernels.wat into the kernels-binary.ts beside it. With --check, it fails if one is stale.

import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { URL } from "node:url";
import loadWabt from "wabt";

for (const folder of ["runtime/link", "runtime/simd"]) {
  const source = new URL(`../${folder}/kernels.wat`, import.meta.url);
  const target = new URL("kernels-binary.ts", source);

  const module = (await loadWabt()).parseWat("kernels.wat", readFileSync(source, "utf8"), { simd: true });
  module.validate();
  const rows = module
    .toBinary({})
    .buffer.join(", ")
    .concat(",")
    .match(/\S.{0,116},/g);
  const text = `// Assembled from kernels.wat by \`npm run generate:wasm\`. Do not edit.

// prettier-ignore
export const BINARY: readonly number[] = [
  ${rows.join("\n  ")}
];
`;

  if (!process.argv.includes("--check")) writeFileSync(target, text);
  else if (readFileSync(target, "utf8") !== text) {
    process.stderr.write(`${folder}/kernels-binary.ts is stale; run \`npm run generate:wasm\`.\n`);
    process.exitCode = 1;
  }
}
