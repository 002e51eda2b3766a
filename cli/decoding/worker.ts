import { parentPort, workerData } from "node:worker_threads";
import type { Rows } from "../../runtime/columns/rows.js";
import { setLeapSeconds } from "../../runtime/leap-seconds.js";
import { loadConverter } from "./converter.js";
import type { Answer, WorkerData } from "./pool.js";

const { plan, leapSeconds } = workerData as WorkerData;
setLeapSeconds(leapSeconds);
const { convert } = await loadConverter(plan);
parentPort!.on("message", (rows: Rows) => {
  const pieces = convert(rows);
  const spent = rows.bytes.buffer as ArrayBuffer;
  parentPort!.postMessage({ pieces, spent } satisfies Answer, [spent, ...pieces.flatMap(({ owned }) => owned ?? [])]);
});
