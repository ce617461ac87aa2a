import { periodNamed } from '@compute/data/period-names';
import { UserError } from '@shared/errors';
import type { ImportChoices } from '@shared/import';
import { excerpt, unreadable } from '../reader';
import { countLabelRows, valueColumns } from './label-rows';
import { isMissingMarker, isNumber, provenMarks, type DecimalMark } from './numbers';
import { readRecords, type TextRecord } from './records';

/** How a file is laid out, as judged from its first lines. */
export interface Dialect {
  separator: string;
  /** Lines above the table. */
  preamble: TextRecord[];
  /** Null if the first row is already data. */
  header: string[] | null;
  /** The line of the header, or else of the first row. */
  firstLine: number;
  /** The rows of labels under the header. */
  labels: TextRecord[];
  /** The first line below the header and its labels. */
  dataLine: number;
  width: number;
  /** The positions of the columns whose first rows hold numbers or dates. */
  valueColumns: () => number[];
  /** Whether the first row of data has a run of years, which then marks no header. */
  hasPeriodRows: boolean;
  /** The decimal marks that the first lines prove, or the user's. */
  marks: DecimalMark[];
}

const SAMPLE_RECORDS = 500;
/** In order of preference: a comma in a file of semicolons is a decimal mark. */
const SEPARATORS = ['\t', ';', '|', ','];
/** A separator that no text file has. */
const NONE = '\0';

export const countFilled = (fields: string[]): number =>
  fields.reduce((count, field) => count + +(field !== ''), 0);
const usedWidth = ({ fields }: TextRecord): number => fields.findLastIndex((field) => field !== '') + 1;

