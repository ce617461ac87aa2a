import { createHash } from 'node:crypto';
import type { Column } from '@shared/data';
import { levelsAsJson } from '../levels-json';

/** Raise this whenever a change alters what any job gives: results stored by older versions are then ignored. */
const RESULTS_VERSION = 9;

function sortKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A digest of JSON data, whatever the order of its keys. */
export function hashOf(value: unknown): string {
  return createHash('sha256')
    .update(JSON.stringify([RESULTS_VERSION, value], sortKeys))
    .digest('hex');
}

/** A digest of a column's values and labels. */
export function hashColumn({ values, levels, ...header }: Column): string {
  const hash = createHash('sha256').update(hashOf(header)).update(values);
  for (const piece of levelsAsJson(levels)) hash.update(piece);
  return hash.digest('hex');
}
