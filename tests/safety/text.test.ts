import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, expect, test } from 'vitest';
import { AWKWARD, writeAwkwardStudy } from '../support/awkward';
import { hasR, runR } from '../support/r';
import { LAUNCHER, temporaryFolder } from '../support/server';

const folder = temporaryFolder();
const clusterwise = (...args) =>
  spawnSync(process.execPath, [LAUNCHER, ...args], { cwd: folder, encoding: 'utf8' });
const read = (name) => readFileSync(join(folder, name), 'utf8');
const xmlOf = (name) =>
  Object.values(unzipSync(readFileSync(join(folder, name))))
    .map((bytes) => strFromU8(bytes))
    .join();
let first, again;

beforeAll(() => {
  const tables = ['tex', 'html', 'md', 'csv', 'xlsx', 'docx'].flatMap((kind) => ['--table', `table.${kind}`]);
  first = clusterwise('run', writeAwkwardStudy(folder), '--json', '--save', 'sent.clusterwise');
  again = clusterwise('run', 'sent.clusterwise', ...tables);
  for (const { status, stderr } of [
    first,
    again,
    clusterwise('replicate', 'sent.clusterwise', '--out', 'out'),
  ])
    expect(status, stderr).toBe(0);
});

test('names come back from the project file as they went in', () => {
  const termsOf = ({ stdout }) => JSON.parse(stdout).models[0].coefficients.map(({ term }) => term);
  const { template, sql, r, latex, script } = AWKWARD;
  expect(termsOf(first)).toEqual(expect.arrayContaining([template, sql, r, latex, script]));
  expect(termsOf(clusterwise('run', 'sent.clusterwise', '--json'))).toEqual(termsOf(first));
});

test('the terminal gets no control character, in a table, JSON or a refusal', () => {
  writeFileSync(join(folder, 'bad.json'), JSON.stringify({ version: 1, data: '\u001b[2J.csv', models: [] }));
  const refusal = clusterwise('run', 'bad.json');
  expect(refusal.stderr).toContain('[2J.csv');
  for (const { stdout, stderr } of [first, again, refusal])
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
});

test('no table format obeys a name', () => {
  expect(read('table.tex')).toContain('\\textbackslash{}input\\{obeyed\\} \\% \\$x');
  expect(read('table.tex')).not.toContain('\\input{');
  for (const markup of [read('table.html'), xmlOf('table.xlsx'), xmlOf('table.docx')]) {
    expect(markup).toMatch(/&(lt|#60);img src=x class=obeyed&(gt|#62);/);
    expect(markup).not.toMatch(/<img|<f>/);
  }
  expect(read('table.md')).not.toMatch(/(?<!\\)</);
  expect(read('table.csv')).toContain('SUM(6,36)');
  expect(read('table.csv')).not.toMatch(/(^|,)"?=/m);
});

test.skipIf(!hasR('haven'))('the R script prints the names and runs none', () => {
  expect(runR('source("analysis.R")', join(folder, 'out'))).toContain(`Model ${AWKWARD.r}`);
  expect(existsSync(join(folder, 'out/obeyed'))).toBe(false);
});

test('the Stata script has the names in comments only, and no macro among them', () => {
  const lines = read('out/analysis.do')
    .split('\n')
    .filter((line) => /file\.create|obeyed[>}]|touch obeyed|S_DATE/.test(line));
  expect(lines.length).toBeGreaterThan(2);
  for (const line of lines) {
    expect(line).toMatch(/^(\* |generate double \w+ = [\w ()=*^]+ {2}\/\/ )/);
    expect(line).not.toMatch(/`|\$\S|\*\/|\/\*/);
  }
});

test('a key that JavaScript keeps for itself is refused, not dropped', () => {
  const model =
    '{"formula": "y ~ x", "combinations": [{"name": "sum", "weights": {"__proto__": 1, "x": 1}}]}';
  writeFileSync(join(folder, 'own.json'), `{"version": 1, "data": "awkward.csv", "models": [${model}]}`);
  expect(clusterwise('run', 'own.json')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"__proto__" cannot be used'),
  });
});
