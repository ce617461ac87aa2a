import type { Problem } from '@shared/errors';
import { MAX_PROJECTIONS } from '@shared/limits';
import type { ModelResult } from '@shared/result';
import { briefList, listInWords } from '@shared/wording';
import type { ComponentsExtra } from './result';

type Result = Pick<ModelResult, 'n' | 'fixedEffects' | 'coefficients'> & ComponentsExtra;

/** A simulation error above this share of a variance would show in its second digit. */
const IMPRECISE = 0.05;

function signWarnings({
  components: { rows, correlation },
  fixedEffects: [worker, firm],
}: Result): Problem[] {
  const negative = rows
    .filter(({ name, estimate }) => name !== 'covariance' && estimate < 0)
    .map(({ name }) => (name === 'firm' ? firm : worker).name);
  if (negative.length > 0) {
    const message = `The corrected variance of the ${listInWords(negative)} effects is negative, because the noise that is taken out exceeds their whole spread, and so there is no correlation. Read it as a variance that these data cannot tell from zero; more movers would make it more precise.`;
    return [{ code: 'negative-component', message }];
  }
  if (Math.abs(correlation.estimate ?? 0) <= 1) return [];
  const message =
    'The corrected correlation lies outside −1 to 1, because its three parts are corrected separately and one of the variances is imprecise. Report the covariance instead.';
  return [{ code: 'correlation-range', message }];
}

function simulationWarnings({ components: { rows, leverages } }: Result): Problem[] {
  const [firm, , worker] = rows;
  const isLoose = [firm, worker].some(
    ({ simulationError, plugIn, estimate }) =>
      (simulationError ?? 0) > IMPRECISE * Math.max(Math.abs(estimate), plugIn / 10),
  );
  if (leverages === 'exact' || !isLoose) return [];
  const more = Math.min(MAX_PROJECTIONS, 4 * leverages);
  return [
    {
      code: 'simulation-error',
      message: `With ${leverages} random projections, the simulation error is large beside a corrected variance. Four times as many would halve it.`,
      ...(more > leverages && {
        fix: { kind: 'change-model', label: `Use ${more} projections`, changes: { leverages: more } },
      }),
    },
  ];
}

function termWarnings({ coefficients, components: { controls }, fixedEffects: [, firm] }: Result): Problem[] {
  const lost = controls.filter(({ estimate }) => estimate === null).map(({ term }) => term);
  const omitted = coefficients.filter((row) => row.omitted).map(({ term }) => term);
  const lacking = coefficients
    .filter(({ estimate, se }) => estimate !== null && estimate !== 0 && se === null)
    .map(({ term }) => term);
  const warnings: Problem[] = [];
  if (lost.length > 0) {
    const message = `Among the controls, ${briefList(lost)} had to be omitted as collinear with the others and the fixed effects. Which one is omitted moves variance into or out of the effects, so remove one yourself, as with age beside year effects.`;
    warnings.push({ code: 'omitted', message });
  }
  if (omitted.length > 0) {
    const message = `The regression of the ${firm.name} effects omits ${briefList(omitted)}: constant, or collinear with earlier terms.`;
    warnings.push({ code: 'omitted', message });
  }
  if (lacking.length > 0) {
    const message = `The estimated variance of ${briefList(lacking)} is negative, so there is no standard error. The leave-out variance is unbiased, but can fall below zero when few movers inform a term.`;
    warnings.push({ code: 'negative-variance', message });
  }
  return warnings;
}

function pruningWarnings({ n, components: { unpruned }, fixedEffects: [, firm] }: Result): Problem[] {
  if (2 * n >= unpruned.rows) return [];
  const message = `Only ${Math.round((100 * n) / unpruned.rows)}% of the rows are in the leave-one-out connected set, and the figures describe those rows alone. They favour the levels of ${firm.name} with many movers; more periods would connect more.`;
  return [{ code: 'much-pruned', message }];
}

export const componentWarnings = (result: Result): Problem[] =>
  [signWarnings, pruningWarnings, simulationWarnings, termWarnings].flatMap((find) => find(result));

export function componentNotes({ components, fixedEffects: [worker, firm] }: Result): Problem[] {
  if (components.leaveOut === 'row' || components.movers === components.workers) return [];
  const message = `Any ${worker.name} with just one ${firm.name} can be left out only a row at a time. So the variance of the ${worker.name} effects is an upper bound if errors are positively correlated within a match.`;
  return [{ code: 'upper-bound', message }];
}
