import type { ScriptSetting } from '@compute/methods/framework/scripts';
import type { TermSet } from '@compute/publish/replication/hypotheses';
import type { ScriptFit, ScriptModel, ScriptTerm } from '@compute/publish/replication/plan';
import { DEFAULT_LEVEL } from '@shared/model';
import { rSourcesFor } from './r-sources';
import { commentText, productOf, saversAmong } from './script-text';

const HEAD = `# Each model's estimates, standard errors, intervals and tests, computed afresh. The models are at the end.
# Run it in this folder: Rscript analysis.R. It needs base R, and haven to read the data.
# The jackknife is a literal refit for each cluster, which takes time. R-squared, CV and CCV are not computed.
# Where fixed effects have thousands of levels, Clusterwise may take t(G - 1) or an upper bound for K. This script
# takes the exact figures there too, so its p-values and intervals, or its standard errors, can then differ.
`;

const MODELS = `# ---- Models --------------------------------------------------------------------------------------------

options(width = 160)
results <- list()
`;

const readLine = (data: string): string =>
  `${data} <- as.data.frame(lapply(haven::read_dta("${data}.dta"), as.numeric))\n`;

/** In ASCII, so that the script reads the same in any locale. */
const quoted = (text: string): string =>
  `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~]/gu, (character) => `\\U{${(character.codePointAt(0) || 32).toString(16)}}`)}"`;

const vector = (items: string[]): string => (items.length === 1 ? items[0] : `c(${items.join(', ')})`);

const strings = (names: string[]): string => vector(names.map(quoted));

const call = (name: string, args: (string | false | null)[]): string =>
  `${name}(${args.filter(Boolean).join(', ')})`;

/** A line for each name and its value. Names are arguments, since R translates a tag to the locale's encoding. */
function pairs(variable: string, maker: string, entries: [name: string, value: string][]): string {
  const lines = entries.map(([name, value]) => `\n    ${quoted(name)}, ${value}`);
  return `${variable} <- ${maker}(${lines.join(',')}${lines.length > 0 ? '\n  ' : ''})`;
}

const termLines = (variable: string, terms: ScriptTerm[]): string =>
  pairs(
    variable,
    'terms_of',
    terms.map((term) => [term.term, productOf(term)]),
  );

function slopesText(slopes: ScriptFit['slopes'][number]): string {
  if (!slopes) return 'NULL';
  const terms = call(
    'terms_of',
    slopes.terms.flatMap((term) => [quoted(term.term), productOf(term)]),
  );
  return `list(constant = ${settingText(slopes.constant)}, terms = ${terms})`;
}

function sampleLine(
  { needs, condition, effects, slopes, cluster, weights }: ScriptFit,
  data: string,
): string {
  return `sample <- ${call('estimation_sample', [
    data,
    strings(needs),
    condition && `condition = ${quoted(condition)}`,
    effects.length > 0 && `effects = list(${effects.map(strings).join(', ')})`,
    slopes.some(Boolean) && `slopes = ${call('list', slopes.map(slopesText))}`,
    cluster.length > 0 && `cluster = ${strings(cluster)}`,
    weights && `weights = ${quoted(weights)}`,
  ])}`;
}

function settingText(value: ScriptSetting): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return vector(value.map(settingText));
  return typeof value === 'boolean' ? String(value).toUpperCase() : String(value);
}

function ownArguments({ r: { own, settings } }: ScriptFit['scripts'], data: string): string[] {
  const given = Object.entries({ ...own?.variables, ...own?.settings, ...settings });
  return [
    ...(own ? [`data = ${data}`] : []),
    ...given.map(([name, value]) => `${name} = ${settingText(value)}`),
  ];
}

function estimateLines(
  { outcome, regressors, endogenous, instruments, scripts }: ScriptFit,
  data: string,
): string[] {
  const parts = Object.entries({ regressors, ...(endogenous.length > 0 && { endogenous, instruments }) });
  return [
    ...parts.map(([name, terms]) => termLines(name, terms)),
    `fit <- ${call(scripts.r.fitter, ['sample', quoted(outcome), ...parts.map(([name]) => name), ...ownArguments(scripts, data)])}`,
  ];
}

