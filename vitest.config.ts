import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vitest/config';
import { alias } from './aliases.ts';
import { cacheCompiledCode } from './tests/support/compile-cache.ts';

cacheCompiledCode();

const TESTS = 'tests/**/*.test.ts';

/** Files that replace a module, a global or the clock, or that measure the memory of their process. */
const isolated = globSync(TESTS, { cwd: import.meta.dirname })
  .map((path) => path.replaceAll('\\', '/'))
  .filter((path) =>
    /\bvi\s*\.(?!fn|wait)|\/mutate'/.test(readFileSync(join(import.meta.dirname, path), 'utf8')),
  );

export default defineConfig({
  // The methods' views name their components.
  plugins: [vue()],
  resolve: { alias },
  test: {
    setupFiles: ['tests/support/kernels.ts'],
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      // Most files take longer to load the source than to run, so they share their processes.
      { extends: true, test: { name: 'shared', include: [TESTS], exclude: isolated, isolate: false } },
      { extends: true, test: { name: 'isolated', include: isolated } },
    ],
  },
});
