import { effectsTable } from '@compute/inference/marginal-effects/table';
import type { Study } from '@compute/methods/framework/study';
import type { TableModel } from '@shared/table';
import { subgroupsSchema, type Subgroups, type SubgroupsOptions } from './outcome';

const BANDS = {
  sidak: 'The simultaneous band is Šidák’s, since the levels are independent.',
  bonferroni: 'The simultaneous band is Bonferroni’s, since the estimates share clusters or rows.',
};

function table({ by, subject, level, band, rows, notes }: Subgroups, model: string): TableModel {
  const figures = effectsTable(`${subject} in ${model}, by ${by}`, by, rows, level);
  const banded = rows.some(({ simultaneous }) => simultaneous.lower !== null);
  return {
    ...figures,
    notes: [`Each level is a fit of its own.${banded ? ` ${BANDS[band]}` : ''}`, ...figures.notes, ...notes],
  };
}

export const subgroups: Study<SubgroupsOptions, Subgroups> = {
  options: subgroupsSchema.describe('Repeats the model over the levels of a variable.'),
  needs: ['marginal-effects'],
  load: async () => ({ run: (await import('./run')).runSubgroups }),
  table,
};
