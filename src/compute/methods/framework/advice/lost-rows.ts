// One variable that costs a large share of the rows.
import { findColumn } from '@compute/data/columns';
import { evaluateExpression } from '@compute/data/expression/evaluate';
import { nameOf } from '@compute/data/expression/print';
import { groupRows } from '@compute/data/groups';
import { findUsableRows } from '@compute/data/usable-rows';
import { expressionOf, printFixedEffect, printTerm } from '@compute/model/formula/print';
import type { Fix, Problem } from '@shared/errors';
import { countInWords } from '@shared/wording';
import { termsNamedBy } from '../dependencies';
import { conditionOf } from '../lookup';
import { formulaFix, leadingTermOf, listTerms, without, type Advice, type FittedModel } from './model';
import { clearPanelEnds } from './panel-ends';

const LARGE_SHARE = 0.25;
/** Lone rows tell nothing about the slopes, so they matter only once they are most of the data. */
const LARGE_SHARE_ALONE = 0.5;

interface Loss {
  /** The variable or expression, as a formula spells it. */
  source: string;
  rows: number;
  /** The rows that the model could have had. */
  of: number;
}

const inWords = ({ rows, of }: Omit<Loss, 'source'>): string =>
  `${rows.toLocaleString('en-US')} of ${countInWords(of, 'row')} (${Math.round((100 * rows) / of)}%)`;

/** Counts the losses again, without the periods at a unit's ends that no lag or lead can have. */
async function withinPanel(model: FittedModel, sources: string[]): Promise<Loss[]> {
  const { dataset, spec, lineage, runtime } = model;
  const { keep } = await findUsableRows(dataset, conditionOf(spec), [], null, runtime);
  const columns = sources.map((source) => evaluateExpression(source, dataset).values);
  sources.forEach((source, at) => clearPanelEnds(keep, dataset, columns[at], lineage.uses(source)));
  const of = keep.reduce((sum, flag) => sum + flag, 0);
  return sources.map((source, at) => {
    let rows = 0;
    for (let row = 0; row < keep.length; row++) {
      if (!keep[row] || !Number.isNaN(columns[at][row])) continue;
      keep[row] = 0;
      rows++;
    }
    return { source, rows, of };
  });
}

/** Only for a control that nothing else in the model names, and whose rows would mostly come back. */
async function removal(model: FittedModel, { source, rows }: Loss): Promise<Fix | undefined> {
  const { formula, spec, result } = model;
  const terms = formula.terms.filter((term) => term.some((factor) => expressionOf(factor) === source));
  const leading = leadingTermOf(model);
  const named = JSON.stringify(termsNamedBy(spec));
  const isNamed = [nameOf(source) ?? source, ...terms.map(printTerm)].some((text) =>
    named.includes(JSON.stringify(text).slice(0, -1)),
  );
  if (terms.length === 0 || isNamed || terms.some((term) => term === leading)) return undefined;
  const rest = { ...formula, terms: without(formula.terms, terms) };
  // The count is that of least squares, which keeps the rows that only a likelihood model drops.
  const unusable = result.sample.dropped.filter(({ reason }) =>
    ['constant-level', 'separated'].includes(reason),
  );
  const regained = (await model.countRows(rest)) - unusable.reduce((all, each) => all + each.rows, result.n);
  return 2 * regained >= rows ? formulaFix(`Remove ${listTerms(terms)}`, rest) : undefined;
}

async function missingWarnings(model: FittedModel, eligible: number): Promise<Problem[]> {
  const missing = model.result.sample.dropped.flatMap(({ reason, source, rows }) =>
    reason === 'missing' && source ? { source, rows, of: eligible } : [],
  );
  const isLarge = ({ rows, of }: Loss) => rows > 0 && rows >= LARGE_SHARE * of;
  if (!missing.some(isLarge)) return [];
  const losses = model.probe()
    ? await withinPanel(
        model,
        missing.map(({ source }) => source),
      )
    : missing;
  const warnings: Problem[] = [];
  for (const loss of losses.filter(isLarge)) {
    const fix = await removal(model, loss);
    const message = `${inWords(loss)} are dropped because ${nameOf(loss.source) ?? loss.source} is missing, so the estimates describe only the rest. Check that those rows are like the others${fix ? ', or remove the variable to get them back' : ''}.`;
    warnings.push({ code: 'rows-lost', message, ...(fix && { fix }) });
  }
  return warnings;
}

function singletonWarnings({ dataset, formula, result }: FittedModel, eligible: number): Problem[] {
  const rows = result.sample.dropped.find(({ reason }) => reason === 'singleton')?.rows ?? 0;
  const explained = result.warnings.some(({ code }) => code === 'continuous-effect');
  if (rows < LARGE_SHARE_ALONE * eligible || explained || formula.fixedEffects.length === 0) return [];
  const levels = formula.fixedEffects.map(
    (names) =>
      groupRows(
        names.map((name) => findColumn(dataset, name).values),
        dataset.rows,
      ).count,
  );
  const finest = printFixedEffect(formula.fixedEffects[levels.indexOf(Math.max(...levels))]);
  if (formula.slopes) {
    const message = `${inWords({ rows, of: eligible })} are dropped because their level of a fixed effect has no more rows than parameters, counting its slopes. Check that the levels have rows enough for these slopes.`;
    return [{ code: 'rows-lost', message }];
  }
  const message = `${inWords({ rows, of: eligible })} are dropped because they are alone in a level of a fixed effect, and ${finest} has the most levels. Check that it names groups of rows, and is not a measured amount.`;
  return [{ code: 'rows-lost', message }];
}

export async function lostRows(model: FittedModel): Promise<Advice> {
  const { total, dropped } = model.result.sample;
  const eligible = total - (dropped.find(({ reason }) => reason === 'condition')?.rows ?? 0);
  return { warnings: [...(await missingWarnings(model, eligible)), ...singletonWarnings(model, eligible)] };
}
