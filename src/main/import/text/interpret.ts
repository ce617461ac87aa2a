import { codedTextColumn, numberColumn } from '@compute/data/columns';
import { formatIsoDate } from '@compute/data/dates';
import type { Column } from '@shared/data';
import type { Problem } from '@shared/errors';
import { excerpt } from '../reader';
import { hasShortYear, parseDate } from './dates';
import type { Dialect } from './dialect';
import { isDoubtfulMarker, isMissingMarker, parseNumber, provenMarks, unitOf } from './numbers';

/** A column as written: each row is an index into its distinct words. */
export interface WordColumn {
  name: string;
  codes: Float64Array;
  words: string[];
}

/** One way to read a column: a value for each word, and what should be said if it is chosen. */
interface Reading {
  type: 'number' | 'date';
  values: number[];
  notices: Problem[];
}

/** Up to this share of unreadable cells become missing values; with more, the column is text. */
const STRAY_SHARE = 0.01;
const TRUTH = new Map([
  ['true', 1],
  ['false', 0],
]);

/** Decides whether a column holds numbers, dates or text. */
export function interpret(column: WordColumn, dialect: Dialect, notices: Problem[]): Column {
  const { name, codes, words } = column;
  const missing = words.map(isMissingMarker);
  const present = words.filter((_, code) => !missing[code]);
  if (areIds(present)) {
    const message = `"${name}" is kept as text, since its values have leading zeros or too many digits for a number.`;
    notices.push({ code: 'ids-as-text', message });
    return asText(column, isMissingMarker);
  }
  for (const read of [readNumbers, readTruths, readDates]) {
    const reading = read(column, dialect);
    const { good, bad, firstBad } = countCells(codes, reading.values, missing);
    if (bad > good) continue;
    const kind = reading.type === 'date' ? 'dates' : 'numbers';
    const others = bad > 1 ? ` (the first of ${bad} such cells)` : '';
    const fault =
      bad &&
      `"${name}" holds ${kind}, but row ${firstBad + 1} has ${excerpt(words[codes[firstBad]])}${others}.`;
    if (bad > Math.max(good >= 4 ? 1 : 0, STRAY_SHARE * good)) {
      const message = `${fault} The variable was read as text; if that is wrong, correct the file.`;
      notices.push({ code: 'stray-text', message });
      break;
    }
    if (bad)
      notices.push({ code: 'stray-text', message: `${fault} That was read as missing; check the file.` });
    notices.push(...reading.notices, ...markerNotices(name, words.filter(isDoubtfulMarker)));
    const values = codes.map((code) => reading.values[code]);
    return { ...numberColumn(name, values), type: reading.type };
  }
  return readText(column, present, notices);
}

function countCells(codes: Float64Array, values: number[], missing: boolean[]) {
  let [good, bad, firstBad] = [0, 0, -1];
  for (let row = 0; row < codes.length; row++) {
    if (missing[codes[row]]) continue;
    if (!Number.isNaN(values[codes[row]])) good++;
    else if (bad++ === 0) firstBad = row;
  }
  return { good, bad, firstBad };
}

/** Whole numbers that a double would merge or misprint. `01` to `12` may still be months. */
function areIds(words: string[]): boolean {
  if (words.some((word) => /^\d+[.,]\d/.test(word))) return false;
  const whole = words.filter((word) => /^-?\d+$/.test(word));
  if (whole.length <= words.length / 2) return false;
  const isBlurred = (word: string) => /^0\d\d/.test(word) || !Number.isSafeInteger(Number(word));
  const unsigned = whole.filter((word) => word !== '-0');
  return whole.some(isBlurred) || new Set(unsigned.map(Number)).size < unsigned.length;
}

