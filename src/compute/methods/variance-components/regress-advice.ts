// What the tests of the regression of the firm effects can be trusted for.
import type { Advice } from '@compute/inference/test-advice';
import { rowsOfWorker, type Movers } from '@compute/regression/two-way/matches';
import { briefList, countInWords } from '@shared/wording';

/** With fewer, a 5% test that takes its noisy variance as known rejects over 7% of the time. */
const FEW_MOVERS = 15;

/**
 * The effective number of movers behind a coefficient, (Σ v)² / Σ v². Here v = Σ n_m c_m² is a mover's part in its
 * variance if all errors are alike, with c_m = d_m'K g, where `solved` is K g.
 */
export function effectiveMovers(movers: Movers, solved: Float64Array): number {
  const { starts, firms, sizes } = movers;
  let [parts, squares] = [0, 0];
  for (let mover = 0; mover + 1 < starts.length; mover++) {
    let [total, part] = [0, 0];
    for (let m = starts[mover]; m < starts[mover + 1]; m++) total += sizes[m] * solved[firms[m]];
    const mean = total / rowsOfWorker(movers, mover);
    for (let m = starts[mover]; m < starts[mover + 1]; m++) part += sizes[m] * (solved[firms[m]] - mean) ** 2;
    parts += part;
    squares += part * part;
  }
  return (parts * parts) / squares;
}

/** `tested` has the terms with a standard error, and `firm` is the name of the second effect. */
export function adviseOnRegression(tested: { term: string; movers: number }[], firm: string): Advice {
  if (tested.length === 0) return { warnings: [], notes: [] };
  const scope = `The standard errors cover the noise in the estimated effects of these levels of ${firm}. They do not cover the sampling of levels, so they are too small for a claim about others.`;
  const notes = [{ code: 'these-levels', message: scope }];
  const doubtful = tested.filter(({ movers }) => movers < FEW_MOVERS);
  if (doubtful.length === 0) return { warnings: [], notes };
  const fewest = Math.round(Math.min(...doubtful.map(({ movers }) => movers)));
  const [subject, verb] = doubtful.length === 1 ? ['estimate', 'rests'] : ['estimates', 'rest'];
  const message = `The ${subject} of ${briefList(doubtful.map(({ term }) => term))} ${verb} in effect on as few as ${countInWords(fewest, 'mover')}, so the test is likely to reject too often. Do not rely on a small p-value there.`;
  return { warnings: [{ code: 'concentrated-estimate', message }], notes };
}
