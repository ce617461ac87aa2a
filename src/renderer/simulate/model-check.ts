import type { Capability } from '@compute/methods/framework/capabilities';
import { madeBy } from '@compute/methods/framework/method';
import { twoStage } from '@compute/methods/two-stage/index';
import { resultOffers } from '@renderer/methods/framework/lookup';
import { overallTerm } from '@renderer/models/results/interest';
import { EXPERIMENTS } from '@shared/experiments/index';
import type { ModelSpec } from '@shared/model';
import { INTERCEPT, type ModelResult } from '@shared/result';
import type { SimulationChoices } from '@shared/simulation-run';

type Values = SimulationChoices['parameters'];

/** The experiment that a model's own results offer. */
export const [MODEL_CHECK] = EXPERIMENTS.filter(({ needsModel }) => needsModel);

const PREFIXES = { term: '', test: 'Joint test: ', band: 'Band: ' };
const KINDS = ['term', 'test', 'band'] as const;

const targetOf = (kind: (typeof KINDS)[number], name: string) => ({
  kind,
  name,
  value: `${kind} ${name}`,
  label: PREFIXES[kind] + name,
});
type Target = ReturnType<typeof targetOf>;

/** The overall effect or the endogenous ones come first. */
function testableTerms(result: ModelResult): string[] {
  const firstStages = madeBy(twoStage, result) ? result.firstStages : [];
  const terms = result.coefficients.filter(({ term, omitted }) => !omitted && term !== INTERCEPT);
  return [...new Set([overallTerm(result) ?? [], [...firstStages, ...terms].map(({ term }) => term)].flat())];
}

/** Tests and bands come first, since the coefficients may be many. */
export const targetsOf = (result: ModelResult): Target[] => [
  ...result.tests.map(({ name }) => targetOf('test', name)),
  ...result.bands.map(({ name }) => targetOf('band', name)),
  ...testableTerms(result).map((term) => targetOf('term', term)),
];

export function chosenTarget(result: ModelResult, values: Values): Target {
  const kind = KINDS.find((one) => values[one]);
  return kind ? targetOf(kind, String(values[kind])) : targetOf('term', testableTerms(result)[0]);
}

/** A placebo shuffles one term, so it does not outlast the choice of a test or a band. */
export const withTarget = (values: Values, { kind, name }: Target): Values => ({
  ...values,
  ...Object.fromEntries(KINDS.map((one) => [one, one === kind ? name : ''])),
  ...(kind !== 'term' && { scheme: 'outcomes' }),
});

/** Whether a setting bears on this model and target. A placebo chosen earlier stays in view, to be undone. */
export function playsPart(key: string, result: ModelResult, values: Values): boolean {
  const instrumented = madeBy(twoStage, result);
  if (key === 'endogeneity') return instrumented;
  const isRegression = !instrumented && !overallTerm(result);
  if (key === 'bootstrap') return isRegression && !values.band && result.clusterBy.length === 1;
  if (key === 'scheme') return values.scheme === 'placebo' || (isRegression && !values.test && !values.band);
  return true;
}

export const CHECK_NEEDS: Capability[] = ['given-terms', 'linear-fit'];

export const hasTermToCheck = (result: ModelResult): boolean =>
  EXPERIMENTS.includes(MODEL_CHECK) && testableTerms(result).length > 0;

export const canBeChecked = (model: ModelSpec, result: ModelResult): boolean =>
  resultOffers(model, result, ...CHECK_NEEDS) && hasTermToCheck(result);
