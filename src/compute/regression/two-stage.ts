// Two-stage least squares. Every regressor's fitted value lies in the span of the first stage's basis, so the
// second stage is a small problem in those coordinates.
import { UserError } from '@shared/errors';
import { briefList } from '@shared/wording';
import { sharedDoubles } from '../data/buffers';
import type { Design } from '../design/design';
import type { Regressor } from '../design/regressors';
import { streamCombinations } from '../kernels/stream';
import { toCoordinates } from '../leave-out/least-norm';
import { addTo, asRow, dot, fromRows, identity, rowsOf, transpose, type Matrix } from '../linalg/matrix';
import { applyTo, combine, multiplyTransposed } from '../linalg/products';
import { orthonormalRows, projectOut, RANK_TOLERANCE } from '../linalg/semidefinite';
import type { Runtime } from '../runtime';
import { fitTargets, requireResidualVariation, type Fit } from './least-squares';

export interface TwoStageFit {
  /** Its basis spans X̂, and its residuals are y − Xβ̂. */
  fit: Fit;
  /** One for each endogenous regressor. They share their basis with the reduced form. */
  firstStages: Fit[];
  reducedForm: Fit;
  /** The excluded instruments that are not omitted. */
  instruments: Regressor[];
  /** A row for each regressor of `fit`: its fitted value in the first stage's basis. */
  fitted: Matrix;
}

const coordinatesOf = (fit: Fit): Float64Array =>
  toCoordinates(asRow(fit.coefficients), fit.toCoefficients).data;

export async function fitTwoStage(design: Design, runtime: Runtime): Promise<TwoStageFit> {
  const { regressors, endogenous, outcome } = design;
  requireDistinctRoles(design);
  const [reducedForm, ...firstStages] = await fitTargets(
    { ...design, regressors: [...regressors, ...design.instruments] },
    [outcome, ...endogenous],
    runtime,
  );
  const exogenous = reducedForm.kept.filter((regressor) => regressors.includes(regressor));
  const instruments = reducedForm.kept.slice(exogenous.length);
  const own = rowsOf(toCoordinates(identity(reducedForm.kept.length), reducedForm.toCoefficients)).slice(
    0,
    exogenous.length,
  );
  const fitted = fromRows([...own, ...firstStages.map(coordinatesOf)]);
  requireIdentified(fitted, firstStages, instruments);

  // fitted = R'E with orthonormal rows E and an upper triangular R, so that T = R⁻¹.
  const directions = orthonormalRows(fitted);
  const toCoefficients = transpose(
    toCoordinates(identity(fitted.rows), multiplyTransposed(directions, fitted)),
  );
  const target = coordinatesOf(reducedForm);
  const coefficients = applyTo(toCoefficients, applyTo(directions, target));
  addTo(target, combine(coefficients, fitted), -1);

  const rows = reducedForm.residuals.length;
  const [residuals, ...basis] = Array.from({ length: fitted.rows + 1 }, () => sharedDoubles(rows));
  streamCombinations(
    fromRows([target, ...rowsOf(directions)]).data,
    reducedForm.basis,
    [residuals, ...basis],
    0,
    rows,
  );
  addTo(residuals, reducedForm.residuals);
  firstStages.forEach((stage, j) => addTo(residuals, stage.residuals, -coefficients[exogenous.length + j]));
  const squares = { ...reducedForm.squares, residual: dot(residuals, residuals) };
  const fit = {
    ...reducedForm,
    kept: [...exogenous, ...endogenous],
    basis,
    toCoefficients,
    coefficients,
    residuals,
    squares,
  };
  requireResidualVariation(fit, outcome.term);
  return { fit, firstStages, reducedForm, instruments, fitted };
}

function requireDistinctRoles({ regressors, endogenous, instruments }: Design): void {
  if (endogenous.length === 0)
    throw new UserError(
      'no-endogenous',
      'The model has instruments but no endogenous regressor. Add one, or remove the instruments.',
    );
  const twice = endogenous.find(({ term }) =>
    [...regressors, ...instruments].some((other) => other.term === term),
  );
  if (twice)
    throw new UserError(
      'endogenous-twice',
      `${twice.term} is endogenous, so it cannot also be an exogenous regressor or an instrument. Remove it from those.`,
    );
}

function requireIdentified(fitted: Matrix, firstStages: Fit[], instruments: Regressor[]): void {
  const names = briefList(firstStages.map(({ outcome }) => outcome.term));
  if (instruments.length < firstStages.length) {
    throw new UserError(
      'underidentified',
      `${names} ${firstStages.length === 1 ? 'needs an instrument' : `need ${firstStages.length} instruments`} that the other terms and the fixed effects do not explain, and the model has ${instruments.length}. Add instruments.`,
    );
  }
  const all = rowsOf(fitted);
  firstStages.forEach(({ outcome, squares }, j) => {
    const place = fitted.rows - firstStages.length + j;
    const left = projectOut(
      asRow(all[place]),
      orthonormalRows(fromRows(all.slice(0, place), 0, fitted.cols)),
    ).data;
    if (squares.total > 0 && dot(left, left) > RANK_TOLERANCE * squares.total) return;
    throw new UserError(
      'underidentified',
      `The instruments predict nothing of ${outcome.term} beyond the other terms and the fixed effects, so its effect is not identified. Change the instruments, or remove the term.`,
    );
  });
}
