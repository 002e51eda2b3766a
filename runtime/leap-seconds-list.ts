// The `leap-seconds.list` file that the IERS and NIST publish. Its `#$` line, near the top, has the time of its last
// update, and `#@` that of its expiry. Its last line, `#h`, has the SHA-1 of the digits of those two and of the rows.

import { bundledLeapSeconds, type LeapSecond } from "./leap-seconds.js";
import { sha1 } from "./sha1.js";

/** Seconds from 1900, the epoch of the list, to 1970. */
const NTP_TO_UNIX = 2208988800;

export interface LeapSecondsList {
  readonly table: LeapSecond[];
  /** The Unix time from which it may lack a leap second, or Infinity if it does not say. */
  readonly expires: number;
}

/** Whether a table that starts as the bundled one does stops short of a leap second that came before its expiry. */
function stopsShort({ table, expires }: LeapSecondsList): boolean {
  const known = bundledLeapSeconds();
  const next = known[table.length];
  return table[0]?.date === known[0]!.date && next !== undefined && Date.parse(next.date) / 1000 < expires;
}

/** As {@link parseLeapSeconds}, with the expiry. */
export function parseLeapSecondsList(text: string): LeapSecondsList {
  const lines = text.split(/\r\n?|\n/).map((line) => line.trim());
  const marked = (pattern: RegExp): string | undefined => lines.flatMap((line) => pattern.exec(line)?.[1] ?? [])[0];
  const [updated, expiry, hash] = [/^#\$\s*(\d+)/, /^#@\s*(\d+)/, /^#h((?:\s+[\da-f]+)+)$/i].map(marked);
  const cut = (sign: string): RangeError => new RangeError(`the list is cut short: ${sign}; fetch it again`);
  if (updated !== undefined && hash === undefined) throw cut("it has a #$ line, but not the #h line that ends it");

  let digits = (updated ?? "") + (expiry ?? "");
  const table = lines.flatMap((line, index) => {
    const content = line.replace(/#.*/, "").trim();
    if (content === "") return [];
    const match = /^(\d{10})\s+(\d{1,3})$/.exec(content);
    if (match === null || Number(match[1]) % 86400 !== 0) {
      throw new RangeError(`line ${index + 1}: expected a midnight in seconds since 1900, then TAI-UTC`);
    }
    digits += match[1]! + match[2]!;
    const date = new Date((Number(match[1]) - NTP_TO_UNIX) * 1000).toISOString().slice(0, 10);
    return [{ date, taiMinusUtc: Number(match[2]) }];
  });
  const list = { table, expires: expiry === undefined ? Infinity : Number(expiry) - NTP_TO_UNIX };

  // Some issues leave out the zeros that lead a word, so the words are compared as numbers.
  const stated = hash?.match(/\S+/g)?.map((word) => parseInt(word, 16));
  if (stated !== undefined && stated.join() !== sha1(digits).join()) {
    throw new RangeError(
      "the list does not match its #h hash line, so it is cut short or changed; fetch it again, or remove the #$ and #h lines if you edited it",
    );
  }
  if (stated === undefined && expiry !== undefined && stopsShort(list))
    throw cut("it has no #h line, and lacks a leap second from before its expiry");
  return list;
}

/**
 * Reads the `leap-seconds.list` file that the IERS publishes.
 * @throws RangeError for a wrong line, and for a list that is cut short or does not match its own hash.
 */
export function parseLeapSeconds(text: string): LeapSecond[] {
  return parseLeapSecondsList(text).table;
}
