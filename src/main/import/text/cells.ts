// Lines are counted and split, and their numbers read, in the kernels' scratch memory.
import { kernels, scratch } from '@compute/numerics/kernels/index';
import { readRange, type Source } from '../source';

const LF = 10;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

export interface Layout {
  separator: number;
  /** The byte of the decimal mark, or −1. */
  mark: number;
  /** For each column, whether even its numbers are wanted as words. */
  asWords: boolean[];
}

/** Valid until the kernels are next used. */
export interface Cells {
  bytes: Buffer;
  /** Column after column. The place of a cell that is among `others` holds anything. */
  numbers: Float64Array;
  /** The row, column, start and end of each cell that was not read as a number, in the order of the text. */
  others: Int32Array;
}

/** A stretch of the source, at an offset in the scratch memory. */
function load(source: Source, start: number, end: number, memory: ArrayBufferLike, offset: number): Buffer {
  const bytes = Buffer.from(memory, offset, end - start);
  const read = readRange(source, start, end, () => bytes);
  if (read !== bytes) bytes.set(read);
  return bytes;
}

/** How many line feeds a stretch has, and where the first is. */
export function findLineFeeds(source: Source, start: number, end: number): { count: number; first: number } {
  const bytes = load(source, start, end, scratch(Math.ceil((end - start) / 8)).buffer, 0);
  return { count: kernels().countLineFeeds(0, bytes.length), first: start + bytes.indexOf(LF) };
}

/** Gives nothing unless the stretch is `rows` lines of the layout's width, without the last line's ending. */
export function splitCells(
  source: Source,
  { start, end, rows }: { start: number; end: number; rows: number },
  { separator, mark, asWords }: Layout,
): Cells | undefined {
  const [length, width] = [end - start + 1, asWords.length];
  const cells = rows * width;
  if (cells > length) return undefined;
  const flagsAt = POWERS.byteLength;
  const textAt = flagsAt + width;
  const numbersAt = 8 * Math.ceil((textAt + length) / 8);
  const othersAt = numbersAt + 8 * cells;
  const heap = scratch(othersAt / 8 + 2 * cells);
  heap.set(POWERS);
  const memory = new Uint8Array(heap.buffer);
  memory.set(asWords.map(Number), flagsAt);
  const bytes = load(source, start, end, heap.buffer, textAt);
  memory[textAt + bytes.length] = LF;
  const count = kernels().scanCells(
    textAt,
    textAt + length,
    rows,
    width,
    separator,
    mark,
    flagsAt,
    0,
    numbersAt,
    othersAt,
  );
  if (count < 0) return undefined;
  return {
    bytes,
    numbers: new Float64Array(heap.buffer, numbersAt, cells),
    others: new Int32Array(heap.buffer, othersAt, 4 * count),
  };
}
