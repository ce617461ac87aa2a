import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { startServer, temporaryFolder } from '../support/server';
import { faultyThreads, MODEL, runCommand } from './support';

const threads = faultyThreads();
const folder = temporaryFolder();
let server;
let api;

beforeAll(async () => {
  server = await startServer({ file: writeFirms(folder), env: threads.env });
  api = connect(server.url);
}, 60_000);
afterAll(() => server.stop());

const addVariable = ({ variables }) => variables.push({ name: 'w', expression: '2 * x' });

test.each([
  ['heap', { formula: 'y ~ x' }, /memory limit/],
  ['allocate', { formula: 'y ~ z' }, /ran out of memory/],
  ['exit', { formula: 'y ~ w' }, /A worker thread stopped/, addVariable],
])('a job that ends by %s says so, and works when tried again', async (way, spec, message, prepare?) => {
  threads.order(`job ${way}`);
  await api.edit('Change model', (document) => {
    prepare?.(document);
    document.models = [{ ...MODEL, ...spec }];
  });
  const { error } = (await api.settled()).models.a;
  expect(error).toEqual({ code: 'worker-died', message: expect.stringMatching(message) });
  threads.mend();
  await api.call('models/run', { id: 'a' });
  expect((await api.settled()).models.a.status).toBe('done');
});

test.each(['exit', 'heap'])('the storage thread is replaced after its %s, and gets the edit', async (way) => {
  threads.order(`storage ${way}`);
  const edit = api.edit('Edit notes', (document) => (document.notes = way));
  await expect(edit).rejects.toMatchObject({ code: 'worker-died' });
  threads.mend();
  const { document, fault } = await api.call('project/retry');
  expect([document.notes, fault]).toEqual([way, undefined]);
});

test('threads that cannot start fail their jobs, and the command line says so', async () => {
  const file = join(folder, 'study.json');
  writeFileSync(file, JSON.stringify({ version: 1, data: 'firms.csv', models: [{ formula: 'y ~ x' }] }));
  threads.order('start');
  const { status, stderr } = await runCommand(['run', file], threads);
  threads.mend();
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^A worker thread stopped .*try again\.\n$/)]);
});
