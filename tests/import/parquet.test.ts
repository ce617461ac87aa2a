import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import { importContent } from './files';
import { expectSurvivesDamage } from './mutate';

const columnData = [
  { name: 'x', data: [1.5, null, -3], type: 'DOUBLE' },
  { name: 'count', data: [1n, 2n, null], type: 'INT64' },
  { name: 'id', data: [9007199254740993n, 9007199254740992n, 1n], type: 'INT64' },
  { name: 'flag', data: [true, false, null], type: 'BOOLEAN' },
  { name: 'word', data: ['é', null, 'NA'], type: 'STRING' },
  { name: 'time', data: [new Date('2020-03-04T12:30:15Z'), null, new Date(0)], type: 'TIMESTAMP' },
];
const bytes = Buffer.from(parquetWriteBuffer({ columnData, rowGroupSize: 2 }));

test('each type is read over several row groups, and long ids stay distinct', async () => {
  const { cells, codes } = await importContent(bytes, 'data.parquet');
  expect(cells).toEqual({
    x: [1.5, null, -3],
    count: [1, 2, null],
    id: ['9007199254740993', '9007199254740992', '1'],
    flag: [1, 0, null],
    word: ['é', null, 'NA'],
    time: ['2020-03-04T12:30:15', null, '1970-01-01'],
  });
  expect(codes).toEqual(['long-ids']);
});

test('a file that is cut off is refused', async () => {
  await expect(importContent(bytes.subarray(0, -10), 'data.parquet')).rejects.toThrow(
    /data.parquet.*cut off/,
  );
});

test('a damaged file gives a table or a message', () => expectSurvivesDamage(bytes, 'parquet'));
