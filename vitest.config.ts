import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const LONG = "test/**/*.long.test.ts";

export default defineConfig({
  resolve: { alias: { "decom/runtime": fileURLToPath(new URL("runtime/index.ts", import.meta.url)) } },
  test: {
    testTimeout: 300_000,
    hookTimeout: 300_000,
    globalSetup: "test/support/shared-cache.ts",
    // Loading the compiler anew for each file would take longer than most files' tests.
    isolate: false,
    maxWorkers: "100%",
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      { extends: true, test: { name: "unit", include: ["test/**/*.test.ts"], exclude: ["test/interop/**", LONG] } },
      { extends: true, test: { name: "long", include: [LONG] } },
      { extends: true, test: { name: "interop", include: ["test/interop/**/*.test.ts"] } },
    ],
  },
});
