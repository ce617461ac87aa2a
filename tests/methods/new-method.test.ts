// Follows docs/adding-an-estimator.md in a copy of the source: one new folder, and a line in the list.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { expectClose } from '../support/estimate';
import { simulatedPanel } from '../support/panel';
import { temporaryFolder } from '../support/server';

const CHECKOUT = join(import.meta.dirname, '../..');
const COPIED = [
  'src',
  'docs',
  'bin',
  'resources',
  'out/kernels',
  'package.json',
  'tsconfig.json',
  'aliases.ts',
  'scripts/chunks.ts',
  'electron.vite.config.ts',
];
const copy = temporaryFolder();
const inCopy = (path) => join(copy, path);
const node = (...args) => spawnSync(process.execPath, args, { cwd: copy, encoding: 'utf8' });

function clusterwise(...args) {
  const { status, stdout, stderr } = node('bin/clusterwise.mjs', ...args);
  return { status, stderr, models: args.includes('--json') && JSON.parse(stdout).models };
}

function writeStudy(models) {
  const panel = simulatedPanel(1, { clusters: 12, units: 3 });
  const data = {
    ...panel,
    share: panel.team.map((team) => 1 / panel.team.filter((each) => each === team).length),
  };
  const rows = data.y.map((_, row) => Object.values(data).map((values) => values[row]));
  writeFileSync(inCopy('data.csv'), [Object.keys(data), ...rows].join('\n'));
  writeFileSync(inCopy('study.json'), JSON.stringify({ version: 1, data: 'data.csv', models }));
  return data;
}

beforeAll(() => {
  for (const path of COPIED) cpSync(join(CHECKOUT, path), inCopy(path), { recursive: true });
  symlinkSync(join(CHECKOUT, 'node_modules'), inCopy('node_modules'), 'junction');
  const page = readFileSync(inCopy('docs/adding-an-estimator.md'), 'utf8');
  for (const [, code, path] of page.matchAll(/```ts\n(\/\/ (src\/\S+)\n[^]*?)```/g)) {
    mkdirSync(dirname(inCopy(path)), { recursive: true });
    writeFileSync(inCopy(path), code);
  }
  const list = inCopy('src/compute/methods/list.ts');
  const listed = readFileSync(list, 'utf8').replace(/,?\s*\] as const/, ', equalGroups] as const');
  writeFileSync(list, `import { equalGroups } from './equal-groups/index';\n${listed}`);
  const built = node('node_modules/electron-vite/bin/electron-vite.js', 'build', '--logLevel', 'error');
  expect(built.status, built.stderr).toBe(0);
}, 240_000);

test('the page’s code passes the type checker', { timeout: 240_000 }, () => {
  const include = ['src/compute/methods/equal-groups', 'src/contract'];
  writeFileSync(inCopy('new.json'), JSON.stringify({ extends: './tsconfig.json', include }));
  expect(node('node_modules/typescript/bin/tsc', '--project', 'new.json')).toMatchObject({
    status: 0,
    stdout: '',
  });
});

const MODEL = { formula: 'y ~ x + z', cluster: ['cluster'] };
const EQUAL = { ...MODEL, estimator: 'equal-groups', equalBy: 'team' };

test('the new estimator reaches the command line, a table and a saved project', () => {
  const count = new Set(writeStudy([EQUAL, { ...MODEL, weights: 'share' }]).team).size;
  const { models } = clusterwise(
    'run',
    'study.json',
    '--json',
    '--table',
    'table.md',
    '--save',
    'saved.clusterwise',
  );
  const [equal, weighted] = models;
  expect(equal).toMatchObject({
    estimator: 'equal-groups',
    methods: ['equal-groups'],
    equalGroups: { count },
  });
  for (const key of ['estimate', 'se', 'df'])
    expectClose(equal.coefficients[1][key], weighted.coefficients[1][key]);
  expect(readFileSync(inCopy('table.md'), 'utf8')).toContain(
    `least squares with ${count} groups weighted equally`,
  );
  expect(clusterwise('run', 'saved.clusterwise', '--json').models[0].coefficients).toEqual(
    equal.coefficients,
  );
});

test('it inherits nothing that it does not declare, and keeps its key to itself', () => {
  writeStudy([
    { ...EQUAL, bootstrap: { terms: ['x'] } },
    { ...MODEL, equalBy: 'team' },
    { ...EQUAL, crossValidate: true, studies: { search: { candidates: ['w'] } } },
  ]);
  const [bootstrapped, foreign, searched] = clusterwise('run', 'study.json', '--json').models;
  expect(bootstrapped.error.message).toContain('equal-groups does not take "bootstrap"');
  expect(foreign.error.message).toContain('ols does not take "equalBy"');
  expect([searched.fit.ccv, searched.warnings.map(({ code }) => code)]).toEqual([null, ['no-ccv']]);
  expect(searched.studies.search.error.message).toContain('Equal groups');

  writeStudy([EQUAL]);
  expect(clusterwise('replicate', 'study.json', '--out', 'package').status).toBe(0);
  expect(readFileSync(inCopy('package/analysis.R'), 'utf8')).toContain(
    'Not reproduced by this script: the estimator equal-groups',
  );
});
