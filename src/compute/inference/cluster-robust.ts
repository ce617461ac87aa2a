import { toCoordinates } from '../leave-out/least-norm';
import { columnProducts } from '../linalg/columns';
import { scaleColumns, symmetricEigen } from '../linalg/eigen';
import { addTo, scaled, transpose, type Matrix } from '../linalg/matrix';
import { multiply, sandwich } from '../linalg/products';
import { intersect, type Grouping } from '../sample/grouping';
import { residualDf } from './classical';
import type { FitContext, Variance, VarianceMethod } from './context';
import { clusterScores } from './scores';

const REPAIRED = {
  code: 'two-way-repaired',
  message:
    'The two-way variance had negative eigenvalues, which were set to zero. The standard errors now depend on the units of the regressors. This usually means that one cluster variable has too few values; consider clustering by the other alone.',
};

async function meatOf({ fit, runtime }: FitContext, clusters: Grouping): Promise<Matrix> {
  return columnProducts(await clusterScores(fit.basis, fit.residuals, clusters, runtime), runtime);
}

/** With two cluster variables, V₁ + V₂ − V₁₂. */
export async function cr0(context: FitContext): Promise<Variance & { reference: number }> {
  const { clusters } = context.fit.sample;
  const reference = Math.min(...clusters.map(({ ids }) => ids.length)) - 1;
  const meat = await meatOf(context, clusters[0]);
  if (clusters.length === 1) return { meat, reference };
  addTo(meat.data, (await meatOf(context, clusters[1])).data);
  addTo(meat.data, (await meatOf(context, intersect(clusters[0], clusters[1]))).data, -1);
  // The signs of the eigenvalues are the same in any coordinates, and easiest to judge in these.
  const { values } = symmetricEigen(meat);
  if (values.every((value) => value >= -1e-12 * Math.max(...values))) return { meat, reference };
  return {
    meat: withoutNegativeEigenvalues(meat, context.fit.toCoefficients),
    reference,
    warnings: [REPAIRED],
  };
}

/** The repair is defined on the variance of the coefficients, T meat T'. */
function withoutNegativeEigenvalues(meat: Matrix, toCoefficients: Matrix): Matrix {
  const { values, vectors } = symmetricEigen(sandwich(toCoefficients, meat));
  const directions = toCoordinates(vectors, toCoefficients);
  return multiply(
    scaleColumns(
      transpose(directions),
      values.map((value) => Math.max(0, value)),
    ),
    directions,
  );
}

export const cr1: VarianceMethod = async (context) => {
  const { fit } = context;
  const variance = await cr0(context);
  const factor = ((fit.residuals.length - 1) / residualDf(fit, 'non-nested')) * (1 + 1 / variance.reference);
  return { ...variance, meat: scaled(variance.meat, factor) };
};
