import type { Problem } from '@shared/errors';
import { prepareClusterInverse, type ClusterInverse } from '../effects/cluster-inverse';
import { effectLeverages } from '../effects/leverages';
import { refitClusters, type Refits } from '../leave-out/refits';
import { addLeverages } from '../leave-out/rows';
import { zeros, type Matrix } from '../linalg/matrix';
import type { Fit } from '../regression/least-squares';
import type { Runtime } from '../runtime';
import type { Reference } from './distributions';

/** What one kind of standard error says about the contrasts. */
export interface Variance {
  /** The variance of γ̂, in the fit's orthonormal coordinates. */
  meat: Matrix;
  /** The reference distribution: one t for all contrasts, or an adjusted t for each. */
  reference: number | Reference[];
  warnings?: Problem[];
}

/** Each row r of `contrasts` is an r'β that will be reported. */
export type VarianceMethod = (context: FitContext, contrasts: Matrix) => Variance | Promise<Variance>;

/** A fit with its costly by-products, each computed once however many methods ask for it. */
export class FitContext {
  private inverse?: Promise<ClusterInverse>;
  private known?: Promise<Refits>;
  private leverage?: Promise<Float64Array | null>;

  constructor(
    readonly fit: Fit,
    readonly runtime: Runtime,
    readonly allowSlow: boolean,
  ) {}

  clusterInverse(): Promise<ClusterInverse> {
    return (this.inverse ??= prepareClusterInverse(
      this.fit.sample,
      this.fit.basis.length + 1,
      this.allowSlow,
      this.runtime,
    ));
  }

  /** With `contrasts`, their degrees of freedom are found in the same pass. */
  refits(contrasts?: Matrix): Promise<Refits> {
    if (this.known && !contrasts) return this.known;
    return (this.known = this.findRefits(contrasts ?? zeros(0, this.fit.basis.length)));
  }

  protected async findRefits(contrasts: Matrix): Promise<Refits> {
    return refitClusters(this.fit, await this.clusterInverse(), contrasts, this.runtime);
  }

  /** The refits that lacked identification, if any were made. */
  async unidentified(): Promise<Refits['unidentified']> {
    return (await this.known)?.unidentified ?? [];
  }

  /** Null where the fixed effects have too many levels. */
  leverages(): Promise<Float64Array | null> {
    return (this.leverage ??= this.findLeverages());
  }

  private async findLeverages(): Promise<Float64Array | null> {
    const inverse = await this.inverse;
    const known = inverse?.kind === 'dense' ? inverse.projection : undefined;
    const inEffects = await effectLeverages(this.fit.sample, this.runtime, known);
    return inEffects && addLeverages(this.fit, inEffects, this.runtime);
  }
}
