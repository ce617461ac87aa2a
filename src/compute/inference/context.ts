import { gather } from '@compute/numerics/buffers';
import type { Reference } from '@compute/numerics/distributions';
import { zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import {
  prepareClusterInverse,
  type ClusterInverse,
} from '@compute/regression/fixed-effects/cluster-inverse';
import { effectLeverages } from '@compute/regression/fixed-effects/leverages';
import {
  projectLeverages,
  PROJECTIONS,
  type ProjectedLeverages,
} from '@compute/regression/fixed-effects/projected/leverages';
import type { Fit } from '@compute/regression/least-squares';
import { leftOutErrors } from '@compute/regression/leave-out/errors';
import { refitClusters, type Refits } from '@compute/regression/leave-out/refits';
import { regroup, type Regrouped, type Way } from '@compute/regression/leave-out/regroup';
import { addLeverages } from '@compute/regression/leave-out/rows';
import type { Problem } from '@shared/errors';
import type { Meat } from './variances/meat';

/** What one kind of standard error says about the contrasts. */
export interface Variance {
  meat: Meat;
  /** Further variances. A contrast takes the largest of them all, and a joint test the least statistic. */
  rivals?: Meat[];
  /** Negative eigenvalues of the meat are to be set to zero. */
  repair?: boolean;
  /** The reference distribution: one t for all contrasts, or an adjusted t for each. */
  reference: number | Reference[];
  /**
   * The degrees of freedom and scale of Hotelling's approximation, for restrictions given as orthonormal rows in the
   * fit's coordinates. They do not depend on the outcome. Null where they would cost too much to compute.
   */
  hotelling?: (directions: Matrix) => Promise<Reference | null>;
  /** Set if this kind of standard error takes rows to be independent, and with `iid` also of equal variance. */
  assumes?: 'independence' | 'iid';
  warnings?: Problem[];
}

/** Each row r of `contrasts` is an r'β that will be reported. */
export type VarianceMethod = (context: FitContext, contrasts: Matrix) => Variance | Promise<Variance>;

/** What depends on the sample alone, and so serves every fit on it. */
export interface SampleWork {
  inverse?: Promise<ClusterInverse>;
  ways: Partial<Record<Way, Promise<Regrouped & { inverse: ClusterInverse }>>>;
}

/** Puts the rows of a column in the order that a refit needs. */
export type Arrange = (column: Float64Array) => Float64Array;

/** A fit with its costly by-products, each computed once however many methods ask for it. */
export class FitContext {
  private known?: Promise<Refits>;
  private readonly knownByWay: Partial<Record<Way, Promise<Refits>>> = {};
  private leverage?: Promise<Float64Array | null>;
  private projected?: Promise<ProjectedLeverages>;
  /** Set before any refit if `leftOutErrors` will be called, which may then need no pass of its own. */
  expectsErrors = false;

  constructor(
    readonly fit: Fit,
    readonly runtime: Runtime,
    readonly allowSlow: boolean,
    readonly sampleWork: SampleWork = { ways: {} },
  ) {}

  /** For another least-squares fit on the same sample. */
  withFit(fit: Fit): FitContext {
    return new FitContext(fit, this.runtime, this.allowSlow, this.sampleWork);
  }

  clusterInverse(): Promise<ClusterInverse> {
    const { sample, basis } = this.fit;
    return (this.sampleWork.inverse ??= prepareClusterInverse(
      sample,
      basis.length + 1,
      this.allowSlow,
      this.runtime,
    ));
  }

  /** The refits without each cluster. The degrees of freedom of any `contrasts` are found in the same pass. */
  refits(contrasts?: Matrix): Promise<Refits> {
    if (this.known && !contrasts) return this.known;
    return (this.known = this.clusterInverse().then((inverse) =>
      this.findRefits(inverse, (column) => column, contrasts),
    ));
  }

  /** A sample with two cluster variables, clustered in one way. */
  regrouped(way: Way): Promise<Regrouped & { inverse: ClusterInverse }> {
    const prepare = async () => {
      const { sample, order } = regroup(this.fit.sample, way);
      const columns = this.fit.basis.length + 1;
      const inverse = await prepareClusterInverse(
        sample,
        columns,
        this.allowSlow,
        this.runtime,
        'refits-only',
      );
      return { sample, order, inverse };
    };
    return (this.sampleWork.ways[way] ??= prepare());
  }

  refitsBy(way: Way): Promise<Refits> {
    return (this.knownByWay[way] ??= this.regrouped(way).then(({ inverse, order }) =>
      this.findRefits(inverse, (column) => gather(column, order)),
    ));
  }

  protected findRefits(inverse: ClusterInverse, arrange: Arrange, contrasts?: Matrix): Promise<Refits> {
    const { fit } = this;
    const arranged = { ...fit, basis: fit.basis.map(arrange), residuals: arrange(fit.residuals) };
    return refitClusters(
      arranged,
      inverse,
      contrasts ?? zeros(0, fit.basis.length),
      this.runtime,
      this.expectsErrors,
    );
  }

  /** Each row's error when its cluster is left out, scaled by √w; null where that cannot be found. */
  async leftOutErrors(regressors = this.fit.basis): Promise<Float64Array | null> {
    const [inverse, { shifts, losses, errors }] = [await this.clusterInverse(), await this.refits()];
    if (errors) return losses.some(Number.isNaN) ? null : errors;
    return leftOutErrors({ inverse, regressors, residuals: this.fit.residuals, shifts }, this.runtime);
  }

  /** The refits that lacked identification, if any were made. */
  async unidentified(): Promise<Refits['unidentified']> {
    return (await this.known)?.unidentified ?? [];
  }

  /** Null where the fixed effects have too many levels. */
  leverages(): Promise<Float64Array | null> {
    return (this.leverage ??= this.findLeverages());
  }

  /** For where there are no exact ones. */
  projectedLeverages(): Promise<ProjectedLeverages> {
    const { fit, allowSlow, runtime } = this;
    return (this.projected ??= projectLeverages(fit.sample, fit.basis, allowSlow, runtime).then(
      async ({ linear, squared }) => ({
        linear: await addLeverages(fit, linear, runtime),
        squared: await addLeverages(fit, squared, runtime),
      }),
    ));
  }

  /** The number of random projections, if any were asked for. */
  get projections(): number | undefined {
    return this.projected && PROJECTIONS;
  }

  private async findLeverages(): Promise<Float64Array | null> {
    const inverse = await this.sampleWork.inverse;
    const known = inverse?.kind === 'dense' ? inverse.projection : undefined;
    const inEffects = await effectLeverages(this.fit.sample, this.runtime, known);
    return inEffects && addLeverages(this.fit, inEffects, this.runtime);
  }
}
