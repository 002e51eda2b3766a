// From an instant to the counters of a time code.

import { bigDiv } from "./arithmetic.js";
import { taiMinusUtc, taiToUtc, type UtcSecond } from "./leap-seconds.js";
import { dayPart, SECONDS_PER_DAY, TAI_MINUS_GPS, toInstant, type Instant, type TimeCode } from "./time-code.js";

/** Seconds from 1970-01-01T00:00:00 TAI, or undefined for a second that the leap-second table does not have. */
function toTai({ unix, leap }: UtcSecond): number | undefined {
  const tai = unix + Number(leap) + taiMinusUtc(unix);
  const back = taiToUtc(tai);
  return back.unix === unix && back.leap === leap ? tai : undefined;
}

/** The seconds of the UTC day that `unix` is in. */
function dayLength(unix: number): bigint {
  const last = (Math.floor(unix / 86400) + 1) * 86400 - 1;
  if (toTai({ unix: last, leap: true }) !== undefined) return 86401n;
  return toTai({ unix: last, leap: false }) === undefined ? 86399n : 86400n;
}

/**
 * The counts, of counters of these falling sizes, whose sum is nearest to `amount`. One that rounds up to a whole
 * count of a larger counter carries into it. The first counter's current count lasts for `firstLasts`.
 */
function nearestCounts(sizes: readonly bigint[], amount: bigint, first: bigint, firstLasts: bigint): bigint[] {
  let left = amount - first * sizes[0]!;
  const counts = [first];
  let [carried, wait] = [0, firstLasts - left];
  for (const size of sizes.slice(1)) {
    counts.push(left / size);
    left %= size;
    if (size - left < wait) [carried, wait] = [counts.length - 1, size - left];
  }
  return left < wait ? counts : counts.map((count, i) => (i < carried ? count : i === carried ? count + 1n : 0n));
}

/** The counters nearest to an instant, or undefined for a second that the code or the table does not have. */
export function toCounts(code: TimeCode, instant: Instant): number[] | undefined {
  const { unix, leap, numerator, denominator } = instant;
  const countsDays = dayPart(code) >= 0;
  const tai = toTai(instant);
  if (tai === undefined || (leap && code.scale === "utc" && !countsDays)) return undefined;
  const seconds = code.scale === "utc" ? unix + Number(leap) : code.scale === "gps" ? tai - TAI_MINUS_GPS : tai;

  // Amounts are in a unit so small that a tick, the epoch and the instant are all whole numbers of it.
  const perTick = denominator * 1000n;
  const second = perTick * code.ticksPerSecond;
  const amount =
    ((BigInt(seconds) * 1000n - BigInt(code.epochMs)) * denominator + numerator * 1000n) * code.ticksPerSecond;
  const order = [...code.parts].sort((a, b) => Number(b.ticks - a.ticks));
  const sizes = order.map(({ ticks }) => ticks * perTick);
  const first = bigDiv(leap && countsDays ? amount - second : amount, sizes[0]!);
  const countsFor = (firstLasts: bigint): number[] => {
    const counts = nearestCounts(sizes, amount, first, firstLasts);
    return code.parts.map((part) => Number(counts[order.indexOf(part)]));
  };
  if (!countsDays) return countsFor(sizes[0]!);
  const counts = countsFor(dayLength(unix) * second);
  // Counters whose limits leave no room for the leap second round past it, to midnight.
  return leap || toInstant(code, counts) !== undefined ? counts : countsFor(SECONDS_PER_DAY * second);
}
