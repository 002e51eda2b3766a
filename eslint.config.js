import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import ts from "typescript-eslint";

/** Holds the import directions of docs/architecture.md: `folder` may not import what `regex` matches. */
function forbid(folder, regex, message) {
  return { files: [`${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] } };
}

export default defineConfig(
  { ignores: ["dist/"] },
  js.configs.recommended,
  ts.configs.strict,
  {
    files: ["{cli,generated,generator,library,pipeline,products,runtime,tools}/**/*.ts"],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
      "no-eval": "error",
      "no-new-func": "error",
    },
  },
  // Indexing after a bounds check is everywhere in a bit reader, and a test for undefined would cost time.
  { rules: { "@typescript-eslint/no-non-null-assertion": "off", eqeqeq: "error" } },
  forbid("runtime", "^[^.]|/(cli|generated|generator|products)/", "runtime/ imports nothing."),
  forbid("generated", "^(?!\\.|decom/runtime$)|/(cli|generator|products)/", "generated/ imports only the runtime."),
  forbid("generator", "/(cli|generated|products)/", "generator/ imports only runtime/ from this project."),
  forbid("products", "/(cli|generator)/", "products/ imports only generated/ and runtime/ from this project."),
);
