// A list of leap seconds that holds for one run, while others in the process keep theirs.

import { AsyncLocalStorage } from "node:async_hooks";
import { decodeText } from "../../generator/source/decode-text.js";
import { readBounded } from "../../generator/source/read-file.js";
import { parseLeapSecondsList } from "../../runtime/leap-seconds-list.js";
import { leapTable, scopeLeapSeconds, type LeapTable } from "../../runtime/leap-seconds.js";
import { fileFailure } from "./failure.js";
import type { Run } from "./run.js";

const MAX_LIST_SIZE = 2 ** 24;
const scope = new AsyncLocalStorage<LeapTable>();

function readTable(path: string): LeapTable {
  try {
    const { table, expires } = parseLeapSecondsList(decodeText(readBounded(path, MAX_LIST_SIZE)));
    return leapTable(table, expires);
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** Does `work` under the list at `path`, if there is one. Its notes gain a warning for times past the list's expiry. */
export async function withLeapSeconds<T extends { readonly notes: readonly string[] }>(
  path: string | undefined,
  run: Run,
  work: () => Promise<T>,
): Promise<T> {
  if (path === undefined) return work();
  run.claims.reads([path]);
  const table = readTable(path);
  scopeLeapSeconds(() => scope.getStore());
  const outcome = await scope.run(table, work);
  if (!table.isPastExpiry) return outcome;
  const date = new Date(table.expires * 1000).toISOString().slice(0, 10);
  const warning = `decom: warning: ${path} expired on ${date}, and some times are later, so they may lack a leap second; fetch a newer list`;
  return { ...outcome, notes: [...outcome.notes, warning] };
}
