import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { importContent } from './files';
import { expectSurvivesDamage } from './mutate';

describe.each(['plain.sav', 'codes.sav', 'zlib.zsav'])('%s', (name) => {
  const bytes = readFileSync(new URL(`fixtures/${name}`, import.meta.url));

  test('is read with its labels, user-missing values, long texts and dates', async () => {
    const { cells, dataset } = await importContent(bytes, name);
    expect(cells).toEqual({
      score: [1.5, 2, null, null, null],
      a_rather_long_name: [-99, 151, 152, 1e300, 0],
      word: ['é', 'b', null, null, 'b'],
      essay: ['aé'.repeat(300), 'short', null, null, 'end'],
      day: ['2020-03-04', '1583-01-01', null, null, null],
      time: ['2020-03-04T12:30:15', null, null, null, null],
    });
    expect(dataset.columns[0]).toMatchObject({ label: 'Größe', valueLabels: { 2: 'two', 99: 'refused' } });
    expect(dataset.columns[2].valueLabels).toEqual({ b: 'bee' });
  });

  test('is refused when cut off', async () => {
    await expect(importContent(bytes.subarray(0, -40), name)).rejects.toThrow(/cut off/);
  });

  test('gives a table or a message when damaged', () => expectSurvivesDamage(bytes, name.split('.')[1]));
});
