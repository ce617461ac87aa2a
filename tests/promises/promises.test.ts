import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { connect } from '../support/api';
import { startServer, temporaryFolder } from '../support/server';
import { contentsOf, figuresOf, formatVersionOf } from './contents';
import { clusterwise, currentNames, releasedNames, STUDY } from './names';

const SAMPLES = join(import.meta.dirname, 'samples');
const projects = readdirSync(SAMPLES).filter((name) => name.endsWith('.clusterwise'));

/** The last digits of a figure are not promised. */
const roughly = (_key, value) =>
  typeof value === 'number' ? expect.closeTo(value, 6 - Math.log10(1 + Math.abs(value))) : value;
const recordedFor = (project) =>
  JSON.parse(readFileSync(join(SAMPLES, project.replace('.clusterwise', '.json')), 'utf8'), roughly);

test('every released command, flag, key and field still exists', { timeout: 180_000 }, async () => {
  const [current, released] = [await currentNames(), releasedNames()];
  expect(released).toContain('clusterwise run: --json');
  expect(released.filter((name) => !current.has(name))).toEqual([]);
});

test('the first release’s analysis file gives the same figures, and today’s format has a sample', async () => {
  const saved = join(temporaryFolder(), 'today.clusterwise');
  const { models } = JSON.parse(await clusterwise('run', STUDY, '--json', '--save', saved));
  expect(models.map((result) => figuresOf({ result }))).toEqual(recordedFor('format-1.clusterwise').figures);
  expect(projects).toContain(`format-${formatVersionOf(saved)}.clusterwise`);
});

describe.each(projects)('%s', (project) => {
  test('opens whole, and can be edited and saved', async () => {
    const file = join(temporaryFolder(), project);
    copyFileSync(join(SAMPLES, project), file);
    const server = await startServer({ file });
    onTestFinished(() => server.stop());
    const api = connect(server.url);
    expect(await contentsOf(api)).toMatchObject(recordedFor(project));

    expect((await api.call('project/redo')).document.models[0].name).toBe('renamed');
    await api.edit('Write', (document) => (document.notes = 'Later'));
    await api.call('app/close');
    expect((await api.call('app/open', { path: file })).open.project.document.notes).toBe('Later');
  });
});
