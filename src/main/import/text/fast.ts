import { sharedDoubles } from '@compute/numerics/buffers';
import type { Dictionary } from '@compute/data/dictionary';
import { NO_TEXTS, readTexts } from '@compute/data/texts';
import type { Runtime } from '@compute/numerics/runtime';
import type { Texts } from '@shared/data';
import { boundedDictionaries, requireBytesWithTexts, requireShape } from '../limits';
import { readRange, type Source } from '../source';
import type { Table } from './careful';
import { countLines, readChunk, type Chunk, type ChunkOutcome, type ChunkWork } from './chunk';
import { plainValue, type Gathered, type PlainRules } from './collector';
import type { Dialect } from './dialect';
import { isTotalLabel } from './rows';

export interface Plan {
  source: Source;
  encoding: string;
  dialect: Dialect;
  rules: PlainRules;
  asWords: boolean[];
}

const STAGE = 'Reading the rows';
/** In these, a byte below 128 is always that ASCII character. */
const BYTE_ENCODINGS = /^(?:utf-8|windows-125\d|iso-8859-\d+)$/i;
const HEAD_BYTES = 1 << 20;
/** One thread reads fewer bytes than this sooner than another thread starts. */
export const SHARED_BYTES = 4e6;

const workOf = (bytes: number): number => (bytes < SHARED_BYTES ? 0 : 10 * bytes);

/**
 * Goes from bytes to columns, in chunks on all threads, if each line below the header is an ordinary row. The table
 * is then the one that `gatherCarefully` gives. For any other file it gives nothing.
 */
export async function gatherFast(
  plan: Plan,
  runtime: Runtime,
  chunkBytes = 1 << 20,
): Promise<Table | undefined> {
  const { source, encoding, dialect, rules, asWords } = plan;
  const { header, dataLine, separator, width } = dialect;
  if (!BYTE_ENCODINGS.test(encoding) || !',;\t|'.includes(separator) || width < 2) return undefined;
  const chunks = await findChunks(source, dataLine, chunkBytes, runtime);
  const rows = chunks.reduce((total, chunk) => total + chunk.rows, 0);
  // Each cell takes a byte at least, so the file's size bounds the memory.
  if (rows === 0 || rows * width > source.size + 1) return undefined;
  requireShape(rows, width, runtime, 'bytes' in source ? source.size : 0);

  const values = asWords.map(() => sharedDoubles(rows));
  const work = {
    source,
    encoding,
    separator: separator.charCodeAt(0),
    rules,
    chunks,
    columns: values,
    asWords,
  };
  const outcomes = await readChunks(work, runtime);
  if (!outcomes) return undefined;
  const newDictionary = boundedDictionaries(runtime);
  const columns = values.map((cells, i) =>
    mergeWords(
      cells,
      chunks,
      outcomes.map(({ words }) => words[i]),
      newDictionary(),
    ),
  );

  const endsInTotal = columns.some(({ values, words }) => words && isTotalLabel(words[values[rows - 1]]));
  const mayRepeatHeader = header?.every(
    (name, i) => columns[i].words?.includes(name) ?? plainValue(name, rules) !== undefined,
  );
  return endsInTotal || mayRepeatHeader ? undefined : { columns, rows, lineOf: (row) => dataLine + row };
}

/** The bytes from a line on, without the blank lines at the end. */
function dataRange(source: Source, line: number): { start: number; end: number } | undefined {
  const head = readRange(source, 0, HEAD_BYTES).toString('latin1');
  let start = head.startsWith('\xef\xbb\xbf') ? 3 : 0;
  for (let passed = 1; passed < line; passed++) {
    start = head.indexOf('\n', start) + 1;
    if (start === 0) return undefined;
  }
  if (/\r(?!\n)/.test(head.slice(0, start))) return undefined;
  const tail = readRange(source, Math.max(start, source.size - 256), source.size).toString('latin1');
  return { start, end: source.size - tail.length + tail.replace(/[\r\n]+$/, '').length };
}

async function findChunks(source: Source, line: number, step: number, runtime: Runtime): Promise<Chunk[]> {
  const range = dataRange(source, line);
  if (!range) return [];
  const { start, end } = range;
  const options = { stage: 'Counting the rows', work: workOf(end - start) / 10 };
  const counts = await runtime.map(
    countLines,
    { source, start, end, step },
    Math.ceil((end - start) / step),
    options,
  );
  const chunks: Chunk[] = [];
  let next = { start, firstRow: 0 };
  let rows = 1;
  for (const { count, first } of counts) {
    if (count === 0) continue;
    chunks.push({ ...next, end: first, rows: rows - next.firstRow });
    next = { start: first + 1, firstRow: rows };
    rows += count;
  }
  return [...chunks, { ...next, end, rows: rows - next.firstRow }];
}

/** A column that turns out to hold words is read again as words. The first rows show most of those. */
async function readChunks(first: ChunkWork, runtime: Runtime): Promise<ChunkOutcome[] | undefined> {
  const { chunks, source } = first;
  let work = first;
  for (let count = Math.min(2, chunks.length); ;) {
    const options = { stage: STAGE, work: workOf((source.size * count) / chunks.length) };
    const outcomes = await runtime.map(readChunk, work, count, options);
    if (!outcomes.every((outcome) => outcome !== undefined)) return undefined;
    if (outcomes.some(({ isOdd }) => isOdd.includes(true))) {
      const asWords = work.asWords.map((known, i) => known || outcomes.some(({ isOdd }) => isOdd[i]));
      work = { ...work, asWords };
    } else if (count === chunks.length) return outcomes;
    else {
      // Each chunk keeps its own words, so the last chunk read is used to estimate the memory for all of them. The
      // first would not do, since it is a single line.
      const { words } = outcomes[count - 1];
      const perChunk = words.reduce((total, own) => total + (own?.units.buffer.byteLength ?? 0), 0);
      const numbers = work.columns.reduce((total, { byteLength }) => total + byteLength, 0);
      requireBytesWithTexts(numbers + perChunk * (chunks.length - 1), runtime);
      count = chunks.length;
    }
  }
}

/** Turns each chunk's own codes into those of the whole column. */
function mergeWords(
  values: Float64Array,
  chunks: Chunk[],
  words: (Texts | undefined)[],
  dictionary: Dictionary,
): Gathered {
  if (!words[0]) return { values };
  chunks.forEach(({ firstRow, rows }, index) => {
    const codes = readTexts(words[index] ?? NO_TEXTS, (word) => dictionary.codeOf(word));
    for (let row = firstRow; row < firstRow + rows; row++) values[row] = codes[values[row]];
  });
  return { values, words: dictionary.words };
}
