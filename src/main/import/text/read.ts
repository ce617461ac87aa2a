import { numberColumn } from '@compute/data/columns';
import { serialRuntime } from '@compute/numerics/runtime';
import type { Column } from '@shared/data';
import type { ImportChoices, ImportNotice, ImportSettings } from '@shared/import';
import { MAX_RECORD_LENGTH } from '@shared/limits';
import { requireShape } from '../limits';
import { uniqueNames } from '../names';
import { excerpt, unreadable, type Imported, type ImportOptions, type Reader } from '../reader';
import { inMemory, type Source } from '../source';
import { gatherCarefully, type Table } from './careful';
import { countFilled, detectDialect, isPeriods, separatorName, type Dialect } from './dialect';
import { checkEncoding, decodePieces, detectEncoding } from './encoding';
import { gatherFast, SHARED_BYTES, type Plan } from './fast';
import { withKeysApart } from './keys';
import { labelsOf } from './label-rows';
import { interpret } from './interpret';
import { USUAL_MARKERS, isNumber, parseNumber } from './numbers';
import { readRecords } from './records';
import { tableRows } from './rows';

export const textReader: Reader = {
  extensions: ['csv', 'tsv', 'txt', 'tab'],
  read: (bytes, extension, options) => readText(inMemory(bytes), extension, options),
  stream: readText,
};

/** `fast` is a parameter so that the two paths can be compared. */
export async function readText(
  source: Source,
  extension: string,
  options: ImportOptions,
  fast = gatherFast,
): Promise<Imported> {
  if (source.size >= SHARED_BYTES) options.onLargeFile?.();
  const notices: ImportNotice[] = [];
  const encoding =
    options.encoding === undefined
      ? detectEncoding(source, notices)
      : checkEncoding(source, options.encoding, notices);
  const dialect = detectDialect(headOf(source, encoding), extension, options);
  requireShape(0, dialect.width);
  if (options.headerRow === undefined) notices.push(...layoutNotices(dialect));

  if (options.labelRows === undefined) notices.push(...labelNotices(dialect));
  const { marks, separator } = dialect;
  const mark = marks.length === 1 ? marks[0] : marks.length === 0 && separator === ',' ? '.' : undefined;
  const rules = { mark, missing: options.missing };
  const names = uniqueNames(headingsOf(dialect), []);
  const asWords = names.map((name) => (typeOf(name, options) ?? 'number') !== 'number');
  const table = await gather({ source, encoding, dialect, rules, asWords }, options, notices, fast);
  if (table.rows === 0)
    throw unreadable('it has no rows of data. It needs a line of names, then a line for each row.');

  const { columns, used } = buildColumns(table, names, dialect, options, notices);
  const settings: ImportSettings = {
    encoding,
    separator: separatorName(separator),
    decimal: options.decimal ?? mark ?? used.decimal ?? '.',
    headerRow: dialect.header ? dialect.firstLine : 0,
    labelRows: dialect.labels.length,
    flags: options.flags ?? used.flags,
    timeZone: options.timeZone ?? used.timeZone,
    lastRow: table.lineOf(table.rows - 1),
    missing: options.missing ?? USUAL_MARKERS,
    dateOrder: options.dateOrder ?? used.dateOrder ?? 'ymd',
    types: Object.fromEntries(columns.map(({ name, type }) => [name, type])),
  };
  notices.push(...innerHeaderNotices(notices));
  return { dataset: { rows: table.rows, columns }, notices, settings };
}

/** The first piece, or more where lines are so long that it lacks a header and a row. */
function headOf(source: Source, encoding: string): string {
  let head = '';
  for (const piece of decodePieces(source, encoding)) {
    head += piece;
    if (head.length > MAX_RECORD_LENGTH || head.split(/\r\n?|\n/, 3).length === 3) break;
  }
  return head;
}

async function gather(
  plan: Plan,
  options: ImportOptions,
  notices: ImportNotice[],
  fast: typeof gatherFast,
): Promise<Table> {
  const { source, encoding, dialect, rules, asWords } = plan;
  const { lastRow, runtime = serialRuntime } = options;
  const rows = (heard: ImportNotice[], onProgress?: ImportOptions['onProgress']) =>
    tableRows(
      readRecords(decodePieces(source, encoding, onProgress), dialect.separator, dialect.firstLine),
      dialect,
      lastRow,
      heard,
    );
  const [first]: Iterable<{ line: number } | undefined> = rows([]);
  const startsPlainly = first?.line === dialect.dataLine;
  const table = startsPlainly ? await fast(plan, runtime) : undefined;
  if (table && table.lineOf(table.rows - 1) <= (lastRow ?? Infinity)) return table;
  return gatherCarefully(rows(notices, options.onProgress), rows([]), rules, asWords, runtime);
}

