// What the command line needs beside the commands themselves. It is no entry point of the package.

export { formatDiagnostic, type Diagnostic, type Location } from "../generator/diagnostics.js";
export { builtInNames } from "../generator/source/built-in.js";
export { markdownText } from "../generator/text/markdown.js";
export { escapeInvisible } from "../generator/text/naming.js";
export { version } from "../pipeline/code/version.js";
export { FORMATS } from "../pipeline/decoding/plan.js";
export type { Output } from "../pipeline/outputs/output.js";
export { inheritedSink, ReaderGone, TERMINALS, type Sink } from "../pipeline/outputs/sinks.js";
export { counted, describeFailure, Failure, fileFailure, FINDINGS, WRONG_CALL } from "../pipeline/run/failure.js";
export { Run, type Host, type Progress } from "../pipeline/run/run.js";
export type { LinkStatistics } from "../runtime/link/decoder.js";
export { CONVENTIONS, LINE_CODES, SYMBOL_FORMATS } from "../runtime/link/link.js";
export { perform, type Outcome } from "./call.js";
