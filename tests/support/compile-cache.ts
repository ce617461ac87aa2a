import { resolve } from 'node:path';

/** The tests start the app hundreds of times. Node checks each cached module against its source. */
export function cacheCompiledCode() {
  process.env.NODE_COMPILE_CACHE ??= resolve(import.meta.dirname, '../../node_modules/.cache/compiled');
}
