import { bigDiv } from "./arithmetic.js";
import { taiToUtc, type UtcSecond } from "./leap-seconds.js";

/** What a clock counts. `tai` and `gps` run through leap seconds; `utc` leaves them out, as Unix time does. */
export type TimeScale = "tai" | "gps" | "utc";

/** One counter of a time code. */
export interface TimePart {
  readonly name: string;
  /** The ticks in one count. */
  readonly ticks: bigint;
  /** A count outside these makes the time invalid. */
  readonly min?: number;
  readonly max?: number;
}

/** How counters make a time: their sum, from an epoch. */
export interface TimeCode {
  readonly name: string;
  /** The epoch on the clock's own calendar, in milliseconds from 1970-01-01T00:00:00. */
  readonly epochMs: number;
  readonly scale: TimeScale;
  readonly ticksPerSecond: bigint;
  /** In wire order. */
  readonly parts: readonly TimePart[];
}

/** A UTC second and the fraction `numerator / denominator` after it. */
export interface Instant extends UtcSecond {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

export const TAI_MINUS_GPS = 19;
export const SECONDS_PER_DAY = 86400n;
const DATE_LIMIT_SECONDS = 8.64e12;

/** The part that counts UTC days, whose remainder may run into a leap second, or -1. */
export function dayPart(code: TimeCode): number {
  if (code.scale !== "utc" || code.epochMs % 86_400_000 !== 0 || code.parts.length < 2) return -1;
  const day = SECONDS_PER_DAY * code.ticksPerSecond;
  return code.parts.some((part) => part.ticks > day) ? -1 : code.parts.findIndex((part) => part.ticks === day);
}

/** The sum of the counters, in ticks. */
export function sumTicks(code: TimeCode, counts: readonly number[]): bigint {
  return code.parts.reduce((sum, part, i) => sum + BigInt(counts[i]!) * part.ticks, 0n);
}

/** The instant that the counters give, or undefined when one is out of its range. */
export function toInstant(code: TimeCode, counts: readonly number[]): Instant | undefined {
  const inRange = ({ min = -Infinity, max = Infinity }: TimePart, i: number): boolean =>
    Number.isInteger(counts[i]) && counts[i]! >= min && counts[i]! <= max;
  if (!code.parts.every(inRange)) return undefined;
  const ticks = sumTicks(code, counts);
  const denominator = code.ticksPerSecond * 1000n;
  const total = ticks * 1000n + BigInt(code.epochMs) * code.ticksPerSecond;
  const whole = bigDiv(total, denominator);
  const seconds = Number(whole);
  if (Math.abs(seconds) >= DATE_LIMIT_SECONDS - 100) return undefined;
  const numerator = total - whole * denominator;
  if (code.scale !== "utc") {
    return { ...taiToUtc(code.scale === "gps" ? seconds + TAI_MINUS_GPS : seconds), numerator, denominator };
  }
  const day = dayPart(code);
  const leap = day >= 0 && ticks / code.ticksPerSecond - BigInt(counts[day]!) * SECONDS_PER_DAY === SECONDS_PER_DAY;
  return { unix: leap ? seconds - 1 : seconds, leap, numerator, denominator };
}

function nearest(numerator: bigint, denominator: bigint): bigint {
  return bigDiv(2n * numerator + denominator, 2n * denominator);
}

/** 10 to the 6, 9 or more: enough to tell one tick from the next. */
export function fractionUnit(ticksPerSecond: bigint): bigint {
  let unit = 1_000_000n;
  while (unit % ticksPerSecond !== 0n && unit < 2n * ticksPerSecond) unit *= 1000n;
  return unit;
}

/** The nearest fraction that stays within the instant's second. */
export function fractionOf({ numerator, denominator }: Instant, unit: bigint): bigint {
  const fraction = nearest(numerator * unit, denominator);
  return fraction < unit ? fraction : unit - 1n;
}

let lastMinute = NaN;
let lastMinuteText = "";

/** ISO 8601. `decimals` is the fraction plus its unit, whose leading 1 keeps the zeros. */
export function formatSecond({ unix, leap }: UtcSecond, decimals: number | bigint): string {
  const minute = Math.floor(unix / 60);
  if (minute !== lastMinute)
    [lastMinute, lastMinuteText] = [minute, new Date(minute * 60_000).toISOString().slice(0, -7)];
  const second = leap ? 60 : unix - minute * 60;
  return `${lastMinuteText}${second < 10 ? "0" : ""}${second}.${String(decimals).slice(1)}Z`;
}

/** ISO 8601 with 6, 9 or more decimals. */
export function formatInstant(instant: Instant, ticksPerSecond: bigint): string {
  const unit = fractionUnit(ticksPerSecond);
  return formatSecond(instant, unit + fractionOf(instant, unit));
}

/** Reads ISO 8601 in UTC, with any number of decimals. */
export function parseInstant(text: string): Instant | undefined {
  const match = /^((?:[+-]\d\d)?\d{4}-\d\d-\d\dT\d\d:\d\d):(\d\d)(?:\.(\d{1,30}))?Z$/.exec(text);
  if (match === null) return undefined;
  const [, minute = "", second = "", fraction = "0"] = match;
  const leap = second === "60" && minute.endsWith("23:59");
  const whole = `${minute}:${leap ? "59" : second}.000Z`;
  const date = new Date(whole);
  // Date takes 30 February as a day in March, so compare what it makes of the text.
  if (Number.isNaN(date.getTime()) || date.toISOString() !== whole) return undefined;
  return {
    unix: date.getTime() / 1000,
    leap,
    numerator: BigInt(fraction),
    denominator: 10n ** BigInt(fraction.length),
  };
}