export function detectDialect(head: string, extension: string, choices: ImportChoices): Dialect {
  if (/^\s*(?:<!doctype|<html|<\?xml|[[{]\s*["{[])/i.test(head)) {
    throw unreadable('it is a web page, XML or JSON, not a table. Save or download the data as CSV.');
  }
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(head)?.[1];
  const { headerRow, lastRow = Infinity, decimal } = choices;
  if (headerRow && lastRow <= headerRow)
    throw unreadable(
      `the last row, ${lastRow}, is not below the header row, ${headerRow}. Change one of them.`,
    );
  const table = headerRow
    ? head
        .split(/\r\n?|\n/)
        .slice(headerRow - 1)
        .join('\n')
    : head;
  const separator = chosenSeparator(choices) ?? declared ?? chooseSeparator(table, extension);
  const above = headerRow ? headerRow - 1 : 0;
  const records = sample(table, separator)
    .map(({ fields, line, lastLine }) => ({ fields, line: line + above, lastLine: lastLine + above }))
    .filter(({ line }) => (!declared || line > 1) && line <= lastRow);
  if (headerRow && records[0]?.line !== headerRow)
    throw unreadable(`line ${headerRow} has no column names. Choose another header row.`);
  const start = headerRow ? 0 : findHeader(records, separator);
  const fields = records[start]?.fields ?? [];
  const below = records.slice(start + 1);
  const isData =
    headerRow === undefined ? areNumbers(fields) && !namesPeriods(records, start) : headerRow === 0;
  const header = !isData && hasRowNames(fields, below, separator) ? ['', ...fields] : fields;
  const labels = isData ? [] : below.slice(0, choices.labelRows ?? countLabelRows(below, header.length));
  const rows = below.slice(labels.length);
  const firstLine = records[start]?.line ?? 1;
  const gap = rows.findIndex(({ line }, i) => i > 0 && line > rows[i - 1].lastLine + 1);
  const first = rows.slice(0, gap > 0 ? Math.min(gap, 10) : 10);
  let numeric: number[] | undefined;
  const last = labels.at(-1) ?? records.at(start);
  return {
    separator,
    preamble: records.slice(0, start),
    header: isData ? null : header,
    firstLine,
    labels,
    dataLine: isData || !last ? firstLine : last.lastLine + 1,
    width: header.length,
    valueColumns: () => (numeric ??= valueColumns(first, header.length)),
    hasPeriodRows: first.some((row) => isPeriods(row.fields)),
    marks: decimal ? [decimal] : provenMarks(rows.flatMap((row) => row.fields).slice(0, 20_000)),
  };
}

/** Whether a line's only numbers are `least` or more years or other periods, in order. */
export function isPeriods(fields: string[], least = 3): boolean {
  const periods = fields.flatMap((field) => periodNamed(field)?.value ?? []);
  const rising = periods.slice(1).map((period, i) => Math.sign(period - periods[i]));
  const isOrdered = periods.length >= least && rising.every((sign) => sign !== 0 && sign === rising[0]);
  return isOrdered && fields.every((field) => !isNumber(field) || periodNamed(field));
}

/** A row of data may hold years too, but then so does the next. */
function namesPeriods(records: TextRecord[], index: number): boolean {
  const next = records.at(index + 1)?.fields.filter(isNumber) ?? [];
  return isPeriods(records.at(index)?.fields ?? []) && (next.length === 0 || !next.every(periodNamed));
}

const areNumbers = (fields: string[]): boolean =>
  fields.some(isNumber) && fields.every((field) => isNumber(field) || isMissingMarker(field));

/** The separator as the choices spell it. A file of one column has the empty string. */
export const separatorName = (separator: string): string =>
  separator === ' ' ? 'whitespace' : separator === NONE ? '' : separator;

function chosenSeparator({ separator }: ImportChoices): string | undefined {
  if (separator === 'whitespace') return ' ';
  if (separator === '') return NONE;
  if (separator === undefined || /^[^"\r\n]$/.test(separator)) return separator;
  throw unreadable(`${excerpt(separator)} cannot be a separator. Choose one character, or "whitespace".`);
}

/** The first records that are not blank, as far as they can be read. */
function sample(head: string, separator: string): TextRecord[] {
  const records: TextRecord[] = [];
  try {
    for (const record of readRecords([head], separator)) {
      if (countFilled(record.fields) > 0 && records.push(record) === SAMPLE_RECORDS) break;
    }
  } catch (error) {
    // Quotes break under a wrong separator. Under the right one, the full reading reports them.
    if (!(error instanceof UserError)) throw error;
  }
  return records;
}

/** The commonest value; the largest of several. */
function mode(values: number[]): number {
  const groups = [...Map.groupBy(values, (value) => value)];
  return groups.sort(([a, as], [b, bs]) => bs.length - as.length || b - a)[0]?.[0] ?? 0;
}

/** The separator that gives the most lines one number of fields. */
function chooseSeparator(head: string, extension: string): string {
  const lines = sample(head, NONE).map(({ fields }) => fields[0]);
  const isOneColumn = lines.length > 1 && !/[,;\t| ]/.test(lines[0]) && lines.slice(1).every(isNumber);
  if (isOneColumn) return NONE;
  const agreement = (separator: string) => {
    if (separator !== ' ' && !head.includes(separator)) return 0;
    const widths = sample(head, separator).map(({ fields }) => fields.length);
    const usual = mode(widths.filter((width) => width > 1));
    const count = widths.filter((width) => width === usual).length;
    const isRare = widths[0] === 1 && count < widths.length / 3;
    return isRare ? 0 : count;
  };
  const scores = SEPARATORS.map(agreement);
  const best = Math.max(...scores);
  if (best > 0) return SEPARATORS[scores.indexOf(best)];
  const hasNumbers = sample(head, ' ').some(({ fields }) => fields.length > 1 && fields.some(isNumber));
  const isSpaced =
    agreement(' ') > 0 && (extension !== 'csv' || (hasNumbers && lines[0]?.split(/ +/).length > 2));
  return isSpaced ? ' ' : NONE;
}

/** R's write.table leaves the column of row names without a heading. */
const hasRowNames = (header: string[], rows: TextRecord[], separator: string): boolean =>
  /\s/.test(separator) &&
  rows.length > 0 &&
  rows.every(({ fields }) => fields.length === header.length + 1) &&
  rows.some(({ fields }) => fields.at(-1) !== '');

/** Passes over titles and comments: lines of words that are narrower or much emptier than the rows. */
function findHeader(records: TextRecord[], separator: string): number {
  const widths = records.slice(0, 30).map(usedWidth);
  // A row may end in a flag whose column has no name.
  const widest = widths.findIndex((width) => width >= Math.max(...widths) - 1);
  if (widest >= 0 && namesPeriods(records, widest)) return widest;
  const width = mode(records.map(usedWidth));
  const filled = mode(records.map(({ fields }) => countFilled(fields)));
  const index = records.findIndex(({ fields }, i) => {
    if (hasRowNames(fields, records.slice(i + 1), separator)) return true;
    if (/^#(?: |$)/.test(fields[0]) && !records[i + 1]?.fields.some(isNumber)) return false;
    return fields.length >= width && countFilled(fields) + +(fields[0] === '') > filled / 2;
  });
  // Data right below a narrow line makes that line a faulty header, which the reading then reports.
  const found = records[index];
  const above = records[index - 1];
  const isBelowHeader =
    above && countFilled(above.fields) > 1 && above.line === found.line - 1 && found.fields.some(isNumber);
  return Math.max(0, isBelowHeader && !namesPeriods(records, index) ? index - 1 : index);
}
