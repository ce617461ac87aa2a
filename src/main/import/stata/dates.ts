import { MS_PER_DAY, daysOf } from '@compute/data/dates';

const EPOCH = daysOf(1960, 1, 1);

/** Years at the end of whose June or December a leap second was inserted. */
const LEAP_JUNES = [1972, 1981, 1982, 1983, 1985, 1992, 1993, 1994, 1997, 2012, 2015];
const LEAP_DECEMBERS = [
  1972, 1973, 1974, 1975, 1976, 1977, 1978, 1979, 1987, 1989, 1990, 1995, 1998, 2005, 2008, 2016,
];

/** The `%tC` reading at which each leap second starts. */
const LEAP_STARTS = [
  ...LEAP_JUNES.map((y) => daysOf(y, 7, 1)),
  ...LEAP_DECEMBERS.map((y) => daysOf(y + 1, 1, 1)),
]
  .sort((a, b) => a - b)
  .map((days, earlier) => (days - EPOCH) * MS_PER_DAY + 1000 * earlier);

const fromClock = (ms: number): number => (Math.round(ms) + EPOCH * MS_PER_DAY) / MS_PER_DAY;

/**
 * How to turn a variable's values into dates, if its display format is a day or a clock time.
 * Weeks, months, quarters and half-years stay counts of periods, which is what a panel's time needs.
 */
export function dateConverter(format: string): ((value: number) => number) | undefined {
  if (/^%-?t?d/.test(format)) return (days) => days + EPOCH;
  if (/^%-?tc/.test(format)) return fromClock;
  if (!/^%-?tC/.test(format)) return undefined;
  return (ms) => fromClock(ms - 1000 * (LEAP_STARTS.findLastIndex((start) => start <= ms) + 1));
}

const PERIODS: Record<string, string> = { w: 'weeks', m: 'months', q: 'quarters', h: 'half-years' };

export const periodOf = (format: string): string | undefined =>
  PERIODS[/^%-?t([wmqh])/.exec(format)?.[1] ?? ''];
