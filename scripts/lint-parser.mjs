// TypeScript's parser for ESLint, with one program for a whole run of the command.
// The project service reads a component from disk, is then handed its script alone, and takes that for an edit.
// It would work out every type again for each component, which takes minutes.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import typescript from 'typescript-eslint';
import vueParser from 'vue-eslint-parser';
import { inRoot, ROOT } from './setup.mjs';

/** An editor keeps ESLint running while files change, so it needs the project service. */
const IS_COMMAND = /[\\/]eslint(\.js)?$/.test(process.argv[1] ?? '');
const COMPONENTS = { extension: '.vue', isMixedContent: false, scriptKind: ts.ScriptKind.Deferred };

/** The text that Vue's parser hands to TypeScript's, which is not always the script as it is written. */
function scriptOf(filePath) {
  let script = '';
  function parseForESLint(code, options) {
    if (options.projectService) script = code;
    return typescript.parser.parseForESLint(code, { ...options, projectService: false });
  }
  const options = { filePath, parser: { parseForESLint }, projectService: true, sourceType: 'module' };
  try {
    vueParser.parseForESLint(readFileSync(filePath, 'utf8'), options);
  } catch {
    // ESLint reports the fault when it comes to that file.
  }
  return script;
}

function createProgram() {
  const { config } = ts.readConfigFile(inRoot('tsconfig.json'), ts.sys.readFile);
  const given = { allowNonTsExtensions: true };
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, ROOT, given, undefined, [], [COMPONENTS]);
  const host = ts.createCompilerHost(parsed.options, true);
  host.readFile = (path) => (path.endsWith('.vue') ? scriptOf(path) : ts.sys.readFile(path));
  return ts.createProgram(parsed.fileNames, parsed.options, host);
}

let program;

/** Text that differs from the program's, as it does after a fix, is left to the project service. */
function withProgram(code, options) {
  if (!IS_COMMAND || !options.projectService) return options;
  program ??= createProgram();
  const isKnown = program.getSourceFile(options.filePath)?.text === code;
  return isKnown ? { ...options, projectService: false, programs: [program] } : options;
}

export default {
  meta: typescript.parser.meta,
  parseForESLint: (code, options) => typescript.parser.parseForESLint(code, withProgram(code, options)),
};
