import { seKindOf } from '@shared/analysis';
import { UserError, type Problem } from '@shared/errors';
import { buildDesign } from '../design/design';
import type { Regressor } from '../design/regressors';
import { hasInstruments } from '../formula/types';
import { FitContext } from '../inference/context';
import { VARIANCES } from '../inference/index';
import { requireSuitableClusters } from '../inference/suitability';
import { fitLeastSquares } from '../regression/least-squares';
import { narrowHypotheses } from '../sparse/hypotheses';
import { selectTerms } from '../sparse/select-terms';
import type { SelectorName } from '../sparse/selectors';
import { unidentifiedWarnings } from '../warnings';
import type { Estimator } from './estimator';
import { reportFit } from './fit-report';

const SELECTION_IGNORED: Problem = {
  code: 'selection-ignored',
  message:
    'The standard errors treat the selected terms as given, and do not account for the selection. Double selection protects the terms kept separate, provided that few of the others matter.',
};

const NO_CCV: Problem = {
  code: 'no-ccv',
  message: 'A model with selected terms has no CV or CCV. Its out-of-fold error is in the comparators study.',
};

const termsOf = (regressors: Regressor[]): string[] => regressors.map(({ term }) => term);

/** Least squares on the terms kept separate and those that the selector picks. */
export function postSelection(name: SelectorName): Estimator {
  return async (dataset, spec, runtime, options) => {
    requireSuitableClusters(seKindOf(spec), spec.cluster ?? []);
    const full = await buildDesign(dataset, spec, runtime);
    if (hasInstruments(full)) {
      throw new UserError(
        'unsupported',
        `The estimator ${name} takes no instruments. Remove them, or use least squares.`,
      );
    }
    const { separate, selected, dropped, penalty } = await selectTerms(full, name, spec.ungrouped, runtime);
    const hypotheses = narrowHypotheses(spec, full.regressors, dropped);
    // The separate terms come first, so that a collinear selected term is omitted in their place.
    const design = { ...full, regressors: [...separate, ...selected] };
    const fit = await fitLeastSquares(design, runtime);
    const context = new FitContext(fit, runtime, options.allowSlow);
    const result = hypotheses.restore(
      await reportFit(hypotheses.spec, design, context, VARIANCES[seKindOf(spec)]),
    );
    result.selection = { selected: termsOf(selected), dropped: termsOf(dropped), penalty };
    result.warnings.push(...unidentifiedWarnings(fit, await context.unidentified()), SELECTION_IGNORED);
    if (spec.crossValidate) result.warnings.push(NO_CCV);
    return { result, details: {} };
  };
}
