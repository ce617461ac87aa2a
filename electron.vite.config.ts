import { resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';
import { alias } from './aliases.ts';
import { chunkByRoots } from './scripts/chunks.ts';

const source = (path: string) => resolve(import.meta.dirname, 'src', path);

/** The notices of the packages that are bundled, which their licences ask to be shipped with them. */
const license = { fileName: 'THIRD-PARTY-LICENSES.md' };

/** In an installer the workers lie outside the archive, where the app's own package.json is not above them. */
const declareModules: Plugin = {
  name: 'declare-modules',
  generateBundle() {
    this.emitFile({ type: 'asset', fileName: 'package.json', source: '{ "type": "module" }\n' });
  },
};

/** The window reads the declarations of methods and studies, but only jobs call their `load`. */
const omitNumericalCode: Plugin = {
  name: 'omit-numerical-code',
  resolveDynamicImport: (_, importer) =>
    importer?.includes('/src/compute/') ? { id: 'jobs-only', external: true } : null,
};

/** What the threads of `clusterwise run` load. */
const chunkName = chunkByRoots({
  cli: source('main/hosts/cli/index.ts'),
  run: source('main/hosts/cli/run.ts'),
  job: source('main/jobs/job-worker.ts'),
  store: source('main/project/storage-worker.ts'),
  read: source('main/jobs/kinds/read-data.ts'),
  fit: source('main/jobs/kinds/estimate.ts'),
});

export default defineConfig({
  main: {
    plugins: [declareModules],
    // fflate's Node build declares `require`, which clashes with the one that electron-vite adds.
    resolve: {
      alias: [
        ...Object.entries(alias).map(([find, replacement]) => ({ find, replacement })),
        { find: /^fflate$/, replacement: 'fflate/browser' },
      ],
    },
    build: {
      // Every thread loads its own copy of the code, and a bundle loads far sooner than hundreds of small files.
      externalizeDeps: false,
      target: 'node22',
      license,
      rolldownOptions: {
        // With the fonts and Node, these are the `dependencies` of package.json. All else is bundled.
        external: ['better-sqlite3', 'piscina', 'pdfkit', 'svg-to-pdfkit', '@resvg/resvg-wasm'],
        input: {
          cli: source('main/hosts/cli/index.ts'),
          electron: source('main/hosts/electron/index.ts'),
          'job-worker': source('main/jobs/job-worker.ts'),
          'team-worker': source('main/jobs/team-worker.ts'),
          'storage-worker': source('main/project/storage-worker.ts'),
        },
        preserveEntrySignatures: 'allow-extension',
        // One flat folder, so that `main/locations.ts` finds the build from whichever chunk holds it.
        output: {
          format: 'es',
          chunkFileNames: '[name]-[hash].js',
          // Every thread would have to read them, and they are most of the numerical libraries' text.
          comments: { jsdoc: false },
          // Names are kept, for the sake of stack traces.
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
          codeSplitting: {
            includeDependenciesRecursively: false,
            groups: [{ name: chunkName, debugName: 'by-roots' }],
          },
        },
      },
    },
  },
  preload: {
    // A sandboxed preload must be CommonJS.
    build: { rolldownOptions: { output: { format: 'cjs', entryFileNames: 'index.cjs' } } },
  },
  renderer: {
    resolve: { alias },
    plugins: [vue(), omitNumericalCode],
    // The content security policy allows no inlined fonts.
    build: { license, minify: true, assetsInlineLimit: 0, chunkSizeWarningLimit: 2000 },
  },
});
