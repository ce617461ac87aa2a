// Leaving out one row at a time: leverages, and ordinary cross-validation.
import { rowChunks } from '@compute/numerics/chunks';
import { asRow, dot } from '@compute/numerics/linalg/matrix';
import { orthonormalRows } from '@compute/numerics/linalg/semidefinite';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import type { Fit } from '../least-squares';
import { unidentifiedBy, unidentifiedPart, type Solution } from './least-norm';

/** A row whose leverage is within this of one is fitted exactly. */
export const LEVERAGE_TOLERANCE = 1e-9;

interface LeverageInput {
  basis: Float64Array[];
  bounds: number[];
  leverages: Float64Array;
}

/** Four columns at a time, so that the leverages are read and written less often than the basis. */
function addSquares([a, b, c, d]: Float64Array[], leverages: Float64Array, start: number, end: number): void {
  if (d)
    for (let i = start; i < end; i++) leverages[i] += a[i] * a[i] + b[i] * b[i] + (c[i] * c[i] + d[i] * d[i]);
  else
    for (const column of [a, b, c])
      for (let i = start; column && i < end; i++) leverages[i] += column[i] * column[i];
}

const leverageTask = defineTask('leverages', ({ basis, bounds, leverages }: LeverageInput, chunk) => {
  for (let j = 0; j < basis.length; j += 4)
    addSquares(basis.slice(j, j + 4), leverages, bounds[chunk], bounds[chunk + 1]);
});

/** Adds each row's leverage in the regressors to its leverage in the fixed effects, in place, which gives h_i. */
export async function addLeverages(
  { basis }: Pick<Fit, 'basis'>,
  leverages: Float64Array,
  runtime: Runtime,
): Promise<Float64Array> {
  const bounds = rowChunks(leverages.length);
  await runtime.map(leverageTask, { basis, bounds, leverages }, bounds.length - 1, {
    stage: 'Finding leverages',
    work: leverages.length * basis.length,
  });
  return leverages;
}

export type RowFit = Pick<Fit, 'basis' | 'residuals'> & Solution;

/** The error in predicting a row from all the others, ê_i / (1 − h_i). */
export function rowError(fit: RowFit, leverages: Float64Array, row: number): number {
  const left = 1 - leverages[row];
  return left > LEVERAGE_TOLERANCE ? fit.residuals[row] / left : leastNormResidual(fit, row);
}

/** CV = Σ (ê_i / (1 − h_i))². Its terms are written into `losses`. */
export function crossValidation(fit: RowFit, leverages: Float64Array, losses?: Float64Array): number {
  let total = 0;
  for (let i = 0; i < leverages.length; i++) {
    const loss = rowError(fit, leverages, i) ** 2;
    if (losses) losses[i] = loss;
    total += loss;
  }
  return total;
}

/** For a row with leverage one: its residual from the least-norm refit, or zero if a fixed effect takes it. */
function leastNormResidual(fit: RowFit, row: number): number {
  const { basis, coefficients } = fit;
  const coordinates = Float64Array.from(basis, (column) => column[row]);
  const outsideEffects = dot(coordinates, coordinates);
  if (outsideEffects <= LEVERAGE_TOLERANCE) return 0;
  const free = unidentifiedBy(orthonormalRows(asRow(coordinates)), fit);
  return dot(coordinates, unidentifiedPart(free, asRow(coefficients)).data) / outsideEffects;
}
