import { percent } from '@shared/print-estimate';
import { countInWords } from '@shared/wording';
import { sentencesByColumn } from '../framework/publishing/columns';
import type { Publishing } from '../framework/publishing/hooks';
import { termList } from '../framework/publishing/words';
import { WORKS } from '../framework/publishing/works';
import type { ComponentOptions } from './options';
import { effectNames, type Decomposed } from './parts';
import { SIMULATION_LEVEL, type ComponentsExtra } from './result';
import { tableSections } from './table';

export const TABLE_TITLE = 'Variance decomposition';

function leftOut(result: Decomposed): string {
  const { leaveOut, movers, workers } = result.components;
  const [first, second] = effectNames(result, 'term');
  if (leaveOut === 'row') return 'the correction leaves out one observation at a time';
  const stayers = `, and one observation where there is no move, so the variance of the ${first} effects is an upper bound if errors are positively correlated within a match`;
  return `the correction leaves out one ${first}–${second} match at a time${movers < workers ? stayers : ''}`;
}

function controls({ components }: Decomposed): string {
  const sources = [...new Set(components.controls.map(({ source }) => source))];
  if (sources.length === 0) return 'there are no controls';
  const omitted = components.controls.filter(({ estimate }) => estimate === null).map(({ term }) => term);
  const lost = omitted.length > 0 ? `, with ${termList(omitted)} omitted as collinear` : '';
  return `the ${sources.length > 1 ? 'controls are' : 'control is'} ${termList(sources)}${lost}`;
}

function pruning(result: Decomposed): string {
  const [first, second] = effectNames(result, 'term');
  return `the data are pruned to the largest set in which the levels of ${second} stay connected without any one level of ${first}, less the levels of ${first} seen only once`;
}

const leverages = ({ components: { leverages: count, seed } }: Decomposed): string =>
  count === 'exact'
    ? 'leverages are exact'
    : `leverages come from ${count.toLocaleString('en-US')} random projections with seed ${seed}`;

function moverWords(result: Decomposed): string {
  const [first, second] = effectNames(result, 'term');
  return `movers are the levels of ${first} seen with more than one level of ${second}`;
}

function regression(result: Decomposed): string {
  if (result.coefficients.length === 0) return '';
  const terms = termList([...new Set(result.coefficients.map(({ source }) => source))]);
  return `the estimated ${effectNames(result, 'term')[1]} effects are regressed on ${terms}, over the observations and with an intercept`;
}

function oddities({ components: { rows, correlation } }: Decomposed): string {
  if (rows.some(({ name, estimate }) => name !== 'covariance' && estimate < 0))
    return 'a corrected variance is negative because the estimated noise exceeds the spread of the effects, so there is no correlation';
  return Math.abs(correlation.estimate ?? 0) > 1
    ? 'the corrected correlation lies outside −1 to 1 because its parts are corrected separately'
    : '';
}

function tableNotes(results: Decomposed[]): string[] {
  const projected = results.filter(({ components }) => components.leverages !== 'exact');
  const lacking = projected.some(({ coefficients }) => coefficients.length > 0)
    ? ['the standard errors do not include it']
    : [];
  const margin = `After ± is the simulation error, a ${percent(SIMULATION_LEVEL)} margin for the projections, and not for sampling`;
  return [
    ...sentencesByColumn(results, moverWords),
    'Shares are of the outcome’s variance before any controls are subtracted, and the covariance counts twice in them.',
    ...sentencesByColumn(results, oddities),
    ...(projected.length > 0 ? [`${[margin, ...lacking].join('; ')}.`] : []),
    ...sentencesByColumn(results, regression),
  ];
}

const sizeOf = ({ n, components: { unpruned, movers } }: Decomposed): string =>
  `pruning leaves ${n.toLocaleString('en-US')} of ${countInWords(unpruned.rows, 'observation')}, with ${countInWords(movers, 'mover')}`;

export const publish: Publishing<ComponentOptions, ComponentsExtra> = {
  name: () => 'least squares, with the leave-out correction of Kline, Saggio and Sølvsten',
  errors: () => 'leave-out',
  distribution: () => 'the normal distribution',
  choices: { identification: leftOut, terms: controls, timing: leverages, dropped: pruning },
  table: { title: TABLE_TITLE, sections: tableSections, notes: tableNotes },
  report: {
    name: () => ['the leave-out variance decomposition of ', WORKS.kss],
    errors: () => ['plug-in and bias-corrected variance components'],
    clauses: (result) => [
      [sizeOf(result)],
      result.coefficients.length > 0
        ? [`${regression(result)}, with leave-out standard errors and the normal distribution`]
        : [],
    ],
  },
};
