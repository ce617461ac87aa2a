import { mkdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { connect, writeFirms } from '../support/api';
import { startServer, temporaryFolder } from '../support/server';

let server, api;
beforeAll(async () => {
  server = await startServer();
  api = connect(server.url);
});
afterAll(() => server.stop());

/** Unlike `fetch`, this sends the Host header and the path as given. */
function statusOf(method, path, headers) {
  return new Promise((resolve, reject) => {
    const onResponse = (response) => resolve(response.destroy().statusCode);
    request(api.origin, { method, path, headers, agent: false }, onResponse)
      .on('error', reject)
      .end(method === 'POST' ? '{}' : undefined);
  });
}

test('the address is on loopback, with a token', () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#token=[\w-]{32}$/);
});

describe.each([
  ['POST', '/api/app/state', 200],
  ['GET', '/api/events', 200],
  ['POST', '/api/upload', 400],
  ['POST', '/api/unknown', 404],
])('%s %s', (method, path, admitted) => {
  test('needs the token, our Host and our Origin', async () => {
    const status = (headers) => statusOf(method, path, headers);
    expect(await status({ ...api.headers, Origin: api.origin })).toBe(admitted);
    expect(await status({})).toBe(401);
    expect(await status({ Authorization: `Bearer ${'x'.repeat(32)}` })).toBe(401);
    expect(await status({ ...api.headers, Host: 'other.invalid' })).toBe(403);
    expect(await status({ ...api.headers, Origin: 'http://other.invalid' })).toBe(403);
    expect(await status({ ...api.headers, Origin: 'null' })).toBe(403);
  });
});

test('the window comes with a strict policy, and nothing outside its folder is served', async () => {
  const page = await fetch(api.origin);
  expect(page.headers.get('content-type')).toContain('text/html');
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self';");
  for (const path of ['/../main/cli.js', '/%2e%2e/main/cli.js', '/..%2fmain%2fcli.js']) {
    expect(await statusOf('GET', path, {})).toBeOneOf([400, 404]);
  }
});

test('a bad request is told what is wrong', async () => {
  await expect(api.call('app/open', { paht: 'x' })).rejects.toThrow(/Unknown key "paht".*"path"/);
  await expect(api.call('project/undo')).rejects.toMatchObject({ code: 'no-project' });
});

test('the file chooser lists folders first, in natural order', async () => {
  const folder = temporaryFolder();
  for (const name of ['wave 10.csv', 'wave 2.csv', '.hidden']) writeFirms(folder, { name });
  mkdirSync(join(folder, 'zoo'));
  const { entries } = await api.call('files/list', { path: folder });
  expect(entries.map(({ name }) => name)).toEqual(['zoo', 'wave 2.csv', 'wave 10.csv']);
  await expect(api.call('files/list', { path: join(folder, 'absent') })).rejects.toThrow(
    /no such file or folder/,
  );
});

test('a dropped file opens as an unnamed project, whether data or a project', async () => {
  const folder = temporaryFolder();
  const { open } = await api.upload('données #1.csv', readFileSync(writeFirms(folder)));
  expect(open).toMatchObject({ project: { name: 'données #1', path: null }, data: { rows: 120 } });
  const { path } = await api.call('project/save-as', { path: join(folder, 'study') });
  const copy = await api.upload('study.clusterwise', readFileSync(path));
  expect(copy.open).toMatchObject({ project: { name: 'study', path: null }, data: { rows: 120 } });
  await expect(api.upload('bad.clusterwise', 'hello')).rejects.toThrow(
    /^bad\.clusterwise is not a Clusterwise project/,
  );
});
