// Leaving out one row at a time: leverages, and ordinary cross-validation.
import { rowChunks } from '../chunks';
import { sharedDoubles } from '../data/buffers';
import { asRow, dot } from '../linalg/matrix';
import { orthonormalRows } from '../linalg/semidefinite';
import type { Fit } from '../regression/least-squares';
import { defineTask, type Runtime } from '../runtime';
import { unidentifiedBy, unidentifiedPart } from './least-norm';

/** A row whose leverage is within this of one is fitted exactly. */
export const LEVERAGE_TOLERANCE = 1e-9;

interface LeverageInput {
  basis: Float64Array[];
  inEffects: Float64Array;
  bounds: number[];
  out: Float64Array;
}

const leverageTask = defineTask('leverages', ({ basis, inEffects, bounds, out }: LeverageInput, chunk) => {
  const start = bounds[chunk];
  const end = bounds[chunk + 1];
  out.set(inEffects.subarray(start, end), start);
  for (const column of basis) for (let i = start; i < end; i++) out[i] += column[i] * column[i];
});

/** h_i, given each row's leverage in the fixed effects. */
export async function rowLeverages(
  { basis }: Fit,
  inEffects: Float64Array,
  runtime: Runtime,
): Promise<Float64Array> {
  const out = sharedDoubles(inEffects.length);
  const bounds = rowChunks(out.length);
  await runtime.map(leverageTask, { basis, inEffects, bounds, out }, bounds.length - 1, {
    stage: 'Finding leverages',
    work: out.length * basis.length,
  });
  return out;
}

type RowFit = Pick<Fit, 'basis' | 'residuals' | 'toCoefficients' | 'coefficients'>;

/** CV = Σ (ê_i / (1 − h_i))² */
export function crossValidation(fit: RowFit, leverages: Float64Array): number {
  const { residuals } = fit;
  let total = 0;
  for (let i = 0; i < residuals.length; i++) {
    const left = 1 - leverages[i];
    total += (left > LEVERAGE_TOLERANCE ? residuals[i] / left : leastNormResidual(fit, i)) ** 2;
  }
  return total;
}

/** For a row with leverage one: its residual from the least-norm refit, or zero if a fixed effect takes it. */
function leastNormResidual({ basis, toCoefficients, coefficients }: RowFit, row: number): number {
  const coordinates = Float64Array.from(basis, (column) => column[row]);
  const outsideEffects = dot(coordinates, coordinates);
  if (outsideEffects <= LEVERAGE_TOLERANCE) return 0;
  const free = unidentifiedBy(orthonormalRows(asRow(coordinates)), toCoefficients);
  return dot(coordinates, unidentifiedPart(free, asRow(coefficients)).data) / outsideEffects;
}
