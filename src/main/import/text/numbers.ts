export type DecimalMark = '.' | ',';

/** Besides the empty string, these are missing in a column of numbers or dates. */
const MISSING = /^(?:\.|\.[a-z]|#?n\/?a|n\.a\.|<na>|nan|null|\\n)?$/i;
/** These are read as missing too, but with a notice: a dash or "none" may mean zero. */
const DOUBTFUL = /^(?:\.{2,3}|[-–—]|none|[+-]?inf(?:inity)?|#(?:null!|div\/0!|value!|num!|ref!))$/i;

/** The usual markers of a missing value, as the import preview lists them. */
export const USUAL_MARKERS = ['NA', 'N/A', '#N/A', 'NaN', 'NULL', '.'];

export const isSureMarker = (word: string): boolean => MISSING.test(word);
export const isDoubtfulMarker = (word: string): boolean => DOUBTFUL.test(word);
export const isMissingMarker = (word: string): boolean => isSureMarker(word) || isDoubtfulMarker(word);

const PLAIN = /^-?(?:0|[1-9]\d{0,14}|(?=\.\d))(?:\.\d+)?(?:[eE][+-]?\d\d?)?$/;

/** Whether `Number` reads the word, and the word cannot be a long id whose last digits a double would lose. */
export const isPlainNumber = (word: string): boolean => PLAIN.test(word);

/** Groups of three digits, or India's groups of two before the last three. */
const pattern = (group: string, mark: string) =>
  new RegExp(
    `^[+-]?(?:\\d+|[1-9]\\d{0,2}(?:[${group} '’]\\d{3})+|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3}|(?=[${mark}]\\d))` +
      `(?:[${mark}]\\d*)?(?:[eE][+-]?\\d+)?$`,
  );
const PATTERNS = { '.': pattern(',', '.'), ',': pattern('.', ',') };
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const UNIT = /(?:US|R|C|A)?\p{Sc}|%|\b(?:USD|EUR|GBP|CHF)\b/u;

export const unitOf = (word: string): string | undefined => UNIT.exec(word)?.[0];

/** Reads a number as people write it, with a currency or percent sign dropped. NaN if it is none. */
export function parseNumber(word: string, mark: DecimalMark): number {
  const text = word
    .replace(FULL_WIDTH, (character) => character.normalize('NFKC'))
    .replace(UNIT, '')
    .replace(/\s/g, ' ')
    .replace(/[−–]/g, '-')
    .trim()
    .replace(/^\( *([\d.,].*?) *\)$|^([\d.,]+)-$/, '-$1$2')
    .replace(/^([+-]) +/, '$1');
  if (!PATTERNS[mark].test(text)) return NaN;
  const value = Number(text.replace(mark === '.' ? /[, '’]/g : /[. '’]/g, '').replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}

export const isNumber = (word: string): boolean =>
  !Number.isNaN(parseNumber(word, '.')) || !Number.isNaN(parseNumber(word, ','));

/** Most words are like this, and only three digits after the dot could be a group of thousands. */
const USUAL_DECIMAL = /^-?\d{1,15}\.(?:\d\d?|\d{4,})$/;

/** The decimal mark that a word proves: `1,5` proves the comma, and `1,500` nothing. */
function provenMark(word: string): DecimalMark | undefined {
  if (!/[.,]/.test(word)) return undefined;
  if (USUAL_DECIMAL.test(word)) return '.';
  const withDot = !Number.isNaN(parseNumber(word, '.'));
  const withComma = !Number.isNaN(parseNumber(word, ','));
  return withDot === withComma ? undefined : withDot ? '.' : ',';
}

/** The marks that some word proves, the commoner first. */
export function provenMarks(words: string[]): DecimalMark[] {
  const counts = { '.': 0, ',': 0 };
  for (const word of words) {
    const mark = provenMark(word);
    if (mark) counts[mark]++;
  }
  return (['.', ','] as const).filter((mark) => counts[mark] > 0).sort((a, b) => counts[b] - counts[a]);
}
