import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import type { Problem } from '@shared/errors';
import { unreadable } from '../reader';

const PIECE_BYTES = 1 << 23;
const WESTERN = 'windows-1252';
const MARKS = { 'utf-32le': 'fffe0000', 'utf-32be': '0000feff', 'utf-16le': 'fffe', 'utf-16be': 'feff' };
/** Files that look like these ISO pages come from Windows, whose pages add signs such as € and curly quotes. */
const WINDOWS_PAGES: Record<string, string> = { 'ISO-8859-1': WESTERN, 'ISO-8859-9': 'windows-1254' };

export function detectEncoding(bytes: Buffer, notices: Problem[]): string {
  const start = bytes.toString('hex', 0, 4);
  const wide = Object.entries(MARKS).find(([, mark]) => start.startsWith(mark))?.[0] ?? unmarkedUtf16(bytes);
  if (wide) {
    if (bytes.length % 2 === 0) return wide;
    throw unreadable('it ends inside a character, so it was probably cut off. Copy or download it again.');
  }
  if (bytes.includes(0))
    throw unreadable('it is not a text file, or it is damaged. Save the data as CSV again.');
  if (isUtf8(bytes)) return 'utf-8';
  if (isMostlyUtf8(bytes)) {
    const message =
      'The file is UTF-8 with some damaged characters, which now show as \ufffd. Check its text values.';
    notices.push({ code: 'damaged-text', message });
    return 'utf-8';
  }
  const encoding = guessCodePage(bytes);
  notices.push({
    code: 'assumed-encoding',
    message: `The file is not UTF-8, and was read as ${encoding}. If letters look wrong, save it as "CSV UTF-8".`,
  });
  return encoding;
}

function isMostlyUtf8(bytes: Buffer): boolean {
  const characters = bytes.toString('utf8', 0, PIECE_BYTES).match(/\P{ASCII}/gu) ?? [];
  return characters.filter((character) => character === '\ufffd').length < characters.length / 4;
}

/** Digits and separators have a zero high byte, so zeros fall on every second offset. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  head.forEach((byte, offset) => (zeros[offset % 2] += +(byte === 0)));
  if (Math.max(...zeros) < head.length / 8 || Math.min(...zeros) > Math.max(...zeros) / 10) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** Judges by the words with accents or other letters, since digits say nothing about a language. */
function guessCodePage(bytes: Buffer): string {
  const first = Math.max(0, bytes.findIndex((byte) => byte >= 0x80) - 100);
  const words = bytes.toString('latin1', first, first + (1 << 20)).split(/[,;\t\r\n"]/);
  const sample = [...new Set(words.filter((word) => /[\x80-\xff]/.test(word)))].join(' ');
  const inRuns = sample.match(/[\x80-\xff]{3,}/g)?.join('').length ?? 0;
  const isLatin = inRuns < sample.replace(/[^\x80-\xff]/g, '').length / 2;
  const best = analyse(Buffer.from(sample, 'latin1')).find(
    ({ name }) =>
      iconv.encodingExists(name) &&
      !/^UTF|ASCII/.test(name) &&
      isLatin === /8859-[129]$|125[024]$/.test(name),
  );
  // A few accents are too little evidence to leave the commonest page.
  if (!best || (isLatin && (best.confidence < 30 || sample.length < 200))) return WESTERN;
  return WINDOWS_PAGES[best.name] ?? best.name;
}

/** In pieces, since a string cannot hold more than 512 MB. A byte-order mark is dropped. */
export function* decodePieces(bytes: Buffer, encoding: string, onProgress?: (fraction: number) => void) {
  const decoder = iconv.getDecoder(encoding);
  for (let offset = 0; offset < bytes.length; offset += PIECE_BYTES) {
    onProgress?.(offset / bytes.length);
    yield decoder.write(bytes.subarray(offset, offset + PIECE_BYTES));
  }
  yield decoder.end() ?? '';
}
