import { Dictionary } from '@compute/data/columns';
import { isSureMarker, isPlainNumber } from './numbers';
import type { DecimalMark } from './numbers';

/**
 * Gathers one column. It stores numbers while every cell is plainly one, which is the fast and usual case.
 * From the first other cell on it stores codes of words, and the rows before that must be given again.
 */
export class Collector {
  dictionary?: Dictionary;
  /** How many of the first rows hold numbers in place of codes. */
  stale = 0;
  private cells = new Float64Array(64);
  private length = 0;

  /** Without a `mark` that the file proves, only whole numbers are plain: `1.234` might be above a thousand. */
  constructor(private readonly mark?: DecimalMark) {}

  get values(): Float64Array {
    return this.cells.subarray(0, this.length);
  }

  add(word: string): void {
    if (this.length === this.cells.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.cells);
      this.cells = larger;
    }
    this.cells[this.length] = this.dictionary ? this.dictionary.codeOf(word) : this.numberOrFirstCode(word);
    this.length++;
  }

  giveAgain(row: number, word: string): void {
    if (this.dictionary && row < this.stale) this.cells[row] = this.dictionary.codeOf(word);
  }

  private numberOrFirstCode(word: string): number {
    const plain = this.mark === ',' ? word.replace(',', '.') : word;
    if (isPlainNumber(plain) && (this.mark === '.' || !word.includes('.'))) return Number(plain);
    if (isSureMarker(word)) return NaN;
    this.stale = this.length;
    this.dictionary = new Dictionary();
    return this.dictionary.codeOf(word);
  }
}
