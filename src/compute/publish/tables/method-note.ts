import { differencesBetween, namesOf, type Aspect } from '@compute/inference/cross-validation/comparable';
import {
  byColumn,
  sentencesByColumn,
  type Describe,
  type SpecifiedResult,
} from '@compute/methods/framework/publishing/columns';
import { hasRow, type TableOptions } from '@compute/methods/framework/publishing/table-options';
import {
  clustered,
  clusterT,
  isAdjusted,
  jackknifeErrors,
} from '@compute/methods/framework/publishing/words';
import { hasConfidenceSets, ownAbsenceOf, standsApart } from '@compute/methods/framework/reading';
import { fromProjections } from '@shared/approximation';
import { drawsInWords } from '@shared/bootstrap';
import { percent } from '@shared/print-estimate';
import type { ModelResult } from '@shared/result';
import type { SeKind } from '@shared/se-kinds';
import { quoted } from '@shared/table-cells';
import { listInWords } from '@shared/wording';
import { adjustedSentences } from './adjusted-rows';
import { assumptionsOf, CHOICES, referenceLevels } from './choices';
import { hiddenSources, rowNamer } from './coefficient-rows';
import { BEST_MARK, contests, criteriaOf } from './fit-rows';
import { hypothesisSentences } from './hypothesis-rows';
import { byMethod, methodRowSentences, publishingOf } from './method-parts';
import { bootstrapInBraces } from './options';
import { ratioSentences } from './scales';
import { secondTestSentences } from './second-test-rows';
import { starSurpriseSentences } from './star-note';
import { yesNoSentences } from './yes-no-rows';

const estimatorWords: Describe = (result) => {
  const publishing = publishingOf(result);
  const weighted = result.weights ? ` weighted by ${result.weights}` : '';
  return `${publishing.name(result)}${weighted}${publishing.detail?.(result) ?? ''}`;
};

const residualT: Describe = () => 't with the residual degrees of freedom';

/** With very many fixed effects the jackknife goes without its adjustment, so the figures decide the words. */
const jackknifeT: Describe = (result) =>
  result.coefficients.some(isAdjusted)
    ? 't with Hansen’s adjusted degrees of freedom and scale'
    : clusterT(result);

const byLeverage =
  (name: string): Describe =>
  ({ seProjections }) =>
    `heteroskedasticity-robust (${name}${seProjections ? `, approximate, as ${fromProjections(seProjections)}` : ''})`;

/** A method words the kinds that are its alone. */
const SE_WORDS: Partial<Record<SeKind, { errors: Describe; distribution: Describe }>> = {
  jackknife: { errors: jackknifeErrors, distribution: jackknifeT },
  cr1: { errors: (result) => `cluster-robust (CR1), ${clustered(result)}`, distribution: clusterT },
  cr3: { errors: (result) => `jackknife (CR3), ${clustered(result)}`, distribution: clusterT },
  'leave-out': {
    errors: (result) => `leave-out (Kline, Saggio and Sølvsten), ${clustered(result)}`,
    distribution: clusterT,
  },
  'leave-out-detrended': {
    errors: (result) =>
      `leave-out (Kline, Saggio and Sølvsten) with the outcome detrended by the fixed effects, ${clustered(result)}`,
    distribution: clusterT,
  },
  cr2: {
    errors: (result) => `bias-reduced (CR2), ${clustered(result)}`,
    distribution: () => 't with Satterthwaite’s degrees of freedom',
  },
  cr0: {
    errors: (result) => `cluster-robust with no small-sample factor (CR0), ${clustered(result)}`,
    distribution: clusterT,
  },
  hc3: { errors: byLeverage('HC3'), distribution: residualT },
  hc2: { errors: byLeverage('HC2'), distribution: residualT },
  hc1: { errors: () => 'heteroskedasticity-robust (HC1)', distribution: residualT },
  iid: { errors: () => 'classical (homoskedastic)', distribution: residualT },
};

const ASPECT_WORDS: Record<Aspect, string> = {
  data: 'data sets',
  outcome: 'outcome',
  estimator: 'estimator',
  rows: 'sample',
  weights: 'weights',
  clusters: 'clusters',
  effects: 'nested fixed effects',
};

