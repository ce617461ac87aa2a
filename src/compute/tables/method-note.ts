import type { EstimatorName, SeKind } from '@shared/analysis';
import { drawsInWords } from '@shared/bootstrap';
import { GROUP_CHOICE_WORDS } from '@shared/grouped';
import type { ModelResult } from '@shared/result';
import { listInWords } from '@shared/wording';
import { differencesBetween, namesOf, type Aspect } from '../selection/compare-aspects';
import { STAR_LEVELS } from './coefficient-rows';
import { BEST_MARK, contests, criteriaOf } from './fit-rows';
import { internalIvSentences } from './internal-iv-rows';

type Describe = (result: ModelResult) => string;

const afterSelection =
  (selector: string): Describe =>
  ({ weights }) =>
    `least squares${weights ? ` weighted by ${weights}` : ''} on the terms chosen by ${selector}, with standard errors that do not account for the selection`;

const weighted: Describe = ({ weights }) => (weights ? ` weighted by ${weights}` : '');

const ESTIMATOR_WORDS: Record<EstimatorName, Describe> = {
  ols: ({ weights, firstStages }) => {
    if (firstStages) return `two-stage least squares${weights ? ` weighted by ${weights}` : ''}`;
    return weights ? `least squares weighted by ${weights}` : 'ordinary least squares';
  },
  'internal-iv': ({ internalIv }) =>
    `internal instruments (${internalIv?.framework.replace('-', ' ')} framework)`,
  grouped: (result) => {
    const { selectedBy = 'cv', standardized } = result.grouped ?? {};
    const scale = standardized ? ' on standardised regressors' : '';
    return `grouped parameters${scale}${weighted(result)}, with the number of groups ${GROUP_CHOICE_WORDS[selectedBy]}`;
  },
  'post-lasso': afterSelection('the lasso'),
  'post-dantzig': afterSelection('the Dantzig selector'),
};

const clustered = ({ clusterBy }: ModelResult) =>
  clusterBy.length > 0
    ? `clustered by ${listInWords(clusterBy)}`
    : 'with each observation as its own cluster';

const clusterT: Describe = ({ clusterBy }) =>
  `t(G − 1) for G clusters${clusterBy.length > 1 ? ' in the smaller dimension' : ''}`;

const residualT: Describe = () => 't with the residual degrees of freedom';

/** With very many fixed effects the jackknife goes without its adjustment, so the figures decide the words. */
const jackknifeT: Describe = (result) =>
  result.coefficients.some(({ scale }) => scale !== null && scale !== 1)
    ? 't with Hansen’s adjusted degrees of freedom and scale'
    : clusterT(result);

const SE_WORDS: Record<SeKind, { errors: Describe; distribution: Describe }> = {
  jackknife: { errors: (result) => `jackknife, ${clustered(result)}`, distribution: jackknifeT },
  cr1: { errors: (result) => `cluster-robust (CR1), ${clustered(result)}`, distribution: clusterT },
  cr3: { errors: (result) => `jackknife (CR3), ${clustered(result)}`, distribution: clusterT },
  'leave-out': {
    errors: (result) => `leave-out (Kline, Saggio and Sølvsten), ${clustered(result)}`,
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
  hc3: { errors: () => 'heteroskedasticity-robust (HC3)', distribution: residualT },
  hc2: { errors: () => 'heteroskedasticity-robust (HC2)', distribution: residualT },
  hc1: { errors: () => 'heteroskedasticity-robust (HC1)', distribution: residualT },
  iid: { errors: () => 'classical (homoskedastic)', distribution: residualT },
};

const ASPECT_WORDS: Record<Aspect, string> = {
  outcome: 'outcome',
  rows: 'sample',
  weights: 'weights',
  clusters: 'clusters',
  effects: 'nested fixed effects',
};

/** One phrase if it holds for every column, and otherwise each phrase with its columns. */
function byColumn(results: ModelResult[], describe: Describe): string {
  const phrases = [...Map.groupBy(results, describe)];
  if (phrases.length === 1) return phrases[0][0];
  return phrases.map(([phrase, columns]) => `${phrase}, in ${namesOf(columns)}`).join('; ');
}

const unbreakable = (text: string) => text.replaceAll(' ', '\u00a0');

/** The number of folds, where the jackknife is over folds instead of clusters. */
const jackknifeFolds = ({ se, grouped }: ModelResult) => (se === 'jackknife' ? grouped?.folds : null);

const errorsOf: Describe = (result) => {
  const folds = jackknifeFolds(result);
  if (folds) {
    const whole = result.clusterBy.length > 0 ? ` of whole ${result.clusterBy[0]} clusters` : '';
    return `jackknife over ${folds} folds${whole}, with the grouping redone without each fold`;
  }
  const errors = SE_WORDS[result.se].errors(result);
  return result.grouped ? `${errors}, treating the grouping as known` : errors;
};

const distributionOf: Describe = (result) => {
  if (result.internalIv) return 'the Anderson–Rubin test against χ²(1)';
  const folds = jackknifeFolds(result);
  return folds ? `t(${folds - 1})` : SE_WORDS[result.se].distribution(result);
};

function starSentence(results: ModelResult[]): string {
  const levels = STAR_LEVELS.map((level, index) => `${'*'.repeat(index + 1)} p < ${level.toFixed(2)}`);
  return `${levels.map(unbreakable).join(', ')}, from ${byColumn(results, distributionOf)}.`;
}

function bootstrapSentences(results: ModelResult[], collapsed: string[]): string[] {
  const shown = results.filter(({ bootstrap, coefficients }) =>
    coefficients.some(
      ({ term, source }) => !collapsed.includes(source) && bootstrap?.some((row) => row.term === term),
    ),
  );
  if (shown.length === 0) return [];
  const draws = byColumn(shown, ({ bootstrap = [] }) => drawsInWords(bootstrap[0]));
  return [
    `In square brackets, wild cluster bootstrap p-values (null imposed, CR1 t statistic) from ${draws}.`,
  ];
}

function criterionSentences(results: ModelResult[]): string[] {
  const criteria = criteriaOf(results);
  const sentences = criteria.map(({ label, meaning }) => `${label} is ${meaning}.`);
  const validated = results.filter((result) => criteria.some(({ value }) => value(result) !== null));
  const aspects = listInWords(differencesBetween(validated).map(({ aspect }) => ASPECT_WORDS[aspect]));
  const sets = new Set(criteria.flatMap(({ value }) => contests(results, value).map(namesOf)));
  if (sets.size > 0) {
    const scope = aspects ? `among ${[...sets].join(', and among ')}` : 'in its row';
    sentences.push(`${BEST_MARK} marks the lowest value ${scope}.`);
  }
  if (aspects) sentences.push(`Columns that differ in their ${aspects} are not ranked against each other.`);
  return sentences;
}

/** Says how the figures in each column were made. */
export function methodNote(results: ModelResult[], stars: boolean, collapsed: string[]): string {
  const hasOmitted = results.some(
    (result) => !result.internalIv && result.coefficients.some(({ omitted }) => omitted),
  );
  return [
    `Estimated by ${byColumn(results, (result) => ESTIMATOR_WORDS[result.estimator](result))}.`,
    `Standard errors in parentheses: ${byColumn(results, errorsOf)}.`,
    ...(stars ? [starSentence(results)] : []),
    ...bootstrapSentences(results, collapsed),
    ...(hasOmitted ? ['An omitted term is collinear with other terms or the fixed effects.'] : []),
    ...internalIvSentences(results),
    ...criterionSentences(results),
  ].join(' ');
}
