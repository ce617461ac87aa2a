import { holdConstant } from '@compute/data/level-basis';
import type { Design } from '@compute/model/design/design';
import { interceptRegressor, type Regressor } from '@compute/model/design/regressors';
import { hasInstruments } from '@compute/model/formula/types';
import type { Sample } from '@compute/model/sample/sample';
import { asRow, share } from '@compute/numerics/linalg/matrix';
import { requireMemory } from '@compute/numerics/memory-budget';
import type { Runtime } from '@compute/numerics/runtime';
import { rawColumn, scaleByWeights } from '@compute/regression/columns';
import { fitLeastSquares, fitTargets, type Fit } from '@compute/regression/least-squares';
import type { Dataset } from '@shared/data';
import { UserError, type Problem } from '@shared/errors';
import { countInWords } from '@shared/wording';
import { designFor } from '../framework/design';
import { modelMemory } from '../framework/memory';
import { centredBytes, solveCentred } from './centred/solve';
import { annihilatorOf, prepareControls, type Controls } from './controls';
import { solveDoublyRobust } from './doubly-robust';
import { solveOneSided } from './one-sided';
import { rulesOf, type Framework, type InternalIvSpec } from './options';
import { subtractPairs, transposePairs, type Pairs, type Solution } from './pairs';
import { findPairs, ruleColumns } from './rules/index';
import { controlWarnings, findTreatments } from './treatments';

/**
 * The matrix A of an internal-instrument model, as an operator. The instrument is A'x, so the estimate is x'Ay / x'Ax
 * for the treatment x and the outcome y.
 */
export interface Instrument extends Solution {
  design: Design;
  framework: Framework;
  centred: boolean;
  treatments: Regressor[];
  /** With the treatments as the last regressors. */
  leastSquares: Fit;
  /** The treatments and the outcome, scaled by √w. Centred, each has had M_R applied, which A does not notice. */
  columns: Float64Array[];
  /** The treatments as they weigh the scores: raw or, centred, with M_L applied. */
  xs: Float64Array[];
  /** Av, or A'v. */
  apply: (v: Float64Array, transposed?: boolean) => Float64Array;
  warnings: Problem[];
}

/** Each pair stores the partner's row (4 bytes) and its entry of B (8 bytes). */
const BYTES_PER_PAIR = 12;

type Annihilator = (v: Float64Array) => Float64Array;

/** An annihilator, both cluster by cluster and on whole vectors. */
interface Side extends Controls {
  annihilate: Annihilator;
}

const prepareSide = async (
  sample: Sample,
  basis: Float64Array[],
  allowSlow: boolean,
  runtime: Runtime,
): Promise<Side> => ({
  ...(await prepareControls(sample, basis, allowSlow, runtime)),
  annihilate: annihilatorOf(sample, basis),
});

/** M₂, which removes the intercept, the controls and the effects that cross the clusters, but not the nested ones. */
async function crossedSide(design: Design, allowSlow: boolean, runtime: Runtime): Promise<Side> {
  const effects = design.sample.effects.filter(({ nested }) => !nested);
  const sample = { ...design.sample, effects, primary: null };
  const lacksConstant = !holdConstant(effects) && holdConstant(design.sample.effects);
  const regressors = [...(lacksConstant ? [interceptRegressor()] : []), ...design.regressors];
  const [{ basis }] = await fitTargets({ ...design, sample, regressors }, [design.outcome], runtime);
  return prepareSide(sample, basis, allowSlow, runtime);
}

/** M_L and M_R. The paper's own versions have the identity where the centred ones have M₂. */
function annihilatorsOf(framework: Framework, full: Side, crossed: Side | null): [Annihilator, Annihilator] {
  const other =
    framework === 'doubly-robust' ? full.annihilate : (crossed?.annihilate ?? ((v: Float64Array) => v));
  return framework === 'design' ? [full.annihilate, other] : [other, full.annihilate];
}

