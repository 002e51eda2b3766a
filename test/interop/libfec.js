// Builds and runs libfec.c. It is JavaScript so that the benchmark, which Node runs as it is, can import it too.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, URL } from "node:url";

export function buildLibfec() {
  const folder = mkdtempSync(join(tmpdir(), "decom-libfec-"));
  const program = join(folder, "libfec");
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const source = fileURLToPath(new URL("libfec.c", import.meta.url));
  const built = spawnSync("gcc", ["-O2", source, "-o", program, "-lfec", "-lm"], { encoding: "utf8" });
  if (built.status !== 0) {
    remove();
    throw new Error(`Install gcc and libfec-dev; see docs/testing.md.\n${built.error ?? built.stderr}`);
  }
  function run(input, ...args) {
    const { status, stdout, stderr } = spawnSync(program, args.map(String), { input, maxBuffer: 2 ** 27 });
    if (status !== 0) throw new Error(`libfec ${args.join(" ")} failed: ${stderr}`);
    return { bytes: new Uint8Array(stdout), seconds: Number(stderr.toString()) };
  }
  return { run, remove };
}
