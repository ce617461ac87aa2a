import { seKindOf, TWO_STAGE_SE_KINDS, type ModelSpec } from '@shared/analysis';
import { UserError, type Problem } from '@shared/errors';
import type { Estimation, FirstStage } from '@shared/result';
import { briefList } from '@shared/wording';
import type { Design } from '../design/design';
import { FitContext } from '../inference/context';
import { uncertaintyOf, VARIANCES } from '../inference/index';
import { plainJackknife } from '../inference/jackknife';
import { reportInference } from '../inference/report';
import { DEFAULT_SE_FIX } from '../inference/suitability';
import type { Refits } from '../leave-out/refits';
import { refitTwoStages } from '../leave-out/two-stage-refits';
import { fitTwoStage, type TwoStageFit } from '../regression/two-stage';
import type { Runtime } from '../runtime';
import { unidentifiedWarnings } from '../warnings';
import type { EstimateOptions } from './estimator';
import { reportFit } from './fit-report';

const WEAK_F = 10;

const NO_CCV = {
  code: 'no-ccv',
  message: 'Two-stage least squares does not aim to predict, so it has no CV or CCV.',
};

/** The conventional variances need only X̂ and the residuals; the jackknife refits both stages. */
class TwoStageContext extends FitContext {
  constructor(
    private readonly stages: TwoStageFit,
    runtime: Runtime,
    allowSlow: boolean,
  ) {
    super(stages.fit, runtime, allowSlow);
  }

  protected override async findRefits(): Promise<Refits> {
    return refitTwoStages(this.stages, await this.clusterInverse(), this.runtime);
  }
}

export async function twoStage(
  design: Design,
  spec: ModelSpec,
  runtime: Runtime,
  { allowSlow }: EstimateOptions,
): Promise<Estimation> {
  const kind = seKindOf(spec);
  if (!TWO_STAGE_SE_KINDS.includes(kind)) {
    throw new UserError(
      'unsuitable-se',
      `${kind} standard errors are not defined for two-stage least squares. Use one of ${TWO_STAGE_SE_KINDS.join(', ')}.`,
      { fix: DEFAULT_SE_FIX },
    );
  }
  const stages = await fitTwoStage(design, runtime);
  const context = new TwoStageContext(stages, runtime, allowSlow);
  const result = await reportFit(
    spec,
    design,
    context,
    kind === 'jackknife' ? plainJackknife : VARIANCES[kind],
  );

  const firstStages: FirstStage[] = [];
  const tests = [{ name: 'First-stage F', terms: stages.instruments.map(({ term }) => term) }];
  const regressors = [...design.regressors, ...design.instruments];
  for (const fit of stages.firstStages) {
    const uncertainty = uncertaintyOf(new FitContext(fit, runtime, allowSlow), VARIANCES[kind]);
    const report = await reportInference(
      { formula: '', level: spec.level, tests },
      { ...fit, design, regressors },
      uncertainty,
    );
    firstStages.push({ term: fit.outcome.term, coefficients: report.coefficients, test: report.tests[0] });
  }
  result.warnings.push(
    ...unidentifiedWarnings(stages.fit, await context.unidentified()),
    ...instrumentWarnings(design, stages, firstStages),
    ...(spec.crossValidate ? [NO_CCV] : []),
  );
  return { result: { ...result, firstStages }, details: {} };
}

function instrumentWarnings(
  design: Design,
  { instruments }: TwoStageFit,
  firstStages: FirstStage[],
): Problem[] {
  const omitted = design.instruments
    .filter((instrument) => !instruments.includes(instrument))
    .map(({ term }) => term);
  const warnings = firstStages.flatMap(({ term, test: { statistic } }) => {
    if (statistic === null)
      return {
        code: 'no-first-stage-f',
        message: `The first stage of ${term} has no F statistic: its variance is singular, as with more instruments than clusters. Use fewer instruments.`,
      };
    if (statistic >= WEAK_F) return [];
    return {
      code: 'weak-instruments',
      message: `The instruments are weak for ${term}: the first-stage F is ${statistic.toFixed(1)}, below ${WEAK_F}. The estimate may be biased and its interval too short.`,
    };
  });
  if (omitted.length > 0)
    warnings.push({
      code: 'omitted-instrument',
      message: `Omitted from the instruments as collinear: ${briefList(omitted)}.`,
    });
  if (firstStages.length > 1) {
    warnings.push({
      code: 'several-endogenous',
      message:
        'With several endogenous regressors, a large F in each first stage does not show that the instruments tell them apart.',
    });
  }
  return warnings;
}