const unbreakable = (text: string) => text.replaceAll(' ', '\u00a0');

const errorsOf: Describe = (result) => {
  const usual = SE_WORDS[result.se]?.errors(result) ?? result.se;
  return publishingOf(result).errors?.(result, usual) ?? usual;
};

const distributionOf: Describe = (result) => {
  const usual = SE_WORDS[result.se]?.distribution(result) ?? 't';
  return publishingOf(result).distribution?.(result, usual) ?? usual;
};

function starSentence(results: ModelResult[], levels: number[]): string {
  const printed = (level: number) => (Number(level.toFixed(2)) === level ? level.toFixed(2) : String(level));
  const marks = levels.map((level, index) => `${'*'.repeat(index + 1)} p < ${printed(level)}`);
  return `${marks.map(unbreakable).join(', ')}, from ${byColumn(results, distributionOf)}.`;
}

function statisticSentences(results: ModelResult[], { statistic, levels }: TableOptions): string[] {
  const errors = byColumn(results, errorsOf);
  if (statistic === 'se') return [`Standard errors in parentheses: ${errors}.`];
  const basis = `Standard errors: ${errors}.`;
  const reference = byColumn(results, distributionOf);
  if (statistic === 'none') return levels.length > 0 ? [basis] : [];
  if (statistic === 'p') return [`In parentheses, p-values from ${reference}.`, basis];
  if (statistic === 'ci') {
    const interval: Describe = (result) =>
      `${percent(result.level)} confidence ${hasConfidenceSets(result) ? 'sets' : 'intervals'} from ${distributionOf(result)}`;
    return [`In square brackets, ${byColumn(results, interval)}.`, basis];
  }
  const scaled = results.filter(({ coefficients }) => coefficients.some(isAdjusted));
  const where = scaled.length < results.length ? ` in ${namesOf(scaled)}` : '';
  const limits = new Set(scaled.flatMap((result) => publishingOf(result).scaledTerms ?? []));
  const partly = limits.size > 0 ? ` (${[...limits].join('; ')})` : '';
  return [
    `In parentheses, t statistics${scaled.length > 0 ? `, multiplied by Hansen’s scale${where}${partly}` : ''}.`,
    basis,
  ];
}

function secondSentences({ seconds, statistic, levels }: TableOptions): string[] {
  const all = [...seconds.values()];
  const fits = all.flatMap((second) => ('error' in second ? [] : second));
  const refused = all.flatMap((second) => ('error' in second ? second.name : []));
  const place =
    statistic === 'ci'
      ? 'Single figures in square brackets are standard errors'
      : 'Standard errors in square brackets';
  return [
    ...(fits.length > 0
      ? [`${place}: ${byColumn(fits, errorsOf)}${levels.length > 0 ? '; they do not decide the stars' : ''}.`]
      : []),
    ...(refused.length > 0
      ? [`The second kind of standard error is not available for ${listInWords(refused)}.`]
      : []),
  ];
}

const MAX_HIDDEN_NAMED = 8;

function hiddenSentences(results: ModelResult[], options: TableOptions): string[] {
  const hidden = hiddenSources(results, options);
  if (hidden.length === 0) return [];
  const names =
    hidden.length > MAX_HIDDEN_NAMED ? `${hidden.length} further terms` : listInWords(hidden.map(quoted));
  return [`Coefficients on ${names} are not shown.`];
}

function bootstrapSentences(results: ModelResult[], options: TableOptions): string[] {
  if (!options.fit.has('bootstrap')) return [];
  const shown = results.filter(({ bootstrap, coefficients }) =>
    coefficients.some((each) => hasRow(each, options) && bootstrap?.some(({ term }) => term === each.term)),
  );
  if (shown.length === 0) return [];
  const draws = byColumn(shown, ({ bootstrap = [] }) => drawsInWords(bootstrap[0]));
  return [
    `In ${bootstrapInBraces(options) ? 'braces' : 'square brackets'}, wild cluster bootstrap p-values (null imposed, CR1 t statistic) from ${draws}.`,
  ];
}

