// The names that a script can depend on.
import { execFile } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { LAUNCHER } from '../support/server.ts';

export const STUDY = join(import.meta.dirname, 'study/study.json');
export const RELEASED_NAMES = join(import.meta.dirname, 'released-names.txt');

export const clusterwise = async (...args) =>
  (await promisify(execFile)(process.execPath, [LAUNCHER, ...args], { maxBuffer: 2 ** 26 })).stdout;

const namesAt = (place, names) => names.map((name) => `${place}: ${name}`);
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name);

/** The flags of a command and their choices, then those of its own commands. */
async function commandNames(words = []) {
  const help = await clusterwise(...words, '--help');
  const [options, list = ''] = help.slice(help.indexOf('\nOptions:')).split('\nCommands:');
  const commands = matches(list, /^ {2}([a-z][\w-]*)/gm).filter((name) => name !== 'help');
  const flags = options.split(/\n(?= {2}-)/).flatMap((entry) => {
    const choices = matches(entry.split('(choices:')[1] ?? '', /"([^"]+)"/g);
    return matches(entry.trim().split(/ {2}/)[0], /(--[\w-]+)/g).flatMap((flag) => [
      flag,
      ...choices.map((choice) => `${flag}=${choice}`),
    ]);
  });
  const names = namesAt(['clusterwise', ...words].join(' '), [...commands, ...flags]);
  for (const command of commands) names.push(...(await commandNames([...words, command])));
  return names;
}

/** The keys and fixed values of a JSON Schema. */
function schemaNames(schema, place, root = schema) {
  if (typeof schema !== 'object') return [];
  if (schema.$ref) return schemaNames(root.$defs[schema.$ref.split('/').at(-1)], place, root);
  const { properties = {}, anyOf = [], oneOf = [], items, additionalProperties } = schema;
  const values = [schema.const ?? schema.enum ?? []].flat().map((value) => `=${value}`);
  return [
    ...namesAt(place, [...Object.keys(properties), ...values]),
    ...Object.keys(properties).flatMap((key) => schemaNames(properties[key], `${place}.${key}`, root)),
    ...[...anyOf, ...oneOf].flatMap((branch) => schemaNames(branch, place, root)),
    ...schemaNames(items, `${place}[]`, root),
    ...schemaNames(additionalProperties, `${place}.*`, root),
  ];
}

function fieldNames(value, place) {
  if (typeof value !== 'object' || value === null) return [];
  if (Array.isArray(value)) return value.flatMap((item) => fieldNames(item, `${place}[]`));
  return Object.keys(value).flatMap((key) => [
    `${place}: ${key}`,
    ...fieldNames(value[key], `${place}.${key}`),
  ]);
}

const JSON_CALLS = {
  run: ['run', STUDY],
  describe: ['describe', join(STUDY, '../simulated.csv')],
  check: ['simulate', 'check', '--from', STUDY, '--model', 'plain', '--draws', '2'],
  ...Object.fromEntries(
    ['ccv', 'grouped', 'dynamic-panel', 'spillovers', 'leave-out'].map((experiment) => [
      experiment,
      ['simulate', experiment, '--draws', '2'],
    ]),
  ),
};

async function outputNames() {
  const names = [];
  for (const [call, args] of Object.entries(JSON_CALLS))
    names.push(fieldNames(JSON.parse(await clusterwise(...args, '--json')), `${call} --json `));
  return names.flat();
}

/** No one call raises every warning and error, so their codes are read from the source of the statistics. */
function codeNames() {
  const files = globSync('src/compute/**/*.ts', { cwd: join(import.meta.dirname, '../..') });
  const source = files.map((file) => readFileSync(join(import.meta.dirname, '../..', file), 'utf8')).join();
  return namesAt('code', matches(source, /(?:code: |UserError\(\s*)'([a-z-]+)'/g));
}

/** Each is "place: name". */
export async function currentNames() {
  const schema = JSON.parse(await clusterwise('schema'));
  return new Set([
    ...(await commandNames()),
    ...schemaNames(schema, 'analysis'),
    ...(await outputNames()),
    ...codeNames(),
  ]);
}

/** The file has a line for each place, with its names after the colon. */
export function releasedNames() {
  const lines = readFileSync(RELEASED_NAMES, 'utf8').split('\n').filter(Boolean);
  return lines.map((line) => line.split(': ')).flatMap(([place, names]) => namesAt(place, names.split(' ')));
}

export function printNames(names) {
  const places = Map.groupBy([...new Set(names)].sort(), (name: string) => name.split(': ')[0]);
  return [...places]
    .map(([place, own]) => `${place}: ${own.map((name) => name.split(': ')[1]).join(' ')}\n`)
    .join('');
}
