import { labelledRow, numberCell } from '../../tables/cells';
import type { Study } from '../study';

export const structure: Study<'structure'> = {
  load: async () => (await import('./run')).runStructure,
  variables: () => [],
  table: ({ offBlockShare, sampled, size }, modelName) => ({
    title: `Dependence between clusters in model ${modelName}`,
    header: [labelledRow('', [{ text: 'Ratio' }])],
    sections: [[labelledRow('Between clusters, over within', [numberCell(offBlockShare, 3)])]],
    notes: [
      `Frobenius norms of the blocks of A${sampled ? `, from ${size} of its columns` : ''}. At zero, the jackknife and cluster-robust variances agree.`,
    ],
  }),
};
