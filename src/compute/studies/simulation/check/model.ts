// The user's model, and its fit to another outcome. Vectors follow the sample's rows and are not scaled by √w.
import { SUP_DRAWS } from '@compute/inference/bands';
import { requireSuitableClusters } from '@compute/inference/variances/suitability';
import { designFor } from '@compute/methods/framework/design';
import { offers, seKindsOf, whyNot, type AnyModel } from '@compute/methods/framework/lookup';
import { modelMemory } from '@compute/methods/framework/memory';
import type { OwnFit } from '@compute/methods/framework/own-fit';
import { fitTwoStage, type TwoStageFit } from '@compute/methods/two-stage/stages';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { hasInstruments } from '@compute/model/formula/types';
import { addTo, dot } from '@compute/numerics/linalg/matrix';
import { applyTo } from '@compute/numerics/linalg/products';
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import { serialRuntime, type Runtime } from '@compute/numerics/runtime';
import { buildColumns, rawColumn } from '@compute/regression/columns';
import { prepareAbsorber, type Absorber } from '@compute/regression/fixed-effects/absorb';
import { fitLeastSquares, type Fit } from '@compute/regression/least-squares';
import { UserError } from '@shared/errors';
import type { CheckValues } from '@shared/experiments/check';
import { seKindOf } from '@shared/model';
import { INTERCEPT } from '@shared/result';
import type { SeKind } from '@shared/se-kinds';
import { countInWords } from '@shared/wording';
import type { ModelInput } from '../experiment';
import { findTarget, type Target } from './target';

export interface CheckedModel {
  /** The kinds of standard error that its method has. */
  kinds: SeKind[];
  design: Design;
  fit: Fit;
  absorber: Absorber | null;
  /** Where the model has instruments. Its `fit` is the one above. */
  stages?: TwoStageFit;
  /** The declared panel, or an event study's own. */
  panel?: { unit: string; time: string };
  target: Target;
}

/** Vectors over the rows that one draw holds: its errors, outcome, residuals and leverages. */
const VECTORS_PER_DRAW = 6;

/** Every thread makes draws of its own, and each draw tries every kind of standard error. */
function requireRoomForDraws(
  design: Design,
  spec: AnyModel,
  { band }: CheckValues,
  { memory }: Runtime,
): void {
  if (!memory) return;
  const rows = design.sample.rows.length;
  const { regressors, endogenous, instruments } = design;
  // A two-stage draw builds the columns of both stages anew, and a band keeps its normal draws.
  const columns = hasInstruments(design)
    ? 2 * regressors.length + instruments.length + VECTORS_PER_DRAW * endogenous.length
    : 0;
  const normals = band ? SUP_DRAWS.count * (regressors.length + endogenous.length) : 0;
  const draws = DOUBLE * memory.threads * (rows * (VECTORS_PER_DRAW + columns) + normals);
  requireMemory(
    memory,
    modelMemory(design, { ...spec, se: 'jackknife' }, memory.threads) + draws,
    `Simulating ${countInWords(rows, 'row')} on ${countInWords(memory.threads, 'thread')}`,
    'Check the model on a sample of the clusters, or give --threads a lower number.',
  );
}

export async function fitCheckedModel(
  { dataset, spec }: ModelInput & { spec: AnyModel },
  values: CheckValues,
  runtime: Runtime,
): Promise<CheckedModel> {
  if (!offers(spec, 'given-terms')) {
    throw new UserError(
      'unsupported',
      `“Check my inference” takes least-squares models, in one stage or two, and this one uses the estimator ${spec.estimator}. Check a least-squares model with the same clusters instead.`,
    );
  }
  const reason = whyNot(spec, ['linear-fit'], '“Check my inference”');
  if (reason) throw new UserError('unsupported', reason);
  requireSuitableClusters(seKindOf(spec), spec.cluster ?? []);
  const design = await designFor(dataset, spec, runtime);
  requireRoomForDraws(design, spec, values, runtime);
  const stages = hasInstruments(design) ? await fitTwoStage(design, runtime) : undefined;
  const fit = stages?.fit ?? (await fitLeastSquares(design, runtime));
  return {
    design,
    kinds: seKindsOf(spec),
    fit,
    stages,
    absorber: prepareAbsorber(fit.sample.effects, fit.sample.weights),
    panel: dataset.panel ?? spec.eventStudy,
    target: findTarget(design, fit, spec, values),
  };
}

/** The errors of a method's own fit are made to match the residuals of the regression that it gives for the purpose. */
export async function checkedOwnFit(
  { design }: OwnFit,
  target: Target,
  { dataset, spec }: ModelInput & { spec: AnyModel },
  values: CheckValues,
  runtime: Runtime,
): Promise<CheckedModel> {
  requireRoomForDraws(design, spec, values, runtime);
  const fit = await fitLeastSquares(design, runtime);
  if (!(fit.squares.residual > 1e-20 * fit.squares.total)) {
    throw new UserError(
      'no-residuals',
      'The estimated effects fit the outcome exactly, which leaves no errors to imitate. Check a model with more units.',
    );
  }
  const absorber = prepareAbsorber(fit.sample.effects, fit.sample.weights);
  return { design, kinds: seKindsOf(spec), fit, absorber, panel: spec.eventStudy ?? dataset.panel, target };
}

export const valuesOf = ({ sample }: Fit, { ingredients }: Regressor): Float64Array =>
  rawColumn(ingredients, sample.rows);

/** The outcome, had the coefficients been larger by `factor` times `change`. */
export function outcomeMovedBy(fit: Fit, change: Float64Array, factor = 1): Float64Array {
  const outcome = valuesOf(fit, fit.outcome);
  change.forEach((by, j) => by !== 0 && addTo(outcome, valuesOf(fit, fit.kept[j]), factor * by));
  return outcome;
}

/** The regressor, with other values on the sample's rows. */
export function withValues(
  { design }: CheckedModel,
  regressor: Regressor,
  onSample: Float64Array,
): Regressor {
  const { rows } = design.sample;
  const values = new Float64Array(design.dataset.rows);
  for (let i = 0; i < rows.length; i++) values[rows[i]] = onSample[i];
  return { ...regressor, ingredients: [{ values, power: 1 }] };
}

/** Projects on the basis that the model already has. */
export async function fitOutcome(model: CheckedModel, onSample: Float64Array): Promise<Fit> {
  const { fit, absorber, design } = model;
  const outcome = withValues(model, fit.outcome, onSample);
  const [{ values, mean, centredSquares, converged }] = await buildColumns(
    [outcome],
    fit.sample,
    { centre: design.hasConstant, absorber },
    serialRuntime,
  );
  const within = dot(values, values);
  const coordinates = Float64Array.from(fit.basis, (column) => dot(column, values));
  fit.basis.forEach((column, j) => addTo(values, column, -coordinates[j]));
  const coefficients = applyTo(fit.toCoefficients, coordinates);
  if (fit.kept.at(0)?.term === INTERCEPT) coefficients[0] += mean;
  const squares = {
    total: design.hasConstant ? centredSquares : within,
    within,
    residual: dot(values, values),
  };
  return { ...fit, outcome, coefficients, residuals: values, outcomeMean: mean, squares, converged };
}
