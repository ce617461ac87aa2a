// The user's model, and its fit to another outcome. Vectors follow the sample's rows and are not scaled by √w.
import { seKindOf, type ModelSpec } from '@shared/analysis';
import { UserError } from '@shared/errors';
import { INTERCEPT } from '@shared/result';
import { nearest } from '@shared/suggest';
import { countInWords } from '@shared/wording';
import { buildColumns, rawColumn } from '../../design/columns';
import { buildDesign, type Design } from '../../design/design';
import { type Regressor } from '../../design/regressors';
import { prepareAbsorber, type Absorber } from '../../effects/absorb';
import { hasInstruments } from '../../formula/types';
import { requireSuitableClusters } from '../../inference/suitability';
import { addTo, dot } from '../../linalg/matrix';
import { applyTo } from '../../linalg/products';
import { DOUBLE, requireMemory } from '../../memory/budget';
import { modelMemory } from '../../memory/model';
import { fitLeastSquares, type Fit } from '../../regression/least-squares';
import { serialRuntime, type Runtime } from '../../runtime';
import type { ModelInput } from '../experiment';

export interface CheckedModel {
  design: Design;
  fit: Fit;
  absorber: Absorber | null;
  /** The term's place among the kept regressors. */
  index: number;
}

/** Vectors over the rows that one draw holds: its errors, outcome, residuals and leverages. */
const VECTORS_PER_DRAW = 6;

/** Every thread makes draws of its own, and each draw tries every kind of standard error. */
function requireRoomForDraws(design: Design, spec: ModelSpec, { memory }: Runtime): void {
  if (!memory) return;
  const rows = design.sample.rows.length;
  const draws = DOUBLE * memory.threads * rows * VECTORS_PER_DRAW;
  requireMemory(
    memory,
    modelMemory(design, { ...spec, se: 'jackknife' }, memory.threads) + draws,
    `Simulating ${countInWords(rows, 'row')} on ${countInWords(memory.threads, 'thread')}`,
    'Check the model on a sample of the clusters, or give --threads a lower number.',
  );
}

export async function fitCheckedModel(
  { dataset, spec }: ModelInput,
  term: string,
  runtime: Runtime,
): Promise<CheckedModel> {
  const refuse = (what: string): never => {
    throw new UserError(
      'unsupported',
      `“Check my inference” takes least-squares models, and this one uses ${what}. Check a least-squares model with the same clusters instead.`,
    );
  };
  if ((spec.estimator ?? 'ols') !== 'ols') refuse(`the estimator ${spec.estimator}`);
  requireSuitableClusters(seKindOf(spec), spec.cluster ?? []);
  const design = await buildDesign(dataset, spec, runtime);
  if (hasInstruments(design)) refuse('instruments');
  requireRoomForDraws(design, spec, runtime);
  const fit = await fitLeastSquares(design, runtime);
  const absorber = prepareAbsorber(fit.sample.effects, fit.sample.weights);
  return { design, fit, absorber, index: findTerm(design, fit, term) };
}

function findTerm({ regressors }: Design, { kept }: Fit, name: string): number {
  const wanted = name || regressors.find(({ term }) => term !== INTERCEPT)?.term || INTERCEPT;
  const index = kept.findIndex(({ term }) => term === wanted);
  if (index >= 0) return index;
  if (regressors.some(({ term }) => term === wanted)) {
    throw new UserError(
      'omitted-term',
      `${wanted} cannot be checked because it is omitted: constant, or collinear with earlier terms or the fixed effects. Choose another term.`,
    );
  }
  const close =
    kept.find(({ source }) => source === wanted)?.term ??
    nearest(
      wanted,
      kept.map(({ term }) => term),
    );
  const advice = close ? `Did you mean ${close}?` : 'Choose among its coefficients.';
  throw new UserError('unknown-term', `${wanted} is not a coefficient of this model. ${advice}`);
}

export const valuesOf = ({ sample }: Fit, { ingredients }: Regressor): Float64Array =>
  rawColumn(ingredients, sample.rows);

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
  if (fit.kept[0].term === INTERCEPT) coefficients[0] += mean;
  const squares = {
    total: design.hasConstant ? centredSquares : within,
    within,
    residual: dot(values, values),
  };
  return { ...fit, outcome, coefficients, residuals: values, outcomeMean: mean, squares, converged };
}
