export { writeBbrL0, type BbrL0Options } from "./bbr/l0.js";
export { writeFai, type FaiOptions } from "./epop/fai.js";
export { writeGap, writeGapRinex } from "./epop/gap.js";
export { writeIrm, type IrmOptions } from "./epop/irm.js";
export { writeRri, type RriOptions } from "./epop/rri.js";
export { writeSei } from "./epop/sei.js";
export { ProductError } from "./error.js";
export type { SuppliedFile } from "./files/supplied.js";
export type { ProductInput, ProductOptions, ProductProblem, ProductResult } from "./run.js";
