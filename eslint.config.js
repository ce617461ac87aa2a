import { builtinModules } from 'node:module';
import js from '@eslint/js';
import prettier from 'eslint-config-prettier';
import vue from 'eslint-plugin-vue';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import parser from './scripts/lint-parser.mjs';

const KERNELS = 'src/compute/numerics/kernels/assembly/**';

/** By alias or by relative path. */
const layers = (...names) => ({
  regex: `^(@|(\\.\\./)+)(${names.join('|')})/`,
  message: 'This layer may not depend on that one: see docs/architecture.md.',
});
const machine = {
  regex: `^(node:|(${[...builtinModules, 'better-sqlite3', 'piscina', 'hono'].join('|')})(/|$))`,
  message: 'Only src/main touches the machine.',
};
const electron = {
  regex: '^electron(/|$)',
  message: 'Only the Electron host imports Electron: in plain Node that starts a download.',
};
const estimation = {
  regex: '^@compute/(numerics/kernels/|regression/|.*/(estimate|run)$)',
  message: 'Estimation runs in jobs, never in the window.',
};

/** The rooms of src/compute, in the order that the data flows. Each may use only those before it. */
const ROOMS = ['numerics', 'data', 'model', 'regression', 'inference', 'methods', 'studies', 'publish'];
const laterRooms = (room) => ({
  regex: `^@compute/(${ROOMS.slice(ROOMS.indexOf(room) + 1).join('|')})/`,
  message: 'A room may use only the rooms before it: see docs/architecture.md.',
});
/** Another room is reached by its alias, so that no relative path slips past that rule. */
const outOfRoom = (depth) => ({
  regex: `^(\\.\\./){${depth + 1}}`,
  message: 'Import from another room by its alias, such as @compute/data/columns.',
});
const inRoom = (room) =>
  [0, 1, 2, 3].map((depth) =>
    forbid(`src/compute/${room}/${'*/'.repeat(depth)}*`, [
      layers('contract', 'main', 'renderer'),
      laterRooms(room),
      outOfRoom(depth),
      machine,
      electron,
    ]),
  );

const forbid = (files, patterns, ignores = []) => ({
  files: [files],
  ignores,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

export default defineConfig(
  globalIgnores(['out/', 'dist/', 'test-results/', 'playwright-report/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.{ts,vue}'],
    ignores: [KERNELS],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: {
      parser,
      parserOptions: {
        projectService: true,
        tsconfigRootDir: import.meta.dirname,
        extraFileExtensions: ['.vue'],
      },
    },
  },
  {
    files: ['**/*.vue'],
    extends: [vue.configs['flat/recommended']],
    languageOptions: { parserOptions: { parser }, globals: globals.browser },
    rules: {
      // Users' text stays text.
      'vue/no-v-html': 'error',
      // The types already say which props are optional, and which names exist.
      'vue/require-default-prop': 'off',
      'no-undef': 'off',
    },
  },
  {
    // ESLint cannot see the types of imported components; vue-tsc checks these files instead.
    files: ['src/renderer/**'],
    rules: Object.fromEntries(
      ['argument', 'assignment', 'call', 'member-access', 'return'].map((use) => [
        `@typescript-eslint/no-unsafe-${use}`,
        'off',
      ]),
    ),
  },
  { files: ['**/*.{js,mjs}'], languageOptions: { globals: globals.node } },
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  forbid('src/shared/**', [layers('compute', 'contract', 'main', 'renderer'), machine, electron]),
  ROOMS.flatMap(inRoom),
  forbid('src/contract/**', [layers('main', 'renderer'), estimation, machine, electron]),
  forbid('src/renderer/**', [layers('main'), estimation, machine, electron]),
  forbid('src/main/**', [layers('renderer'), electron]),
  forbid('src/main/hosts/electron/**', [layers('renderer')], ['**/{binary,launch}.ts']),
  {
    files: ['src/{shared,compute,contract}/**'],
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer', 'fetch'] },
  },
  prettier,
);
