// The usual refit, with few regressors, no effect that crosses the clusters, and no cluster near leverage one.
// It reuses its buffers: with hundreds of thousands of clusters, making small matrices costs more than the algebra.
import { factorIdentityMinus, solveFactored } from '@compute/numerics/linalg/cholesky';
import { zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { writeCrossProducts } from '@compute/numerics/linalg/products';

/** With more columns than this, the general refit is faster, because it uses the WebAssembly kernels. */
export const PLAIN_SIZE = 24;

/**
 * J = I − U_g'U_g has no eigenvalue above one, so it has none below its determinant. If the determinant is under this
 * bound, J may be singular, and the general refit takes over.
 */
const SAFE_DETERMINANT = 1e-4;

export class PlainRefit {
  /** The cross-products of the basis U and the residuals, over the cluster's rows. */
  readonly products: Matrix;
  /** The change δ in the coefficients on U when the cluster is left out. */
  readonly shift: Float64Array;
  /** For each contrast ρ, a row J⁻¹ρ − ρ. */
  readonly excess: Matrix;
  private readonly size: number;
  /** The Cholesky factor of J = I − U_g'U_g, with reciprocals on its diagonal. */
  private readonly lower: Float64Array;

  constructor(
    private readonly columns: Float64Array[],
    private readonly contrasts: Matrix,
  ) {
    const size = (this.size = columns.length - 1);
    this.products = zeros(size + 1, size + 1);
    this.shift = new Float64Array(size);
    this.excess = zeros(contrasts.rows, size);
    this.lower = new Float64Array(size * size);
  }

  /** Refits without the rows from `start` up to `end`. Returns false if it cannot. */
  without(start: number, end: number): boolean {
    const { size, products, shift, excess } = this;
    writeCrossProducts(this.columns, start, end, products.data);
    if (!factorIdentityMinus(products, size, this.lower, SAFE_DETERMINANT)) return false;
    for (let j = 0; j < size; j++) shift[j] = -products.data[size * (size + 1) + j];
    solveFactored(this.lower, size, shift, 0);
    const rho = this.contrasts.data;
    for (let at = 0; at < rho.length; at++) excess.data[at] = rho[at];
    for (let at = 0; at < rho.length; at += size) solveFactored(this.lower, size, excess.data, at);
    for (let at = 0; at < rho.length; at++) excess.data[at] -= rho[at];
    return true;
  }
}
