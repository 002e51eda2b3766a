import { parentPort, workerData } from "node:worker_threads";
import type { Rows } from "../../runtime/columns/rows.js";
import { scopeLeapSeconds } from "../../runtime/leap-seconds.js";
import { loadConverter } from "./converter.js";
import type { Answer, WorkerData } from "./pool.js";

const { plan, leapSeconds } = workerData as WorkerData;
scopeLeapSeconds(() => leapSeconds);
const { convert } = await loadConverter(plan);
parentPort!.on("message", (rows: Rows) => {
  const pieces = convert(rows);
  const spent = rows.bytes.buffer as ArrayBuffer;
  const answer: Answer = { pieces, spent, isPastExpiry: leapSeconds.isPastExpiry };
  parentPort!.postMessage(answer, [spent, ...pieces.flatMap(({ owned }) => owned ?? [])]);
});
