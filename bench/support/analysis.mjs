import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clustered, names } from './data.mjs';

/** Writes simulated data, in which one block of rows repeats, and an analysis file with one jackknife model. */
export function writeAnalysis(folder, name, { rows, repeats = 1, regressors, clusters }, keys = {}) {
  const data = clustered(rows, regressors, clusters);
  const line = (_, row) => `${Object.values(data).map((values) => Number(values[row].toFixed(4)))}\n`;
  const block = Array.from({ length: rows }, line).join('');
  const [csv, path] = ['csv', 'json'].map((extension) => join(folder, `${name}.${extension}`));
  writeFileSync(csv, `${Object.keys(data)}\n`);
  for (let count = 0; count < repeats; count++) appendFileSync(csv, block);
  const models = [{ formula: `y ~ ${names(regressors).join(' + ')}`, cluster: ['g'] }];
  writeFileSync(path, JSON.stringify({ version: 1, data: csv, models, ...keys }));
  return path;
}
