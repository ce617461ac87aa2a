import type { Subgroups } from '@shared/studies/subgroups';
import type { TableModel } from '@shared/table';
import { effectVariables } from '../../dependencies';
import { effectsTable } from '../../tables/effects';
import type { Study } from '../study';

const BANDS = {
  sidak: 'The simultaneous band is Šidák’s, since the levels are independent.',
  bonferroni: 'The simultaneous band is Bonferroni’s, since the estimates share clusters or rows.',
};

function table({ by, subject, level, band, rows, notes }: Subgroups, model: string): TableModel {
  const figures = effectsTable(`${subject} in ${model}, by ${by}`, by, rows, level);
  return {
    ...figures,
    notes: [`Each level is a fit of its own. ${BANDS[band]}`, ...figures.notes, ...notes],
  };
}

export const subgroups: Study<'subgroups'> = {
  load: async () => (await import('./run')).runSubgroups,
  variables: ({ by }, columnNames) => effectVariables(by, columnNames),
  table,
};
