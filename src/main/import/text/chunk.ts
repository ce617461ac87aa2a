import iconv from 'iconv-lite';
import { Dictionary } from '@compute/data/dictionary';
import { packTexts } from '@compute/data/texts';
import { defineTask } from '@compute/numerics/runtime';
import type { Texts } from '@shared/data';
import { MAX_RECORD_LENGTH } from '@shared/limits';
import type { Source } from '../source';
import { findLineFeeds, splitCells, type Cells } from './cells';
import { plainValue, type PlainRules } from './collector';

const SPACE = 32;
const QUOTE = 34;

/** Whole lines of the file, without the last line's ending. */
export interface Chunk {
  start: number;
  end: number;
  firstRow: number;
  rows: number;
}

export interface ChunkWork {
  source: Source;
  encoding: string;
  separator: number;
  rules: PlainRules;
  chunks: Chunk[];
  /** Shared: each chunk fills its own rows. */
  columns: Float64Array[];
  asWords: boolean[];
}

export interface ChunkOutcome {
  /** For each column of words, the words that this chunk's codes stand for. They are packed, to stay off the heap. */
  words: (Texts | undefined)[];
  /** The other columns in which some cell is not a plain number. */
  isOdd: boolean[];
}

export const countLines = defineTask(
  'count-lines',
  ({ source, start, end, step }: { source: Source; start: number; end: number; step: number }, index) =>
    findLineFeeds(source, start + index * step, Math.min(end, start + (index + 1) * step)),
);

/** Gives nothing unless each line is an ordinary row: of the table's width, with two or more cells filled. */
export const readChunk = defineTask('read-chunk', (work: ChunkWork, index): ChunkOutcome | undefined => {
  const { source, separator, rules, asWords, columns } = work;
  const chunk = work.chunks[index];
  const { start, end, firstRow, rows } = chunk;
  if (end - start > MAX_RECORD_LENGTH) return undefined;
  const mark = rules.mark?.charCodeAt(0) ?? -1;
  const cells = splitCells(source, chunk, { separator, mark: mark === separator ? -1 : mark, asWords });
  if (!cells) return undefined;
  columns.forEach((values, column) => {
    if (!asWords[column]) values.set(cells.numbers.subarray(column * rows, (column + 1) * rows), firstRow);
  });
  return readWords(cells, firstRow, work);
});

/** Reads the cells that the kernel left, as the careful path does. */
function readWords({ bytes, others }: Cells, firstRow: number, work: ChunkWork): ChunkOutcome | undefined {
  const { asWords, columns, encoding, rules } = work;
  const dictionaries = asWords.map((isWords) => (isWords ? new Dictionary() : undefined));
  const isOdd = asWords.map(() => false);
  let [lastRow, emptyCells] = [-1, 0];
  for (let i = 0; i < others.length; i += 4) {
    const row = firstRow + others[i];
    const column = others[i + 1];
    const word = wordAt(bytes, others[i + 2], others[i + 3], encoding);
    if (row !== lastRow) emptyCells = 0;
    lastRow = row;
    if (word === '' && columns.length - ++emptyCells < 2) return undefined;
    const value = dictionaries[column]?.codeOf(word) ?? plainValue(word, rules);
    if (value === undefined) isOdd[column] = true;
    else columns[column][row] = value;
  }
  const words = dictionaries.map((dictionary) => dictionary && packTexts(dictionary.words, ArrayBuffer));
  return { words, isOdd };
}

function wordAt(bytes: Buffer, start: number, end: number, encoding: string): string {
  let first = start;
  while (bytes[first] === SPACE) first++;
  if (bytes[first] !== QUOTE) return decode(bytes, start, end, encoding).trim();
  return decode(bytes, first + 1, end - 1, encoding)
    .trim()
    .replaceAll('""', '"');
}

const decode = (bytes: Buffer, start: number, end: number, encoding: string): string =>
  encoding === 'utf-8'
    ? bytes.toString('utf8', start, end)
    : iconv.decode(bytes.subarray(start, end), encoding);