function solveFor(
  framework: Framework,
  { annihilate: _full, ...full }: Side,
  other: Side | null,
  pairs: Pairs,
  xs: Float64Array[],
  runtime: Runtime,
): Solution | Promise<Solution> {
  if (framework === 'doubly-robust') return solveDoublyRobust(full, pairs, xs, runtime);
  const transposed = framework === 'design';
  const solved = transposed ? transposePairs(pairs) : pairs;
  if (!other) return solveOneSided(full, solved, { xs, transposed }, runtime);
  const { annihilate: _other, ...crossed } = other;
  return solveCentred({ full, crossed }, solved, { xs, transposed }, runtime);
}

export async function buildInstrument(
  dataset: Dataset,
  spec: InternalIvSpec,
  runtime: Runtime,
  allowSlow: boolean,
): Promise<Instrument> {
  const rules = rulesOf(spec.exclusion);
  if (spec.cluster?.length !== 1)
    throw new UserError(
      'needs-cluster',
      'Internal instruments need exactly one cluster variable: they assume that treatment in one cluster is unrelated to the errors in another. Choose one.',
    );
  if (rules.length === 0)
    throw new UserError(
      'no-exclusion',
      'Internal instruments need at least one "exclusion" rule, which says which rows’ treatments and errors may be related. Say what could go wrong by adding one, such as a rule of time or distance.',
    );
  const design = await designFor(dataset, spec, runtime, ruleColumns(dataset, rules));
  if (hasInstruments(design)) {
    throw new UserError(
      'unsupported',
      'Internal instruments are made from the treatment itself. Remove the outside instruments from the formula.',
    );
  }
  const treatments = findTreatments(design, spec.treatment);
  const controls = { ...design, regressors: design.regressors.filter((each) => !treatments.includes(each)) };
  const leastSquares = await fitLeastSquares(controls, runtime, treatments);
  const lost = treatments.find((treatment) => !leastSquares.kept.includes(treatment));
  if (lost) {
    throw new UserError(
      'no-variation',
      `The treatment ${lost.term} has no variation left once the other terms and the fixed effects are removed. Remove those that determine it.`,
    );
  }
  const { sample } = design;
  const { pairs, warnings } = findPairs(dataset, sample, rules);
  const requireRoom = (bytes: number) =>
    requireMemory(
      runtime.memory,
      modelMemory(design, spec, 1) + BYTES_PER_PAIR * pairs.partners.length + bytes,
      `With ${countInWords(pairs.partners.length, 'pair')} of rows that may be related, the model`,
      'Shorten the horizon, radius or steps, or estimate on a sample of the clusters.',
    );
  requireRoom(0);

  const { framework = 'outcome', centred = false } = spec;
  const full = await prepareSide(sample, leastSquares.basis.slice(0, -treatments.length), allowSlow, runtime);
  const crossed =
    centred && framework !== 'doubly-robust' ? await crossedSide(controls, allowSlow, runtime) : null;
  if (crossed) requireRoom(centredBytes(full, crossed, pairs));
  const [left, right] = annihilatorsOf(framework, full, crossed);
  const raw = [...treatments, design.outcome].map(({ ingredients }) => rawColumn(ingredients, sample.rows));
  for (const values of raw) scaleByWeights(values, sample.weights);
  const xs = raw.slice(0, -1).map((x) => (centred ? share(asRow(left(x))).data : x));
  const solution = await solveFor(framework, full, crossed, pairs, xs, runtime);
  // A = M − M_L B M_R = M_L (I − B) M_R, since M_L M_R = M. The design framework has solved for B'.
  const apply = (v: Float64Array, transposed = false): Float64Array => {
    const [outer, inner] = transposed ? [right, left] : [left, right];
    return outer(subtractPairs(solution.b, inner(v), transposed !== (framework === 'design')));
  };
  return {
    ...solution,
    ...{ design, framework, centred, treatments, leastSquares, xs, apply },
    columns: centred ? raw.map(right) : raw,
    warnings: [...warnings, ...controlWarnings(treatments, controls.regressors)],
  };
}
