import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

const DOCS = resolve(import.meta.dirname, '../../docs');

export const PAGES = readdirSync(DOCS).filter((name) => name.endsWith('.md'));
export const readPage = (name) => readFileSync(join(DOCS, name), 'utf8');

/** Every key of a JSON Schema at any depth, as its own schema with its `key` added. */
export function keysOf(schema) {
  if (typeof schema !== 'object' || schema === null) return [];
  const own = Object.entries(schema.properties ?? {}).map(([key, value]) => ({ key, ...value }));
  return [...own, ...Object.values(schema).flatMap(keysOf)];
}
