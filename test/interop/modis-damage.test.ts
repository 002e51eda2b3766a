import { test } from "vitest";
import * as aqua from "../../generated/aqua/index.js";
import { damage, expectRecovery } from "../support/faults.js";
import { MODIS, readReference } from "./reference-data.js";

const SEEDS = Array.from({ length: Number(process.env.DECOM_DAMAGE_SEEDS ?? 3) }, (_, i) => i + 1);

test.each(SEEDS)("the MODIS recording comes through 500 mixed faults (seed %i)", (seed) => {
  const bytes = readReference(MODIS);
  const packets = Array.from({ length: 3340 }, (_, i) => bytes.subarray(i * 642, (i + 1) * 642));
  expectRecovery(aqua, damage(packets, { seed, count: 500 }));
});