/** The decimal mark is the one that the column proves, else the one that the file proves, else a stated guess. */
function readNumbers({ name, words }: WordColumn, { marks, separator }: Dialect): Reading {
  const notices: Problem[] = [];
  const [own] = provenMarks(words);
  const usual = separator === ';' && words.some((word) => word.includes(',')) ? ',' : '.';
  const mark = own ?? (marks.length === 1 ? marks[0] : usual);
  const values = words.map((word) => parseNumber(word, mark));
  const doubtful = own
    ? -1
    : words.findIndex((word, code) => /[.,]/.test(word) && !Number.isNaN(values[code]));
  if (doubtful >= 0 && (marks.length !== 1 || !words[doubtful].includes(mark))) {
    const assumed = `In "${name}", ${excerpt(words[doubtful])} was read as ${values[doubtful]}.`;
    const advice = 'If that is wrong, save the file with decimal points and no thousands separators.';
    notices.push({ code: 'assumed-decimal-mark', message: `${assumed} ${advice}` });
  }
  const units = new Set(
    words.flatMap((word, code) => (Number.isNaN(values[code]) ? [] : (unitOf(word) ?? []))),
  );
  if (units.size) {
    const message = `In "${name}", the sign ${[...units].join(' and ')} was dropped, and the figures were not rescaled.`;
    notices.push({ code: 'dropped-unit', message });
  }
  return { type: 'number', values, notices };
}

const readTruths = ({ words }: WordColumn): Reading => ({
  type: 'number',
  values: words.map((word) => TRUTH.get(word.toLowerCase()) ?? NaN),
  notices: [],
});

function readDates({ name, words }: WordColumn, { separator }: Dialect): Reading {
  const dayFirst = words.map((word) => parseDate(word, 'day'));
  const monthFirst = words.map((word) => parseDate(word, 'month'));
  const proves = (one: number[], other: number[]) =>
    one.some((days, code) => !Number.isNaN(days) && Number.isNaN(other[code]));
  const [provesDay, provesMonth] = [proves(dayFirst, monthFirst), proves(monthFirst, dayFirst)];
  const looksAmerican = separator !== ';' && words.some((word) => word.includes('/'));
  const values = (provesDay === provesMonth ? looksAmerican : provesMonth) ? monthFirst : dayFirst;
  const doubtful = dayFirst.findIndex((days, code) => Math.abs(days - monthFirst[code]) > 0);
  if (provesDay !== provesMonth || doubtful < 0) return { type: 'date', values, notices: [] };
  const assumed = `In "${name}", ${excerpt(words[doubtful])} was read as ${formatIsoDate(values[doubtful])}.`;
  const message = `${assumed} If day and month are the other way round, save the dates as year-month-day.`;
  return { type: 'date', values, notices: [{ code: 'assumed-date-order', message }] };
}

/** `NA` is Namibia among other codes, and a missing value among other words. */
function readText(column: WordColumn, present: string[], notices: Problem[]): Column {
  const { name, words } = column;
  const areCodes = present.filter((word) => /^[A-Z]{2,4}$/.test(word)).length >= present.length / 2;
  const isMarker = (word: string) => /^(?:#?N\/A|NULL|<NA>)$/.test(word) || (word === 'NA' && !areCodes);
  notices.push(...markerNotices(name, words.filter(isMarker)));
  if (areCodes && words.includes('NA')) {
    const message = `In "${name}", NA was kept as a code like the others. If it means missing, leave those cells empty.`;
    notices.push({ code: 'missing-marker', message });
  }
  if (present.every(hasShortYear)) {
    const message = `"${name}" was read as text. If it holds dates, save them with four-digit years.`;
    notices.push({ code: 'short-years', message });
  }
  return asText(column, (word) => word === '.' || isMarker(word));
}

function markerNotices(name: string, markers: string[]): Problem[] {
  const message = `In "${name}", ${markers.map(excerpt).join(' and ')} was read as missing.`;
  return markers.length ? [{ code: 'missing-marker', message }] : [];
}

const asText = ({ name, codes, words }: WordColumn, isMissing: (word: string) => boolean): Column =>
  codedTextColumn(
    name,
    codes,
    words.map((word) => (isMissing(word) ? '' : word.normalize())),
  );
