import { numberColumn } from '@compute/data/columns';
import type { Column } from '@shared/data';
import type { Problem } from '@shared/errors';
import { uniqueNames } from '../names';
import { excerpt, unreadable } from '../reader';
import type { Reader } from '../reader';
import { Collector } from './collector';
import { detectDialect } from './dialect';
import type { Dialect } from './dialect';
import { decodePieces, detectEncoding } from './encoding';
import { interpret } from './interpret';
import { isNumber } from './numbers';
import { readRecords } from './records';
import { tableRows } from './rows';

export const textReader: Reader = {
  extensions: ['csv', 'tsv', 'txt', 'tab'],
  read(bytes, extension, { onProgress }) {
    const notices: Problem[] = [];
    const encoding = detectEncoding(bytes, notices);
    const [head] = decodePieces(bytes, encoding);
    const dialect = detectDialect(head, extension);
    notices.push(...layoutNotices(dialect));
    const records = (report?: typeof onProgress) =>
      readRecords(decodePieces(bytes, encoding, report), dialect.separator);

    const collectors = collect(tableRows(records(onProgress), dialect, notices), dialect);
    const rows = collectors[0]?.values.length ?? 0;
    if (rows === 0)
      throw unreadable('it has no rows of data. It needs a line of names, then a line for each row.');
    revisit(tableRows(records(), dialect, []), collectors);
    return { dataset: { rows, columns: buildColumns(collectors, dialect, notices) }, notices };
  },
};

function layoutNotices({ preamble, header, firstLine }: Dialect): Problem[] {
  const notices: Problem[] = [];
  if (preamble.length) {
    const title = excerpt(preamble[0].fields.filter(Boolean).join(' '));
    const message = `The table starts on line ${firstLine}. What is above it was skipped: ${title}.`;
    notices.push({ code: 'skipped-lines', message });
  }
  if (!header) {
    const message = `Line ${firstLine} holds only numbers, so it was read as a row, and the columns are named by position.`;
    notices.push({ code: 'no-header', message });
  } else if (header.some(isNumber)) {
    const message = `Line ${firstLine} was read as the column names, though it has numbers. If it is a row, add names above it.`;
    notices.push({ code: 'doubtful-header', message });
  }
  return notices;
}

function collect(rows: Iterable<string[]>, { marks, separator, width }: Dialect): Collector[] {
  const mark = marks.length === 1 ? marks[0] : marks.length === 0 && separator === ',' ? '.' : undefined;
  const collectors = Array.from({ length: width }, () => new Collector(mark));
  for (const fields of rows) for (let i = 0; i < width; i++) collectors[i].add(fields[i]);
  return collectors;
}

/** Reads the first rows again for the columns that began as plain numbers and turned out not to be. */
function revisit(rows: Iterable<string[]>, collectors: Collector[]): void {
  const end = collectors.reduce((most, { stale }) => Math.max(most, stale), 0);
  let row = 0;
  for (const fields of rows) {
    if (row === end) return;
    collectors.forEach((collector, i) => collector.giveAgain(row, fields[i]));
    row++;
  }
}

function buildColumns(collectors: Collector[], dialect: Dialect, notices: Problem[]): Column[] {
  const header = dialect.header ?? collectors.map((_, i) => `column${i + 1}`);
  // Spreadsheets pad a table with columns that have neither a name nor a value.
  const kept = collectors
    .map((collector, i) => ({ collector, heading: header[i] }))
    .filter(
      ({ collector, heading }) => heading || collector.dictionary || !collector.values.every(Number.isNaN),
    );
  const names = uniqueNames(
    kept.map(({ heading }) => heading),
    notices,
  );
  return kept.map(({ collector: { dictionary, values } }, i) =>
    dictionary
      ? interpret({ name: names[i], codes: values, words: dictionary.words }, dialect, notices)
      : numberColumn(names[i], values),
  );
}
