// The package's entry: each command as a function. Heavy packages load only when a call needs them.

export type { Diagnostic } from "../generator/diagnostics.js";
export type { CallOptions, Progress } from "../pipeline/run/run.js";
export { DecomError, type Verdict } from "./call.js";
export { check } from "./commands/check.js";
export { decode, type DecodeOptions, type DecodeResult } from "./commands/decode.js";
export { diff, type DiffFinding, type DiffOptions } from "./commands/diff.js";
export { docs, type DocsOptions, type DocsResult } from "./commands/docs.js";
export { encode, type EncodeOptions, type EncodeResult } from "./commands/encode.js";
export { exportXtce, type ExportOptions } from "./commands/export.js";
export { frames, type FramesOptions, type FramesResult } from "./commands/frames.js";
export { generate, type GenerateOptions, type GenerateResult } from "./commands/generate.js";
export { importDefinitions, type ImportOptions } from "./commands/import.js";
export { inspect, type InspectOptions, type InspectResult } from "./commands/inspect.js";
export { product, type ProductOptions, type ProductResult } from "./commands/product.js";
export { simulate, type SimulateOptions, type SimulateResult } from "./commands/simulate.js";
export { load, type LoadedDictionary } from "./load.js";
