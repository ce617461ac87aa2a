// What does not depend on the outcome is found once, on the user's own fit, and travels in the setup as plain data.
import { FitContext, type SampleWork, type Variance } from '@compute/inference/context';
import { lacksClusters, type Law } from '@compute/inference/joint-test';
import { lawOf, restrictionsOf } from '@compute/inference/restrictions';
import { VARIANCES } from '@compute/inference/variances/index';
import { analyseStage, TwoStageContext, twoStageMethod } from '@compute/methods/two-stage/estimate';
import { criticalF } from '@compute/numerics/distributions';
import type { Matrix } from '@compute/numerics/linalg/matrix';
import { serialRuntime, type Runtime } from '@compute/numerics/runtime';
import type { ClusterInverse } from '@compute/regression/fixed-effects/cluster-inverse';
import { hasExactLeverages } from '@compute/regression/fixed-effects/leverages';
import type { Fit } from '@compute/regression/least-squares';
import type { Refits } from '@compute/regression/leave-out/refits';
import { WAYS, type Way } from '@compute/regression/leave-out/regroup';
import { UserError } from '@shared/errors';
import { SE_WAYS, type SeKind } from '@shared/se-kinds';
import type { CheckedModel } from './model';
import { SIZE } from './row';

/** The distributions to which one kind refers the target. */
interface Laws {
  reference: Variance['reference'];
  /** Of a joint test. */
  joint?: Law & { critical: number };
  /** Of the test of the instruments. */
  instruments?: Law;
}

export interface Known {
  inverse?: ClusterInverse;
  ways: Partial<Record<Way, Awaited<ReturnType<FitContext['regrouped']>>>>;
  /** These two depend on the regressors, which a placebo changes. */
  leverages?: Float64Array | null;
  laws?: Partial<Record<SeKind, Laws>>;
}

export function sampleWorkOf({ inverse, ways }: Known): SampleWork {
  return {
    inverse: inverse && Promise.resolve(inverse),
    ways: Object.fromEntries(Object.entries(ways).map(([way, work]) => [way, Promise.resolve(work)])),
  };
}

export class DrawContext extends FitContext {
  constructor(
    fit: Fit,
    private readonly given: Known,
    private readonly sameRefits?: Refits,
  ) {
    super(fit, serialRuntime, true, sampleWorkOf(given));
  }

  override async leverages(): Promise<Float64Array | null> {
    return this.given.leverages ?? super.leverages();
  }

  override async refits(contrasts?: Matrix): Promise<Refits> {
    return this.sameRefits ?? super.refits(contrasts?.rows ? contrasts : undefined);
  }
}

async function lawsOf(model: CheckedModel, context: FitContext, kind: SeKind): Promise<Laws> {
  const { design, fit, stages, target } = model;
  const stage =
    stages &&
    (await analyseStage(
      context.withFit(stages.firstStages[0]),
      VARIANCES[kind],
      design,
      stages.instruments.length,
      1 - SIZE,
    ));
  const method = stage ? twoStageMethod(kind, stage.ownReference) : VARIANCES[kind];
  const variance = await method(context, target.contrasts);
  const { reference } = variance;
  const restrictions = target.kind === 'test' ? restrictionsOf(fit, target.contrasts) : null;
  const own = typeof reference !== 'number' && reference.length === 1 ? reference[0] : undefined;
  const law = restrictions ? await lawOf(fit, variance, restrictions.directions, own) : undefined;
  const joint = law && { ...law, critical: lacksClusters(law) ? Infinity : criticalF(1 - SIZE, ...law.df) };
  return { reference, joint, instruments: stage?.law };
}

/**
 * Tries each kind of standard error that suits the model. One that is too slow is skipped, and its partial work is
 * discarded so that it cannot affect the others.
 */
export async function planKinds(model: CheckedModel, runtime: Runtime) {
  const { fit, stages } = model;
  const laws: Known['laws'] = {};
  const known: Known = { ways: {}, laws };
  const kinds: SeKind[] = [];
  const skipped: SeKind[] = [];
  const suitable = model.kinds.filter((kind) => SE_WAYS[kind].includes(fit.sample.clusters.length));
  for (const kind of suitable) {
    // Projected leverages would have to be found again in any draw that changes the regressors.
    if ((kind === 'hc2' || kind === 'hc3') && !hasExactLeverages(fit.sample)) {
      skipped.push(kind);
      continue;
    }
    const work = sampleWorkOf(known);
    const context = stages
      ? new TwoStageContext(stages, runtime, false, work)
      : new FitContext(fit, runtime, false, work);
    try {
      laws[kind] = await lawsOf(model, context, kind);
    } catch (error) {
      if (!(error instanceof UserError && ['slow', 'too-many-effects'].includes(error.code))) throw error;
      skipped.push(kind);
      continue;
    }
    kinds.push(kind);
    known.inverse = await work.inverse;
    for (const way of WAYS) if (work.ways[way]) known.ways[way] = await work.ways[way];
    if (kind === 'hc3') known.leverages = await context.leverages();
  }
  return { kinds, skipped, known };
}
