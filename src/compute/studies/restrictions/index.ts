import type { Restrictions } from '@shared/studies/restrictions';
import type { TableModel } from '@shared/table';
import { labelledRow, numberCell } from '../../tables/cells';
import type { Study } from '../study';

function table(outcome: Restrictions, modelName: string): TableModel {
  return {
    title: `Restrictions of ${modelName}`,
    header: [labelledRow('', [{ text: modelName }])],
    sections: [
      [
        labelledRow('Observations', [numberCell(outcome.rows, 0)]),
        labelledRow('Clusters', [numberCell(outcome.clusterCount, 0)]),
        labelledRow('Unrestricted pairs', [numberCell(outcome.pairs, 0)]),
        labelledRow('Mean neighbours', [numberCell(outcome.meanNeighbours, 2)]),
      ],
    ],
    notes: outcome.warnings.map(({ message }) => message),
  };
}

export const restrictions: Study<'restrictions'> = {
  load: async () => (await import('./run')).runRestrictions,
  variables: () => [],
  standsAlone: true,
  table,
};
