// One cache of generated code for a whole run, so that a dictionary which many tests use is generated once.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "decom-cache-"));
  process.env.DECOM_CACHE_DIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
