// `--leap-seconds`.

import { Option } from "commander";
import { decodeText } from "../../generator/source/decode-text.js";
import { readBounded } from "../../generator/source/read-file.js";
import { parseLeapSecondsList } from "../../runtime/leap-seconds-list.js";
import { expiry, setLeapSeconds } from "../../runtime/leap-seconds.js";
import type { Claims } from "../outputs/claims.js";
import { fileFailure } from "./failure.js";

const MAX_LIST_SIZE = 2 ** 24;

export function leapSecondsOption(): Option {
  return new Option("--leap-seconds <file>", "an IERS leap-seconds.list to use in place of the bundled table");
}

export function useLeapSeconds(path: string | undefined, claims: Claims): void {
  if (path === undefined) return;
  claims.reads([path]);
  try {
    const { table, expires } = parseLeapSecondsList(decodeText(readBounded(path, MAX_LIST_SIZE)));
    setLeapSeconds(table);
    expiry.unix = expires;
  } catch (error) {
    throw fileFailure("read", path, error);
  }
}

/** A warning if a time was converted for which the list does not vouch. */
export function expiryWarnings(path: string | undefined): string[] {
  if (!expiry.isPassed) return [];
  const date = new Date(expiry.unix * 1000).toISOString().slice(0, 10);
  return [
    `decom: warning: ${path} expired on ${date}, and some times are later, so they may lack a leap second; fetch a newer list`,
  ];
}
