// Weighted projections on the regressors and the fixed effects, for weights that change from one call to the next.
import { rowChunks } from '@compute/numerics/chunks';
import { addTo, asRow, entry, matrixOf, sumOf, zeros } from '@compute/numerics/linalg/matrix';
import { crossProducts } from '@compute/numerics/linalg/products';
import { factorise, solve } from '@compute/numerics/linalg/semidefinite';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import { squaresAbout } from '@compute/regression/columns';
import { absorb, type Absorber } from '@compute/regression/fixed-effects/absorb';
import { FITTING } from './observed';

/** Rows scaled at a time, which then stay in the cache. */
const BLOCK = 1024;
/** The columns start orthonormal, so only weights that have all but vanished make them this nearly collinear. */
const COLLINEAR = 1e-14;

interface Weighted {
  columns: Float64Array[];
  weights: Float64Array;
}

const absorbTask = defineTask(
  'reabsorb',
  ({ columns, weights, absorber, reduction }: Weighted & { absorber: Absorber; reduction: number }, j) =>
    absorb(absorber, columns[j], squaresAbout(columns[j], weights, 0, false), reduction),
);

function rootsInto(roots: Float64Array, weights: Float64Array, from: number, rows: number): void {
  for (let i = 0; i < rows; i++) roots[i] = Math.sqrt(weights[from + i]);
}

function scaleInto(
  block: Float64Array,
  column: Float64Array,
  from: number,
  roots: Float64Array,
  rows: number,
) {
  for (let i = 0; i < rows; i++) block[i] = roots[i] * column[from + i];
}

const productsTask = defineTask(
  'weighted-products',
  ({ columns, weights, bounds }: Weighted & { bounds: number[] }, chunk) => {
    const total = zeros(columns.length, columns.length);
    const [roots, ...blocks] = [weights, ...columns].map(() => new Float64Array(BLOCK));
    for (let from = bounds[chunk]; from < bounds[chunk + 1]; from += BLOCK) {
      const rows = Math.min(BLOCK, bounds[chunk + 1] - from);
      rootsInto(roots, weights, from, rows);
      columns.forEach((column, j) => scaleInto(blocks[j], column, from, roots, rows));
      addTo(total.data, crossProducts(blocks, 0, rows).data);
    }
    return total;
  },
);

interface FittedInput extends Pick<Projector, 'columns' | 'target' | 'fitted'> {
  coefficients: Float64Array;
  bounds: number[];
}

/** `fitted` comes in as the target less its fixed effects. */
const fittedTask = defineTask(
  'projected-values',
  ({ columns, target, fitted, coefficients, bounds }: FittedInput, chunk) => {
    const [start, end] = [bounds[chunk], bounds[chunk + 1]];
    for (let i = start; i < end; i++) fitted[i] = target[i] - fitted[i];
    const own = fitted.subarray(start, end);
    columns.forEach((column, j) => addTo(own, column.subarray(start, end), coefficients[j]));
  },
);

/**
 * However roughly it solves, what it gives is a sum of regressors and effects. So rough solutions slow an iteration,
 * but do not move the point at which it settles.
 */
export class Projector {
  private readonly bounds: number[];

  /** `columns` span the regressors, beside the effects. It writes to them and to `fitted`, and reads the rest. */
  constructor(
    private readonly currentAbsorber: () => Absorber | null,
    readonly columns: Float64Array[],
    readonly weights: Float64Array,
    readonly target: Float64Array,
    readonly fitted: Float64Array,
    private readonly runtime: Runtime,
  ) {
    this.bounds = rowChunks(weights.length);
  }

  /**
   * Sets `fitted` to the projection of `target`. `reduction` is as in `absorb`. Where the weights have barely moved,
   * the columns may be left as they were absorbed before.
   */
  async project(reduction: number, reabsorb = true): Promise<void> {
    const { columns, weights, target, fitted, bounds, runtime } = this;
    const all = [...columns, fitted];
    const absorber = this.currentAbsorber();
    const options = { stage: FITTING, work: 20 * weights.length * all.length };
    fitted.set(target);
    if (absorber) {
      const stale = reabsorb ? all.toReversed() : [fitted];
      await runtime.map(absorbTask, { columns: stale, weights, absorber, reduction }, stale.length, options);
    }
    const chunks = bounds.length - 1;
    const products = sumOf(
      await runtime.map(productsTask, { columns: all, weights, bounds }, chunks, options),
    );
    const size = columns.length;
    const scales = Float64Array.from(columns, (_, j) => entry(products, j, j));
    const normal = matrixOf(size, size, (i, j) => entry(products, i, j));
    const sums = asRow(scales.map((_, j) => entry(products, size, j)));
    const coefficients = solve(factorise(normal, { scales, tolerance: COLLINEAR }), sums).data;
    await runtime.map(fittedTask, { columns, target, fitted, coefficients, bounds }, chunks, options);
  }
}
