import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '@compute/numerics/random';
import { inMemory } from '@main/import/source';
import { findLineFeeds, splitCells } from '@main/import/text/cells';
import { gatherFast } from '@main/import/text/fast';
import { readText } from '@main/import/text/read';

/** What the kernel reads from each word, or nothing where it leaves the word to `Number`. */
function scanned(words: string[]): (number | undefined)[] {
  const source = inMemory(Buffer.from(words.join('\n')));
  const lines = { start: 0, end: source.size, rows: words.length };
  const { numbers, others } = splitCells(source, lines, { separator: 44, mark: 46, asWords: [false] })!;
  const values: (number | undefined)[] = [...numbers];
  for (let i = 0; i < others.length; i += 4) values[others[i]] = undefined;
  return values;
}

test('line feeds are counted at every offset', () => {
  const text = 'a\n\nbé\r\n'.repeat(9);
  const source = inMemory(Buffer.from(text, 'latin1'));
  for (let start = 0; start < 20; start++) {
    for (let end = 30; end <= text.length; end++) {
      const count = text.slice(start, end).split('\n').length - 1;
      expect(findLineFeeds(source, start, end)).toEqual({ count, first: text.indexOf('\n', start) });
    }
  }
});

test('decimals of every length are read, and end at any byte that is no digit', () => {
  const decimals = Array.from({ length: 17 }, (_, i) => `-7.${'90817263549081726'.slice(0, i + 1)}`);
  expect(scanned(decimals)).toEqual(decimals.map(Number));
  const spoilt = decimals.flatMap((word) => [...'/: é\x7f.'].map((byte) => `${word}${byte}1`));
  const tooLong = ['9.999999999999999999', '18446744073709551617', '0.18446744073709551617'];
  expect(scanned([...spoilt, ...tooLong]).filter((value) => value !== undefined)).toEqual([]);
});

test('digits are rounded as Number rounds them', () => {
  const random = createRandom(1);
  const draw = () => (random.normal() * 10 ** (random.integer(24) - 10)).toPrecision(1 + random.integer(20));
  const ties = ['9.007199254740993e15', '9.007199254740995e15', '4.5035996273704965e15', '-0.0', '1e22'];
  const words = [...ties, ...Array.from({ length: 100_000 }, draw)];
  const values = scanned(words);
  const read = [...words.keys()].filter((i) => values[i] !== undefined);
  expect(read.filter((i) => !Object.is(values[i], Number(words[i]) + 0)).map((i) => words[i])).toEqual([]);
  expect(read.length).toBeGreaterThan(80_000);
});

test('the fast path gives what the careful path gives, wherever the chunks are cut', async () => {
  const odd =
    '|NA|.| 7 |"8"|007|-0|1.|.5|1e5|1e|-|x|é|a|Total|"a""b"|"a\nb"|"|a"b|1,5|"1,5"|1.234|\r|\n|(kg)|12345678901234567';
  const number = fc.oneof(fc.integer(), fc.double({ min: -1e6, max: 1e6, noNaN: true })).map(String);
  const cell = fc.oneof({ arbitrary: number, weight: 5 }, fc.constantFrom(...odd.split('|')));
  const file = fc.record({
    top: fc.constantFrom('', '\ufeff', 'Title\n'),
    header: fc.constantFrom([['a', 'b', 'c']], [['a', '', 'NA']], []),
    rows: fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 8 }),
    separator: fc.constantFrom(',', ';', '\t'),
    ending: fc.constantFrom('\n', '\r\n'),
    endings: fc.nat(2),
    choices: fc.constantFrom(
      {},
      {},
      { decimal: ',' },
      { missing: ['x'] },
      { types: { a: 'text' } },
      { lastRow: 4 },
    ),
    chunkBytes: fc.integer({ min: 1, max: 90 }),
  });
  let taken = 0;
  const check = async ({ top, header, rows, separator, ending, endings, choices, chunkBytes }) => {
    const lines = [...header, ...rows].map((row) => row.join(separator));
    const source = inMemory(Buffer.from(top + lines.join(ending) + ending.repeat(endings)));
    const read = (fast) => readText(source, 'csv', choices, fast).catch((error) => error.message);
    const counted = async (plan, runtime) => {
      const table = await gatherFast(plan, runtime, chunkBytes);
      if (table) taken++;
      return table;
    };
    expect(await read(counted)).toEqual(await read(async () => undefined));
  };
  await fc.assert(fc.asyncProperty(file, check), { seed: 6, numRuns: 800 });
  expect(taken).toBeGreaterThan(300);
}, 30_000);
