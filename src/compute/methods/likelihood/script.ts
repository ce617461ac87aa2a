import { evaluateExpression } from '@compute/data/expression/evaluate';
import type { Design } from '@compute/model/design/design';
import type { Column } from '@shared/data';
import type { FamilyName } from './names';
import type { Scripts, ScriptShape, WorkingRegression } from '../framework/scripts';
import type { LikelihoodOptions } from './options';
import source from './script.R?raw';

/** In Stata, at the index cw_index: (y − μ)/μ′, and μ′²/Var(μ). */
const WORKING: Record<FamilyName, (y: string) => [residual: string, information: string]> = {
  poisson: (y) => [`${y} / exp(cw_index) - 1`, 'exp(cw_index)'],
  logit: (y) => [
    `cond(${y}, 1 / invlogit(cw_index), -1 / invlogit(-cw_index))`,
    'invlogit(cw_index) * invlogit(-cw_index)',
  ],
  probit: (y) => [
    `cond(${y}, normal(-cw_index), -normal(cw_index)) / normalden(cw_index)`,
    'normalden(cw_index)^2 / (normal(cw_index) * normal(-cw_index))',
  ],
};

/** Marks the model's rows if some were separated, since of Stata's commands only ppmlhdfe finds all such rows. */
function unseparatedRows({ dataset, sample }: Design): Column | undefined {
  if (!sample.account.dropped.some(({ reason }) => reason === 'separated')) return undefined;
  const values = new Float64Array(dataset.rows);
  for (const row of sample.rows) values[row] = 1;
  return { name: 'not separated', type: 'number', values };
}

function workingRegression(family: FamilyName, shape: ScriptShape, offset?: string): WorkingRegression {
  const { design, nameOf, weights } = shape;
  const absorbs = family === 'poisson' && design.sample.effects.length > 0;
  const [residual, information] = WORKING[family](nameOf(design.columns[0]));
  const rows = unseparatedRows(design);
  return {
    command: absorbs ? 'ppmlhdfe' : family,
    absorbs,
    options: [...(offset ? [`offset(${offset})`] : []), ...(absorbs ? ['d(cw_effects)'] : [])],
    rows: rows && nameOf(rows),
    // ppmlhdfe and sampling weights allow only robust errors, and probit takes the observed information.
    hasClassical: !absorbs && !weights && family !== 'probit',
    lines: [
      ...(absorbs
        ? ['predict double cw_mean, mu', 'generate double cw_index = ln(cw_mean)']
        : ['predict double cw_index, xb']),
      `generate double cw_outcome = cw_index${offset ? ` - ${offset}` : ''} + ${residual}`,
      `generate double cw_weight = ${weights ? `${weights} * ` : ''}${information}`,
    ],
  };
}

export function script(family: FamilyName, shape: ScriptShape): Scripts {
  const { dataset, absorbs, hasIntercept, nameOf } = shape;
  const model: ScriptShape['model'] & LikelihoodOptions = shape.model;
  const offset = model.offset?.trim() ? nameOf(evaluateExpression(model.offset, dataset)) : undefined;
  const command = absorbs ? 'reghdfe' : 'regress';
  return {
    r: { fitter: 'maximum_likelihood', source, settings: { family, ...(offset && { offset }) } },
    stata: absorbs && !hasIntercept ? null : { command, working: workingRegression(family, shape, offset) },
  };
}
