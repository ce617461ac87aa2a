import { rawColumn } from '@compute/regression/columns';
import { DEFAULT_LEVEL } from '@shared/model';
import type { Scripts, ScriptShape } from '../framework/scripts';
import type { ComponentOptions } from './options';
import { covariatesOf } from './regress';
import { regressedTerms } from './sample';
import source from './script.R?raw';

export function script({ design, dataset, nameOf, ...shape }: ScriptShape): Scripts {
  const model: ScriptShape['model'] & ComponentOptions = shape.model;
  const { rows, effects } = design.sample;
  function variableOf(name: string, inSample: ArrayLike<number>): string {
    const values = new Float64Array(dataset.rows).fill(NaN);
    rows.forEach((row, i) => (values[row] = inSample[i]));
    return nameOf({ name, type: 'number', values });
  }
  const covariates = covariatesOf(design, regressedTerms(dataset, model));
  const settings = {
    effects: effects.map(({ name }) => name),
    leave_out: model.leaveOut ?? 'match',
    level: model.level ?? DEFAULT_LEVEL,
    ...(covariates.length > 0 && {
      on: covariates.map(({ term, ingredients }) => variableOf(`on ${term}`, rawColumn(ingredients, rows))),
      on_terms: covariates.map(({ term }) => term),
    }),
  };
  return {
    rows: variableOf('connected set', new Uint8Array(rows.length).fill(1)),
    r: { fitter: 'variance_components', source, own: { variables: {}, settings }, reportsItself: true },
    stata: null,
  };
}
