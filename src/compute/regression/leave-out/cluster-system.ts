// The normal equations of the refit without cluster g, in the fit's orthonormal coordinates U (see `Fit`). Their
// matrix is J = I − U_g'V_g, with V_g = (M^D_gg)⁺ U_g as in fixed-effects/cluster-inverse.ts.
import {
  addTo,
  columnRange,
  fromRows,
  identityMinus,
  transpose,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { crossProducts, gram, multiply, multiplyTransposed } from '@compute/numerics/linalg/products';
import {
  factorise,
  isSingular,
  nullBasis,
  orthonormalRows,
  solve,
} from '@compute/numerics/linalg/semidefinite';
import {
  clusterInverter,
  rankToleranceOf,
  type ClusterInverse,
  type InvertedBlock,
} from '../fixed-effects/cluster-inverse';

export interface ClusterSystem {
  /** Z'(M^D_gg)⁺Z, where Z holds the cluster's rows of U and of the residuals. */
  products: Matrix;
  /** The same with (M^D_gg)⁺ applied twice, which gives prediction errors. Null where it cannot be found. */
  invertedProducts: Matrix | null;
  /** Z itself, a row for each of its rows, where they are few. It then costs less to use than the products. */
  rows: Matrix | null;
  /** Null where no effect crosses the clusters. */
  effects: InvertedBlock | null;
  /** Some x with J x = b, for each row b in the range of J. */
  solve: (b: Matrix) => Matrix;
  /** The null space of J, as orthonormal rows. Null where J is invertible. */
  nullSpace: Matrix | null;
}

/** `columns` holds the `size` columns of U and then residuals. */
export function clusterSystems(
  inverse: ClusterInverse,
  columns: Float64Array[],
  size: number,
): (cluster: number) => ClusterSystem {
  const { starts } = inverse.layout;
  const tolerance = rankToleranceOf(inverse);
  const invert = clusterInverter(inverse, columns);
  return (cluster) => {
    if (inverse.kind !== 'none') {
      const effects = invert(cluster);
      return bySquareForm(
        effects.products,
        effects.complete ? effects.invertedProducts : null,
        effects,
        size,
        tolerance,
      );
    }
    const start = starts[cluster];
    const end = starts[cluster + 1];
    if (hasFewRows(end - start, size)) return byWoodbury(transpose(fromRows(columns, start, end)), size);
    const products = crossProducts(columns, start, end);
    return bySquareForm(products, products, null, size, tolerance);
  };
}

export function bySquareForm(
  products: Matrix,
  invertedProducts: Matrix | null,
  effects: InvertedBlock | null,
  size: number,
  tolerance: number,
): ClusterSystem {
  const factor = factorise(identityMinus(products, size), { tolerance });
  return {
    products,
    invertedProducts,
    rows: null,
    effects,
    solve: (b) => solve(factor, b),
    nullSpace: isSingular(factor) ? nullBasis(factor) : null,
  };
}

export const hasFewRows = (rows: number, columns: number): boolean => 2 * rows < columns;

/** For a cluster with few rows: J⁻¹ = I + U_g'(I − U_g U_g')⁻¹ U_g, which also holds on the range of a singular J. */
export function byWoodbury(own: Matrix, size: number): ClusterSystem {
  const rows = columnRange(own, 0, size);
  const factor = factorise(identityMinus(gram(rows)));
  const solveRows = (b: Matrix): Matrix => {
    const x = multiply(solve(factor, multiplyTransposed(b, rows)), rows);
    addTo(x.data, b.data);
    return x;
  };
  const nullSpace = isSingular(factor) ? orthonormalRows(multiply(nullBasis(factor), rows)) : null;
  let products: Matrix | undefined;
  return {
    get products() {
      return (products ??= gram(transpose(own)));
    },
    get invertedProducts() {
      return this.products;
    },
    rows: own,
    effects: null,
    solve: solveRows,
    nullSpace,
  };
}
