import { nameBefore } from '@renderer/components/completion';
import { decimalsFor, formatCell } from '@renderer/data/cells';
import { usersOf } from '@renderer/data/variables';
import { locate } from '@renderer/files/paths';
import { expect, test } from 'vitest';

test.each([
  ['log(wa', 'wa'],
  ['x + `net in', '`net in'],
  ['`net income` + a', 'a'],
  ['sector == "ret', ''],
  ['1e', ''],
  ['0.5', ''],
])('the name to complete in %s', (text, name) => {
  expect(nameBefore(text, text.length)).toBe(name);
});

test('a column gets the decimals that its values need, without the noise of floats', () => {
  expect(decimalsFor([1, 20000001, null])).toBe(0);
  expect(decimalsFor([Math.fround(1.1), 2.25])).toBe(2);
  expect(decimalsFor([Math.PI])).toBe(4);
  expect(formatCell(-1.2e-7)).toBe('−0.00000012');
  expect(formatCell(12345678.5)).toBe('12345678.5');
});

test.each([
  ['a.csv', '/data', '/', { folder: '/data/', name: 'a.csv' }],
  ['/a.csv', '/data', '/', { folder: '/', name: 'a.csv' }],
  ['~/raw/a.csv', '/data', '/', { folder: '~/raw/', name: 'a.csv' }],
  ['raw/a.csv', 'C:\\', '\\', { folder: 'C:\\raw\\', name: 'a.csv' }],
  ['d:\\a.csv', 'C:\\data', '\\', { folder: 'd:\\', name: 'a.csv' }],
])('the typed path %s seen from %s', (typed, path, separator, expected) => {
  expect(locate(typed, { path, separator })).toEqual(expected);
});

test('a variable is used where it is named whole, and not as a function or a string', () => {
  const models = [
    { name: 'A', formula: 'y ~ log(x) + log2', sample: 's == "log"' },
    { name: 'B', formula: 'y ~ x:`log`' },
    { name: 'C', formula: 'y ~ x', cluster: ['log'] },
  ];
  expect(usersOf('log', { variables: [], models })).toEqual(['model B', 'model C']);
});
