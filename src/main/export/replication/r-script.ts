import type { ScriptFit, ScriptModel, ScriptTerm } from '@compute/replication/plan';
import functions from './functions.R?raw';
import { commentText, productOf } from './script-text';

const HEAD = `# Estimates and standard errors of each model, computed afresh. Run it in this folder: Rscript analysis.R
# It needs base R, and haven to read the data. The jackknife is a literal refit for each cluster, which takes time.
`;

const MODELS = `# ---- Models ------------------------------------------------------------------------------------------

data <- as.data.frame(lapply(haven::read_dta("data.dta"), as.numeric))
results <- list()
`;

/** In ASCII, so that the script reads the same in any locale. */
const quoted = (text: string): string =>
  `"${text.replace(/["\\]/g, '\\$&').replace(/[^ -~]/gu, (character) => `\\U{${(character.codePointAt(0) || 32).toString(16)}}`)}"`;

const vector = (names: string[]): string =>
  names.length === 1 ? quoted(names[0]) : `c(${names.map(quoted).join(', ')})`;

const call = (name: string, args: (string | false | null)[]): string =>
  `${name}(${args.filter(Boolean).join(', ')})`;

function matrix(name: string, terms: ScriptTerm[]): string {
  const lines = terms.map((term) => `,\n  ${quoted(term.term)}, ${productOf(term)}`);
  return `${name} <- columns(d${lines.join('')}\n)`;
}

function fitLines(name: string, fit: ScriptFit): string[] {
  const effects = fit.effects.length > 0 && `effects = list(${fit.effects.map(vector).join(', ')})`;
  const weights = fit.weights && `weights = ${quoted(fit.weights)}`;
  const twoStage = fit.endogenous.length > 0;
  return [
    `d <- ${call('estimation_sample', ['data', vector(fit.needs), fit.condition && `condition = ${quoted(fit.condition)}`, effects, weights])}`,
    matrix('x', fit.regressors),
    ...(twoStage ? [matrix('endogenous', fit.endogenous), matrix('instruments', fit.instruments)] : []),
    `fit <- ${call('fit_model', ['d', quoted(fit.outcome), 'x', twoStage && 'endogenous, instruments', effects, fit.cluster.length > 0 && `cluster = ${vector(fit.cluster)}`, weights])}`,
    `results[[${quoted(name)}]] <- report(fit, ${quoted(fit.se)})`,
  ];
}

function modelLines({ name, formula, fit, leftOut }: ScriptModel): string[] {
  const say = (text: string): string => `cat(${quoted(text)}, "\\n")`;
  const notDone = (what: string): string => say(`Not reproduced by this script: ${what}. See analysis.json.`);
  const head = [`# ${commentText(`${name}: ${formula}`)}`, `cat("\\nModel", ${quoted(name)}, "\\n")`];
  if (fit?.manyLevels)
    return [...head, notDone('this model, whose fixed effects have too many levels for base R')];
  if (fit && fit.regressors.length + fit.endogenous.length === 0)
    return [...head, say('This model has fixed effects only, and so no coefficient.')];
  return [...head, ...(fit ? fitLines(name, fit) : []), ...(leftOut ? [notDone(leftOut)] : [])];
}

export function rScript(models: ScriptModel[]): string {
  return [HEAD, functions, MODELS, ...models.map((model) => `${modelLines(model).join('\n')}\n`)].join('\n');
}
