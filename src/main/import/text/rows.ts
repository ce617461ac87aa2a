import type { Problem } from '@shared/errors';
import { excerpt, unreadable } from '../reader';
import { countFilled } from './dialect';
import type { Dialect } from './dialect';
import { isNumber } from './numbers';
import type { TextRecord } from './records';

const NOTE_START = /^(?:[#*]|(?:sources?|notes?)\b|[^:]+: )/i;

/** The table's rows among a file's records. Whatever else is below the header is skipped with a notice. */
export function* tableRows(
  records: Iterable<TextRecord>,
  dialect: Dialect,
  notices: Problem[],
): Generator<string[]> {
  const { header, firstLine, width } = dialect;
  /** Notes below the table, unless a row follows. */
  let held: TextRecord[] = [];
  let blanks = 0;
  let skipped = 0;
  let last: TextRecord | undefined;
  for (const record of records) {
    const { fields, line } = record;
    if (line < firstLine || (header && line === firstLine)) continue;
    if (!fields[0] && countFilled(fields) === 0) blanks++;
    else if (width > 1 && header?.every((name, i) => name === fields[i])) skipped++;
    else if (line === firstLine + 1 && header && isUnits(fields)) {
      const message = `Line ${line} was skipped as a row of units: ${excerpt(fields.filter(Boolean).join(' '))}.`;
      notices.push({ code: 'skipped-lines', message });
    } else if (width > 1 && isNote(fields, width, blanks > 0 || held.length > 0)) held.push(record);
    else {
      // With one column, a blank line is how a missing value looks.
      for (; width === 1 && blanks > 0; blanks--) yield [''];
      skipped += blanks;
      blanks = 0;
      if (held.length) yield* held.map((row) => checked(row, width));
      if (held.length) held = [];
      yield checked(record, width);
      last = record;
    }
  }
  if (skipped) {
    notices.push({
      code: 'skipped-lines',
      message: `Blank lines or repeated headers were skipped: ${skipped} in all.`,
    });
  }
  if (held.length) {
    const message = `From line ${held[0].line} on, the file was skipped as notes: ${excerpt(held[0].fields[0])}.`;
    notices.push({ code: 'skipped-lines', message });
  }
  if (last && /^(?:grand )?(?:totals?|sum|mean|average):?$/i.test(last.fields.find(Boolean) ?? '')) {
    const message = `Line ${last.line} looks like a total, but was read as a row. If it is one, remove it from the file.`;
    notices.push({ code: 'total-row', message });
  }
}

const isUnits = (fields: string[]): boolean =>
  fields.length > 1 && fields.every((field) => /^(?:\(.*\)|\[.*\]|[-%]|)$/.test(field) && !isNumber(field));

function isNote(fields: string[], width: number, isSetApart: boolean): boolean {
  if (fields.length >= width && (fields[1] !== '' || countFilled(fields) > 1)) return false;
  if (NOTE_START.test(fields[0])) return true;
  return (isSetApart || fields[0].split(' ').length > 3) && !fields.some(isNumber);
}

function checked({ fields, line }: TextRecord, width: number): string[] {
  if (fields.length === width || (fields.length > width && countFilled(fields.slice(width)) === 0))
    return fields;
  const advice =
    fields.length > width
      ? 'A value that contains the separator needs quotes.'
      : 'The file may be cut off; if not, complete or remove that line.';
  const values = fields.length === 1 ? '1 value' : `${fields.length} values`;
  throw unreadable(`line ${line} has ${values}, but the table has ${width} columns. ${advice}`);
}
