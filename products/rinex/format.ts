// The Fortran formats of RINEX 2.11.

export const WEEK_SECONDS = 604800;
const GPS_EPOCH_MS = Date.UTC(1980, 0, 6);

export function headerLine(content: string, label: string): string {
  return `${content.padEnd(60)}${label.padEnd(20)}\n`;
}

export function openingLines(type: string): string {
  const now = new Date().toISOString().replace(/[-:]/g, "").replace("T", " ").slice(0, 15);
  return (
    headerLine(`${"2.11".padStart(9).padEnd(20)}${type}`, "RINEX VERSION / TYPE") +
    headerLine(`${"decom".padEnd(40)}${now} UTC`, "PGM / RUN BY / DATE")
  );
}

/** F14.3, or blanks for what it cannot hold. A tie goes to the even digit, as in C; `toFixed` would round it up. */
export function observable(value: number): string {
  const isTie = Math.abs(value * 16) % 2 === 1;
  const text = (isTie ? Math.round(value * 500) / 500 : value).toFixed(3);
  return (Math.abs(value) < 1e10 && text.length <= 14 ? text : "").padStart(14);
}

/** Dw.d, or blanks for a value that is not known. */
export function scientific(value: number | undefined, width: number = 19, digits: number = 12): string {
  if (value === undefined) return "".padStart(width);
  const [mantissa = "", power = ""] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e");
  const exponent = value === 0 ? 0 : Number(power) + 1;
  const tail = `D${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  return `${value < 0 ? "-" : ""}.${mantissa.replace(".", "")}${tail}`.padStart(width);
}

/** Whether {@link scientific} can hold a value. */
export function fitsScientific(value: number | undefined): boolean {
  return !value ? !Number.isNaN(value) : Math.abs(value) > 1e-99 && Math.abs(value) < 1e98;
}

/** Year, month, day, hour and minute, then the seconds, on the GPS calendar, which has no leap seconds. */
export function calendar(gpsMilliseconds: number): { parts: number[]; seconds: number } {
  const date = new Date(GPS_EPOCH_MS + gpsMilliseconds);
  return {
    parts: [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate(), date.getUTCHours(), date.getUTCMinutes()],
    seconds: date.getUTCSeconds() + date.getUTCMilliseconds() / 1000,
  };
}

export function twoDigits(value: number): string {
  return String(value % 100).padStart(2, "0");
}

/** The time that starts a record. */
export function recordTime(gpsMilliseconds: number, decimals: number): string {
  const { parts, seconds } = calendar(gpsMilliseconds);
  return ` ${parts.map(twoDigits).join(" ")}${seconds.toFixed(decimals).padStart(decimals + 4)}`;
}

export function inRows<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}
