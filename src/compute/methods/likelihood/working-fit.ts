import { devianceScoring } from './deviance';
import { FAMILIES } from './maximum/families';
import type { FamilyName } from './names';
import type { PlottedResiduals, WorkingFit, WorkingFitter } from '../framework/working-fit';
import { fitModel, type FittedModel } from './fit';

/**
 * Both kinds have mean zero at every fitted value if the model is right. Counts span orders of magnitude, and their
 * spread grows with them, so they get Pearson's residual (y − μ) / √μ against log μ.
 */
function plottedResiduals({ design, observed, index }: FittedModel): PlottedResiduals {
  const { outcome, weights } = observed;
  const family = FAMILIES[observed.family];
  const { term } = design.outcome;
  const means = index.map((eta) => family.mean(eta));
  if (family.binary) {
    const axes = { fitted: `Fitted probability of ${term}`, residual: 'Residual' };
    return { fitted: means, residuals: means.map((mu, i) => outcome[i] - mu), weights, axes };
  }
  const residuals = means.map((mu, i) => (outcome[i] === mu ? 0 : (outcome[i] - mu) / Math.sqrt(mu)));
  const axes = { fitted: `Log of fitted ${term}`, residual: 'Pearson residual' };
  return { fitted: index, residuals, weights, axes };
}

export async function workingFit(
  family: FamilyName,
  ...args: Parameters<WorkingFitter>
): Promise<WorkingFit> {
  const model = await fitModel(family, ...args);
  return { ...model.working, scoring: devianceScoring(model), plotted: plottedResiduals(model) };
}