const headingsOf = ({ header, width }: Dialect): string[] =>
  header ?? Array.from({ length: width }, (_, i) => `column${i + 1}`);

const typeOf = (name: string, { types = {} }: ImportChoices) =>
  Object.hasOwn(types, name) ? types[name] : undefined;

function layoutNotices({ preamble, header, firstLine: row }: Dialect): ImportNotice[] {
  const notices: ImportNotice[] = [];
  if (preamble.length) {
    const title = excerpt(preamble[0].fields.filter(Boolean).join(' '));
    const rows = preamble.filter(({ fields }) => countFilled(fields) > 1 && fields.some(isNumber));
    const advice =
      rows.length > 2 ? ` If that is another table, choose its last row (lastRow) to read it.` : '';
    const message = `The table starts on line ${row}. What is above it was skipped: ${title}.${advice}`;
    notices.push({ code: 'skipped-lines', message, row: preamble[0].line });
  }
  if (!header) {
    const message = `Line ${row} holds only numbers, so it was read as a row, and the columns are named by position.`;
    notices.push({ code: 'no-header', message, row, ask: 'headerRow' });
  } else if (header.some(isNumber) && !isPeriods(header, 2)) {
    const message = `Line ${row} was read as the column names, though it has numbers. If it is a row, choose 0 as the header row.`;
    notices.push({ code: 'doubtful-header', message, row, ask: 'headerRow' });
  }
  return notices;
}

function labelNotices({ labels }: Dialect): ImportNotice[] {
  if (labels.length === 0) return [];
  const [{ line: row, fields }] = labels;
  const lines = labels.length > 1 ? `Lines ${row} to ${labels.at(-1)?.lastLine} were` : `Line ${row} was`;
  const message = `${lines} read as labels, such as ${excerpt(fields.findLast(Boolean) ?? '')}. If that is data, choose 0 rows of labels.`;
  return [{ code: 'label-rows', message, row, ask: 'labelRows' }];
}

/** Words in several numeric columns of one line may be the header of a second table, with no blank line above it. */
function innerHeaderNotices(notices: ImportNotice[]): ImportNotice[] {
  const lines = notices.flatMap(({ code, row }) => (code === 'stray-text' && row ? row : []));
  const row = lines.find((line, index) => lines.indexOf(line) < index);
  const message = `Line ${row} has words in several columns of numbers. If another table starts there, choose the line above as the last row (lastRow).`;
  return row ? [{ code: 'second-table', message, row, ask: 'lastRow' }] : [];
}

function buildColumns(
  table: Table,
  names: string[],
  dialect: Dialect,
  choices: ImportChoices,
  notices: ImportNotice[],
) {
  const headings = headingsOf(dialect);
  // Spreadsheets pad a table with columns that have neither a name nor a value.
  const isPadding = table.columns.map(
    ({ values, words }, i) => !headings[i] && !words && values.every(Number.isNaN),
  );
  // Only the columns that are kept are reported as renamed.
  uniqueNames(
    headings.map((heading, i) => (isPadding[i] ? names[i] : heading)),
    notices,
  );
  const context = { ...dialect, choices, lineOf: table.lineOf };
  const codes = (choices.missing ?? []).map((word) => parseNumber(word, dialect.marks[0] ?? '.'));
  let used: ImportChoices = {};
  const columns = table.columns.flatMap(({ values, words }, i) => {
    const name = names[i];
    if (isPadding[i]) return [];
    const label = labelsOf(dialect.labels, i);
    const finish = (column: Column) => ({
      ...withoutCodes(column, codes),
      ...(label && label !== name && { label }),
    });
    if (!words) return finish(plainColumn(name, values));
    const read = interpret({ name, codes: values, words, type: typeOf(name, choices) }, context, notices);
    used = { ...read.used, ...used };
    return finish(read.column);
  });
  return { columns: withKeysApart(columns, notices), used };
}

/** The fast path's numbers are already shared, and need no copy. */
const plainColumn = (name: string, values: Float64Array): Column =>
  values.buffer instanceof SharedArrayBuffer ? { name, type: 'number', values } : numberColumn(name, values);

/** A marker such as -999 is missing however it is spelled. The column is new, so it may still be written to. */
function withoutCodes(column: Column, codes: number[]): Column {
  const { type, values } = column;
  for (const code of type === 'number' ? codes.filter(Number.isFinite) : [])
    for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
  return column;
}
