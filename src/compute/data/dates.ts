/** Dates are days since 1970-01-01 UTC; the fraction is the time of day. */

export const MS_PER_DAY = 86_400_000;

export const toDate = (days: number): Date => new Date(Math.round(days * MS_PER_DAY));

/** NaN if the calendar has no such day. */
export function daysOf(year: number, month: number, day: number): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / MS_PER_DAY : NaN;
}

/** Goes through whole milliseconds, so that one instant is one double whatever it was read from. */
export const withTime = (days: number, seconds: number): number =>
  (days * MS_PER_DAY + Math.round(seconds * 1000)) / MS_PER_DAY;

const ISO = /^(\d{4})-(\d\d?)-(\d\d?)(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?Z?)?$/;

/** Reads `2020-03-04` or `2020-03-04 12:30:00`; anything else is NaN. */
export function parseIsoDate(text: string): number {
  const match = ISO.exec(text);
  if (!match) return NaN;
  const [year, month, day, hours, minutes, seconds] = match.slice(1).map((part) => Number(part ?? 0));
  return withTime(daysOf(year, month, day), 3600 * hours + 60 * minutes + seconds);
}

/** The time of day is shown only if there is one. */
export function formatIsoDate(days: number): string {
  const date = toDate(days);
  if (Number.isNaN(date.getTime())) return String(days);
  return date.toISOString().replace(/T00:00:00\.000Z$|\.000Z$|Z$/, '');
}
