import { daysOf, withTime } from '@compute/data/dates';

export type DateOrder = 'day' | 'month';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);
const TIME =
  /[T ]\s*(\d\d?):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*([AP]M)?\s*(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)$/;
const YEAR_LAST = /^(\d\d?)([-/.])(\d\d?)\2(\d{4})$/;
const DAY_THEN_NAME = /^(?<day>\d\d?)[-. ]*(?<name>[a-z]{3,9})[-., ]*(?<year>\d{4})$/i;
const NAME_THEN_DAY = /^(?<name>[a-z]{3,9})[. ]+(?<day>\d\d?)[, ]+(?<year>\d{4})$/i;

/** Days since 1970, or NaN. `order` says what comes first in `03/04/2020`. A time with an offset becomes UTC. */
export function parseDate(word: string, order: DateOrder): number {
  const time = TIME.exec(word);
  if (!time) return parseDay(word, order);
  const [, hour, minute, second = 0, half, sign, zoneHours = 0, zoneMinutes = 0] = time;
  if (+hour > (half ? 12 : 23)) return NaN;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const zone = (sign === '-' ? -1 : 1) * (60 * +zoneHours + +zoneMinutes);
  return withTime(parseDay(word.slice(0, time.index), order), 60 * (60 * hours + +minute - zone) + +second);
}

function parseDay(text: string, order: DateOrder): number {
  let match = YEAR_FIRST.exec(text);
  if (match) return daysOf(+match[1], +match[3], +match[4]);
  match = YEAR_LAST.exec(text);
  if (match)
    return order === 'day'
      ? daysOf(+match[4], +match[3], +match[1])
      : daysOf(+match[4], +match[1], +match[3]);
  const parts = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups;
  if (!parts) return NaN;
  return daysOf(
    +parts.year,
    MONTHS.findIndex((name) => name.startsWith(parts.name.toLowerCase())) + 1,
    +parts.day,
  );
}

export const hasShortYear = (word: string): boolean => /^\d\d?([-/.])(?:\d\d?|[a-z]{3})\1\d\d$/i.test(word);
