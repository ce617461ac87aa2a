import { allowsStudy, STUDIES } from '@compute/studies/list';
import { TOPICS } from '@renderer/help/topics';
import { resultOffers, viewsIn } from '@renderer/methods/framework/lookup';
import type { ResultTab } from '@renderer/methods/framework/view';
import CheckTab from '@renderer/simulate/CheckTab.vue';
import { CHECK_NEEDS, hasTermToCheck } from '@renderer/simulate/model-check';
import type { ModelSpec } from '@shared/model';
import type { ModelResult } from '@shared/result';
import DiagnosticsTab from '../diagnostics/DiagnosticsTab.vue';
import HypothesesTab from '../hypotheses/HypothesesTab.vue';
import MarginalEffectsTab from '../marginal-effects/MarginalEffectsTab.vue';
import RobustnessTab from '../robustness/RobustnessTab.vue';
import SearchTab from '../search/SearchTab.vue';
import EstimatesTab from './EstimatesTab.vue';

const hasCoefficients = ({ coefficients }: ModelResult): boolean => coefficients.length > 0;

const ESTIMATES: ResultTab = {
  value: 'estimates',
  label: 'Estimates',
  help: TOPICS.estimates,
  component: EstimatesTab,
};

/** What follows from the coefficients. */
const DERIVED: ResultTab[] = [
  {
    value: 'tests',
    label: 'Tests',
    help: TOPICS.tests,
    component: HypothesesTab,
    needs: ['covariance'],
    appliesTo: hasCoefficients,
  },
  {
    value: 'effects',
    label: 'Effects',
    help: TOPICS.effects,
    component: MarginalEffectsTab,
    needs: ['marginal-effects'],
    appliesTo: hasCoefficients,
  },
];

export const ROBUSTNESS_TAB: ResultTab = {
  value: 'robustness',
  label: 'Robustness',
  help: TOPICS.robustness,
  component: RobustnessTab,
  needs: ['given-terms'],
  study: 'robustness',
  appliesTo: ({ coefficients }) => coefficients.some(({ omitted }) => !omitted),
};

/** What puts the model to the test. */
const SCRUTINY: ResultTab[] = [
  ROBUSTNESS_TAB,
  {
    value: 'diagnostics',
    label: 'Diagnostics',
    help: TOPICS.diagnostics,
    component: DiagnosticsTab,
    study: 'diagnostics',
  },
  {
    value: 'check',
    label: 'Check',
    help: TOPICS.check,
    component: CheckTab,
    needs: CHECK_NEEDS,
    appliesTo: hasTermToCheck,
  },
  { value: 'search', label: 'Search', help: TOPICS.search, component: SearchTab, study: 'search' },
];

/** A study is run on the model as it stands, and shown beside its last result, so both must allow it. */
export function hasTab(model: ModelSpec, result: ModelResult, tab: ResultTab): boolean {
  const { needs = [], study } = tab;
  return (
    resultOffers(model, result, ...needs, ...(study ? STUDIES[study].needs : [])) &&
    (!study || allowsStudy(model, study)) &&
    (tab.appliesTo?.(result) ?? true)
  );
}

/** Estimates comes first, and is there even before a result. */
export function tabsOf(model: ModelSpec, result?: ModelResult): ResultTab[] {
  if (!result) return [ESTIMATES];
  const own = viewsIn(result).flatMap(({ tabs = [] }) => tabs);
  const [leading, later] = [own.filter(({ leads }) => leads), own.filter(({ leads }) => !leads)];
  return [ESTIMATES, ...leading, ...DERIVED, ...later, ...SCRUTINY].filter((tab) =>
    hasTab(model, result, tab),
  );
}
