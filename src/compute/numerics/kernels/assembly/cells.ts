import { scanNumber } from './digits';

const LF: i32 = 10;
const CR: i32 = 13;
const SPACE: i32 = 32;
const QUOTE: i32 = 34;

function byteAt(at: usize): i32 {
  return load<u8>(at);
}

function endsCell(at: usize, separator: i32): bool {
  const byte = byteAt(at);
  return byte === separator || byte === LF || byte === CR;
}

export function countLineFeeds(start: usize, end: usize): i32 {
  let count = 0;
  let at = start;
  for (; at + 16 <= end; at += 16)
    count += popcnt(i8x16.bitmask(i8x16.eq(v128.load(at), i8x16.splat(<i8>LF))));
  for (; at < end; at++) count += <i32>(byteAt(at) === LF);
  return count;
}

/** Where a cell ends, or 0 for a quote that spans lines or is broken. */
function cellEnd(start: usize, separator: i32): usize {
  let at = start;
  while (byteAt(at) === SPACE) at++;
  if (byteAt(at) !== QUOTE) {
    while (!endsCell(at, separator)) at++;
    return at;
  }
  for (at++; byteAt(at) !== QUOTE || byteAt(++at) === QUOTE; at++)
    if (byteAt(at) === LF || byteAt(at) === CR) return 0;
  return endsCell(at, separator) ? at : 0;
}

/**
 * Splits lines, of which the last ends in a line feed too. Plain numbers go to `numbers`, column after column. Each
 * other cell, and each cell of a column whose byte in `asWords` is set, goes to `others` as four integers: its row,
 * column, start and end. Returns how many those are, or −1 unless the text is `rows` lines of `width` cells.
 */
export function scanCells(
  start: usize,
  end: usize,
  rows: i32,
  width: i32,
  separator: i32,
  mark: i32,
  asWords: usize,
  powers: usize,
  numbers: usize,
  others: usize,
): i32 {
  let at = start;
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (at >= end) return -1;
    for (let column = 0; column < width; column++) {
      const out = numbers + 8 * <usize>(column * rows + row);
      let next: usize = load<u8>(asWords + column) ? 0 : inline.always(scanNumber(at, mark, powers, out));
      if (next === 0 || !endsCell(next, separator)) {
        next = cellEnd(at, separator);
        if (next === 0) return -1;
        v128.store(others + 16 * <usize>count, i32x4(row, column, <i32>(at - start), <i32>(next - start)));
        count++;
      }
      if ((byteAt(next) === separator) !== column < width - 1) return -1;
      at = next + 1;
    }
    if (byteAt(at - 1) === CR && byteAt(at++) !== LF) return -1;
  }
  return at === end ? count : -1;
}
