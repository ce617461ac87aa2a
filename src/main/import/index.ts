import { readFile } from 'node:fs/promises';
import { basename, extname } from 'node:path';
import { UserError } from '@shared/errors';
import { unreadable } from './reader';
import type { ImportOptions, Imported, Reader } from './reader';
import { parquetReader } from './parquet';
import { spssReader } from './spss/read';
import { stataReader } from './stata/read';
import { textReader } from './text/read';

const READERS: Reader[] = [textReader, stataReader, spssReader, parquetReader];

/** Lower case, without the dot. */
export const DATA_EXTENSIONS: string[] = READERS.flatMap((reader) => reader.extensions);

/** Formats known by their first bytes, so that a file with the wrong extension is named for what it is. */
const SIGNATURES = [
  { start: '<stata_dta>', kind: 'a Stata file', extension: 'dta' },
  { start: 'PK\x03\x04', kind: 'an Excel workbook or a zip archive', extension: 'xlsx' },
  { start: '\xd0\xcf\x11\xe0', kind: 'an old Excel workbook', extension: 'xls' },
  { start: '$FL2', kind: 'an SPSS file', extension: 'sav' },
  { start: '$FL3', kind: 'an SPSS file', extension: 'zsav' },
  { start: 'PAR1\x15', kind: 'a Parquet file', extension: 'parquet' },
  { start: '\x1f\x8b', kind: 'a compressed archive', extension: 'gz' },
  { start: '%PDF-', kind: 'a PDF document', extension: 'pdf' },
];
const CONVERT = 'Save the data as CSV or as a Stata .dta file.';
const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file. Check its name and folder.',
  EISDIR: 'it is a folder. Choose a file in it.',
  EACCES: 'you have no permission to read it. Copy it to a folder of your own.',
  EBUSY: 'another program holds it. Close it there first.',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GB. Save a copy with only the variables that you need.',
};

export async function readDataFile(path: string, options: ImportOptions = {}): Promise<Imported> {
  try {
    const bytes = await load(path);
    const extension = extname(path).slice(1).toLowerCase();
    const imported = await chooseReader(bytes, extension).read(bytes, extension, options);
    if (options.sheet !== undefined) {
      imported.notices.push({
        code: 'no-sheets',
        message: 'This file has no sheets, so the sheet name is ignored.',
      });
    }
    options.onProgress?.(1);
    return imported;
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(error.code, `Cannot read ${basename(path)}: ${error.message}`);
  }
}

async function load(path: string): Promise<Buffer> {
  const bytes = await readFile(path).catch(({ code = '', message }: NodeJS.ErrnoException) => {
    throw unreadable(SYSTEM_CAUSES[code] ?? `${message}.`);
  });
  if (bytes.length === 0) throw unreadable('it is empty. Save or download it again.');
  return bytes;
}

function chooseReader(bytes: Buffer, extension: string): Reader {
  const reader = READERS.find(({ extensions }) => extensions.includes(extension));
  const actual = SIGNATURES.find(({ start }) => bytes.toString('latin1', 0, start.length) === start);
  if (actual && !reader?.extensions.includes(actual.extension)) {
    throw DATA_EXTENSIONS.includes(actual.extension)
      ? unreadable(`it is ${actual.kind}. Rename it to end in .${actual.extension}.`)
      : unreadable(`it is ${actual.kind}, which Clusterwise does not read. ${CONVERT}`);
  }
  if (reader) return reader;
  const known = DATA_EXTENSIONS.map((one) => `.${one}`).join(', ');
  throw unreadable(`Clusterwise reads files that end in ${known}. ${CONVERT}`);
}