function reportLines({ se, level, combinations, tests, bands, scripts }: ScriptFit): string[] {
  if (scripts.r.reportsItself) return ['fit'];
  const setEntry = ({ name, terms }: TermSet): [string, string] => [name, strings(terms)];
  const lists = Object.entries({
    combinations: combinations.map(({ name, weights }): [string, string] => [
      name,
      `setNames(${vector(weights.map(([, weight]) => String(weight)))}, ${strings(weights.map(([term]) => term))})`,
    ]),
    tests: tests.map(setEntry),
    bands: bands.map(setEntry),
  }).filter(([, entries]) => entries.length > 0);
  return [
    ...lists.map(([key, entries]) => pairs(key, 'named', entries)),
    call('report', [
      'fit',
      quoted(se),
      level !== DEFAULT_LEVEL && `level = ${level}`,
      ...lists.map(([key]) => `${key} = ${key}`),
    ]),
  ];
}

const hasCoefficients = (fit: ScriptFit): boolean =>
  fit.regressors.length + fit.endogenous.length > 0 || !!fit.scripts.r.own;

/** Each variable replaces the copy in the data file, so that the models below use the script's own. */
function savingLines({ name, data, fit }: ScriptModel & { fit: ScriptFit }): string[] {
  const computed = fit.saves.filter(
    ({ computable }) => computable && !fit.manyLevels && hasCoefficients(fit),
  );
  const copied = fit.saves.filter((save) => !computed.includes(save)).map(({ variable }) => variable);
  const terms = fit.endogenous.length > 0 ? 'c(regressors, endogenous)' : 'regressors';
  const assignments = computed.map(({ variable, kind, effect }) => {
    const values = call(`saved_${kind}`, ['fit', kind === 'effect' && `${terms}, ${effect + 1}`]);
    return `${data}$${variable} <- as_variable(${data}, fit, ${values})`;
  });
  const fitting = [sampleLine(fit, data), ...estimateLines(fit, data), ...assignments].map(
    (line) => `  ${line}`,
  );
  const what = quoted(`some variables that model ${name} saves (those in ${data}.dta are used)`);
  return [
    `# ${commentText(`Variables saved by ${name}`)}`,
    ...(computed.length > 0 ? [`invisible(attempt(${what}, {`, ...fitting, '}))'] : []),
    ...(copied.length > 0
      ? [`cat("Taken from ${data}.dta, and not computed again: ${copied.join(', ')}\\n")`]
      : []),
  ];
}

function modelLines({ name, formula, data, fit, leftOut }: ScriptModel): string[] {
  const say = (text: string): string => `cat(${quoted(text)}, "\\n")`;
  const notDone = (what: string): string => say(`Not reproduced by this script: ${what}. See analysis.json.`);
  const head = [`# ${commentText(`${name}: ${formula}`)}`, `cat("\\nModel", ${quoted(name)}, "\\n")`];
  const tail = leftOut ? [notDone(leftOut)] : [];
  if (!fit) return [...head, ...tail];
  if (fit.manyLevels)
    return [...head, notDone('this model, whose fixed effects have too many levels for base R')];
  if (!hasCoefficients(fit))
    return [...head, say('This model has fixed effects only, and so no coefficient.'), ...tail];
  return [
    ...head,
    `results[[${quoted(name)}]] <- attempt("this model", {`,
    ...[sampleLine(fit, data), ...estimateLines(fit, data), ...reportLines(fit)].map((line) => `  ${line}`),
    '})',
    ...tail,
  ];
}

export function rScript(models: ScriptModel[]): string {
  const fits = models.flatMap(({ fit }) => (fit && !fit.manyLevels && hasCoefficients(fit) ? fit : []));
  const reading = [...new Set(models.map(({ data }) => data))].map(readLine).join('');
  const blocks = [...saversAmong(models).map(savingLines), ...models.map(modelLines)].map(
    (lines) => `${lines.join('\n')}\n`,
  );
  return [HEAD, ...rSourcesFor(fits), MODELS + reading, ...blocks].join('\n');
}