/** Without clusters the CCV is the CV, and as approximate. */
function approximationSentences(results: ModelResult[], criteria: ReturnType<typeof criteriaOf>): string[] {
  return criteria.flatMap(({ key, label, value }) => {
    const shown = results.filter((result) => value(result) !== null);
    const approximate = shown.filter(
      ({ fit, clusters }) => fit.cvProjections && (key === 'cv' || clusters.length === 0),
    );
    const projections = approximate.at(0)?.fit.cvProjections;
    const where = approximate.length < shown.length ? ` in ${namesOf(approximate)}` : '';
    return projections ? `${label} is approximate${where}, as ${fromProjections(projections)}.` : [];
  });
}

/** Models are ranked within their panel. */
function criterionSentences(panels: ModelResult[][], options: TableOptions): string[] {
  const criteria = criteriaOf(panels.flat(), options);
  const sentences = criteria.map(({ label, meaning }) => `${label} is ${meaning}.`);
  sentences.push(...approximationSentences(panels.flat(), criteria));
  const isValidated = (result: ModelResult) => criteria.some(({ value }) => value(result) !== null);
  const differences = panels.flatMap((results) => differencesBetween(results.filter(isValidated)));
  const aspects = listInWords([...new Set(differences.map(({ aspect }) => ASPECT_WORDS[aspect]))]);
  const sets = new Set(
    panels.flatMap((results) => criteria.flatMap(({ value }) => contests(results, value).map(namesOf))),
  );
  if (sets.size > 0) {
    const scope = aspects ? `among ${[...sets].join(', and among ')}` : 'in its row';
    sentences.push(`${BEST_MARK} marks the lowest value ${scope}.`);
  }
  if (aspects) sentences.push(`Columns that differ in their ${aspects} are not ranked against each other.`);
  return sentences;
}

/** Says how the figures in each column were made. */
export function methodNote(panels: SpecifiedResult[][], options: TableOptions): string {
  const results = panels.flat();
  const hasOmitted = results.some((result) =>
    result.coefficients.some(
      (each) => each.omitted && hasRow(each, options) && !ownAbsenceOf(each.term, result),
    ),
  );
  // A method with a table of its own may have nothing that has a standard error.
  const tested = results.filter(
    (result) => !standsApart(result) || result.coefficients.some((each) => hasRow(each, options)),
  );
  const inference = () => [
    ...statisticSentences(tested, options),
    ...secondSentences(options),
    ...(options.levels.length > 0 ? [starSentence(tested, options.levels)] : []),
  ];
  return [
    `Estimated by ${byColumn(results, estimatorWords)}.`,
    ...assumptionsOf(results).flatMap((clause) => sentencesByColumn(results, () => clause)),
    ...CHOICES.flatMap((choice) => sentencesByColumn(results, choice)),
    ...sentencesByColumn(results, (result) => referenceLevels(result, options)),
    ...ratioSentences(results, options),
    ...byMethod(results).flatMap(([{ table }, own]) => table?.notes(own) ?? []),
    ...(tested.length > 0 ? inference() : []),
    ...starSurpriseSentences(panels, options),
    ...bootstrapSentences(results, options),
    ...adjustedSentences(rowNamer(results, options), options),
    ...secondTestSentences(results, options),
    ...hiddenSentences(results, options),
    ...methodRowSentences('terms', results, options),
    ...yesNoSentences(panels, options),
    ...(results.some(({ fixedEffects }) => fixedEffects.some(({ slopes }) => slopes))
      ? ['A row of slopes marks the models in which each level has a slope of its own.']
      : []),
    ...(hasOmitted ? ['An omitted term is collinear with other terms or the fixed effects.'] : []),
    ...methodRowSentences('statistics', results, options),
    ...hypothesisSentences(results, options),
    ...(options.fit.has('pseudoR2') && results.some(({ fit }) => fit.pseudoR2 !== undefined)
      ? ['The pseudo-R² is McFadden’s.']
      : []),
    ...criterionSentences(panels, options),
  ].join(' ');
}
