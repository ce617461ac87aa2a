import type { Study } from '@compute/methods/framework/study';
import type { TableModel } from '@shared/table';
import { labelledRow } from '@shared/table-cells';
import { countInWords } from '@shared/wording';
import { diagnosticsSchema, measureName, type Diagnostics, type DiagnosticsOptions } from './outcome';
import {
  leadingMeasure,
  measureCell,
  measuresOf,
  mostInfluential,
  showsTreated,
  summaryRows,
  TREATED,
  treatedText,
} from './ranking';

const TABLE_CLUSTERS = 10;
const ONE_STEP =
  'The measures are those of the working regression at the estimate. The estimate without a cluster is one step from the full one, not a refit to convergence, and the CCV is a deviance.';

function table({ clusters, notes }: Diagnostics, modelName: string): TableModel {
  const title = `Cluster diagnostics of ${modelName}`;
  if (!clusters) return { title, header: [labelledRow('Clusters', [{ text: 'None' }])], sections: [], notes };
  const { variable, count, followed } = clusters;
  const measures = measuresOf(clusters);
  const leading = leadingMeasure(clusters);
  const influential = mostInfluential(clusters, leading, TABLE_CLUSTERS);
  const order =
    followed && leading === 'estimateWithout' ? `move the estimate of ${followed.term} most` : 'are largest';
  const status = (text: string) => (showsTreated(clusters) ? [{ text }] : []);
  const subject = measures.includes('partialLeverage')
    ? 'Partial leverage and the estimate without a cluster refer'
    : 'The estimate without a cluster refers';
  const reference = followed
    ? ` ${subject} to ${followed.term}, which is ${measureCell(clusters, 'estimateWithout', followed.estimate).text} with every cluster.`
    : '';
  return {
    title,
    header: [
      labelledRow(variable, [
        ...status(TREATED),
        ...measures.map((measure) => ({ text: measureName(clusters, measure) })),
      ]),
    ],
    sections: [
      influential.map((cluster) =>
        labelledRow(cluster.name, [
          ...status(treatedText(cluster)),
          ...measures.map((measure) => measureCell(clusters, measure, cluster[measure])),
        ]),
      ),
      summaryRows(clusters).map(({ name, cells }) => labelledRow(name, [...status(''), ...cells])),
    ],
    notes: [
      `The ${influential.length} clusters that ${order}, then a summary of all ${countInWords(count, 'cluster')}.${reference}`,
      ...(clusters.oneStep ? [ONE_STEP] : []),
      ...notes,
    ],
  };
}

export const diagnostics: Study<DiagnosticsOptions, Diagnostics> = {
  options: diagnosticsSchema.describe('The size, leverage and influence of each cluster, and the residuals.'),
  needs: ['given-terms'],
  load: async () => ({ run: (await import('./run')).runDiagnostics }),
  table,
};
