// The ends of a range of times.

import { bigDiv, bigMin, bigMod } from "../../runtime/arithmetic.js";
import { parseInstant, type Instant } from "../../runtime/time-code.js";

/** A second, in the units of {@link placeOf}. `parseInstant` takes 30 decimals. */
const SECOND = 10n ** 30n;
const NANOSECOND = SECOND / 1_000_000_000n;

/** A number that puts instants in order. After each second it leaves room for a leap second. */
export function placeOf({ unix, leap, numerator, denominator }: Instant): bigint {
  return (BigInt(unix) * 2n + (leap ? 1n : 0n)) * SECOND + (numerator * SECOND) / denominator;
}

/** What a column of times holds for a place: nanoseconds from 1970, with all of a leap second at the last before it. */
export function nanosecondsOf(place: bigint): bigint {
  return bigDiv(place, 2n * SECOND) * 1_000_000_000n + bigMin(bigMod(place, 2n * SECOND) / NANOSECOND, 999_999_999n);
}

/** The place of a UTC date or time, as a user writes it. */
export function parseBound(text: string): bigint | undefined {
  const parsed = parseInstant(
    /^\d{4}-\d\d-\d\d$/.test(text) ? `${text}T00:00:00Z` : text.replace(/(T\d\d:\d\d)Z$/, "$1:00Z"),
  );
  return parsed && placeOf(parsed);
}
