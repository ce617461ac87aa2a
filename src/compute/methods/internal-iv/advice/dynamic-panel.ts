// A lag of the outcome beside unit effects: Nickell's bias.
import { printTerm } from '@compute/model/formula/print';
import { hasInstruments, type Term } from '@compute/model/formula/types';
import type { Fix } from '@shared/errors';
import { countInWords } from '@shared/wording';
import { eventStudy } from '../../event-study/index';
import { isBuiltFrom, isEarlier } from '../../framework/advice/lineage';
import { byCount, listTerms, type Advice, type FittedModel } from '../../framework/advice/model';
import type { PanelProbe } from '../../framework/advice/panel-probe';
import { FEW_PERIODS, unitLevels } from '../../framework/advice/unit-effects';
import { foreignKeys } from '../../framework/lookup';
import { madeBy } from '../../framework/method';
import { linkOf, silentControlsOf } from '../../framework/reading';
import { internalIv } from '../index';
import { asTreatment, INTERNAL_IV_SE_KINDS, type InternalIvSpec } from '../options';

const isFitted = ({ result }: FittedModel, term: Term): boolean =>
  silentControlsOf(result).includes(printTerm(term)) ||
  result.coefficients.some(({ source, omitted }) => source === printTerm(term) && !omitted);

/** Why internal instruments cannot simply take the model over, as the end of a sentence. */
function obstacle(model: FittedModel, lags: Term[]): string | undefined {
  const { formula, result, lineage } = model;
  if (linkOf(result)) return 'only in a linear model, so leave the lag out or use least squares';
  if (madeBy(eventStudy, result)) return 'do not estimate event studies, so leave the lag out';
  if (hasInstruments(formula)) return 'take no outside instruments, so give the lag an instrument of its own';
  const outcome = lineage.uses(formula.outcome);
  if (lags.some((lag) => isBuiltFrom(lineage.uses(lag), outcome, (use, own) => !isEarlier(use, own))))
    return 'need a term that is built from earlier periods alone, so use the lag itself';
  if (formula.terms.length + result.coefficients.length > result.n)
    return 'need far fewer regressors than rows, so remove some first';
  return undefined;
}

function internalInstruments({ spec }: FittedModel, lags: Term[], probe: PanelProbe): Fix {
  const { unit, time } = probe.panel;
  const refused = [...foreignKeys({ ...spec, estimator: 'internal-iv' }), 'crossValidate', 'studies'];
  if (!INTERNAL_IV_SE_KINDS.some((kind) => kind === spec.se)) refused.push('se');
  const changes: Partial<InternalIvSpec> = {
    estimator: 'internal-iv',
    treatment: asTreatment(lags.map(printTerm)),
    centred: true,
    exclusion: { kind: 'time', time },
    // The time rule works within clusters, so no unit may straddle two.
    cluster: [spec.cluster?.find((name) => probe.holdsUnits(name)) ?? unit],
  };
  return {
    kind: 'change-model',
    label: 'Use internal instruments',
    changes: { ...Object.fromEntries(refused.map((key) => [key, null])), ...changes },
  };
}

export function dynamicPanel(model: FittedModel): Advice {
  const { formula, result, lineage } = model;
  if (madeBy(internalIv, result)) return {};
  const levels = unitLevels(model);
  const probe = levels > 0 ? model.probe() : undefined;
  if (!probe) return {};
  lineage.findLagsOf([formula.outcome], probe);
  const outcome = lineage.uses(formula.outcome);
  const lags = formula.terms.filter(
    (term) => isBuiltFrom(lineage.uses(term), outcome, isEarlier) && isFitted(model, term),
  );
  const periods = result.n / levels;
  // The bias falls as 1/T and the standard error as 1/√(NT), so the bias still shows while N exceeds T.
  if (lags.length === 0 || periods >= Math.max(FEW_PERIODS, levels)) return {};

  const hindrance = obstacle(model, lags);
  const fault = `${listTerms(lags)} ${byCount(lags, 'holds', 'hold')} past values of the outcome, so with unit effects and about ${countInWords(Math.round(periods), 'period')} a unit the estimates are ${periods < FEW_PERIODS ? '' : 'slightly '}biased, however many units there are (Nickell’s bias).`;
  const remedy = hindrance
    ? `Internal instruments remove that bias, but ${hindrance}.`
    : `Internal instruments with ${listTerms(lags)} as the ${byCount(lags, 'treatment estimate its coefficient', 'treatments estimate their coefficients')} without that bias.`;
  const problem = {
    code: 'dynamic-panel',
    message: `${fault} ${remedy}`,
    ...(!hindrance && { fix: internalInstruments(model, lags, probe) }),
  };
  return periods < FEW_PERIODS ? { warnings: [problem] } : { notes: [problem] };
}
