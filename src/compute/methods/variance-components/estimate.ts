import { outlineOf } from '@compute/inference/outline';
import type { Design } from '@compute/model/design/design';
import { convergenceWarnings, sampleWarnings } from '@compute/regression/warnings';
import type { Estimator } from '../framework/estimator';
import { decompose } from './decomposition';
import { exactNoise } from './exact';
import { fitEffects, type EffectsFit } from './fit';
import { chooseLeverages } from './leverages';
import { DEFAULT_SEED, type ComponentOptions } from './options';
import { projectedNoise } from './projected';
import { regressEffects } from './regress';
import type { ComponentsExtra } from './result';
import { prunedDesign, regressedTerms } from './sample';
import { componentNotes, componentWarnings } from './warnings';

const controlsOf = (
  { regressors }: Design,
  { controls }: EffectsFit,
): ComponentsExtra['components']['controls'] =>
  regressors.map((regressor) => {
    const { term, label, source } = regressor;
    return {
      term,
      label,
      source,
      estimate: controls?.coefficients[controls.kept.indexOf(regressor)] ?? null,
    };
  });

export const estimate: Estimator<ComponentOptions, ComponentsExtra> = async (dataset, spec, runtime) => {
  const { design, unpruned } = await prunedDesign(dataset, spec, runtime);
  const { leaveOut = 'match', seed = DEFAULT_SEED } = spec;
  const leverages = chooseLeverages(design, spec.leverages, runtime);
  const fit = await fitEffects(design, runtime);
  const noise =
    leverages === 'exact'
      ? await exactNoise(fit, leaveOut, runtime)
      : await projectedNoise(fit, leaveOut, leverages, seed, runtime);
  const outline = outlineOf(spec, design);
  const terms = regressedTerms(dataset, spec);
  const regression =
    terms.length > 0
      ? await regressEffects(design, terms, fit, noise.ofMatches, outline.level, runtime)
      : { coefficients: [], warnings: [], notes: [] };
  const result = {
    ...outline,
    coefficients: regression.coefficients,
    fit: {
      r2: 1 - fit.residualSquares / fit.outcome.squares,
      withinR2: null,
      outcomeMean: fit.outcome.mean,
      cv: null,
      ccv: null,
    },
    components: {
      workers: fit.workerEffects.length,
      movers: fit.movers.workers.length,
      firms: fit.firmEffects.length,
      matches: fit.matches.firms.length,
      ...decompose(fit, noise),
      leaveOut,
      leverages,
      seed: leverages === 'exact' ? null : seed,
      unpruned,
      controls: controlsOf(design, fit),
    },
  };
  const warnings = [
    ...convergenceWarnings(fit.controls?.converged ?? true),
    ...sampleWarnings(design.sample),
    ...componentWarnings(result),
    ...regression.warnings,
  ];
  const notes = [...componentNotes(result), ...regression.notes];
  return { result: { ...result, warnings, notes }, details: {} };
};
