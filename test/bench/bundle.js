// Bundles programs that import from the built package, as a browser application's build would. Run, it prints their sizes.

import console from "node:console";
import process from "node:process";
import { fileURLToPath, URL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

export const PROGRAMS = {
  "One packet class": 'export { ModisDay } from "decom/aqua";',
  "A whole dictionary's stream decoder": 'export { Decoder } from "decom/aqua";',
  "The link decoder": 'export { LinkDecoder } from "decom/link";',
};

/** The minified code, and the modules that gave any of it, by their paths in the package. */
export async function bundle(contents) {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    write: false,
    metafile: true,
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs);
  return {
    code: outputFiles[0].text,
    modules: inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? path : [])),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [name, program] of Object.entries(PROGRAMS)) {
    const { code } = await bundle(program);
    const [minified, gzipped] = [code, gzipSync(code)].map((each) => (each.length / 1000).toFixed(1));
    console.log(`${name}: ${minified} kB, ${gzipped} kB gzipped`);
  }
}
