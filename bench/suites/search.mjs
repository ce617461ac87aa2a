// A search over all subsets against one jackknife fit of the largest model.
import { clustered, datasetOf, names } from '../support/data.mjs';
import { estimate, job, report, timed } from '../support/jobs.mjs';

const dataset = datasetOf(clustered(1e6, 10, 50));
const full = { formula: `y ~ ${names(10).join(' + ')}`, cluster: ['g'] };
const study = {
  dataset,
  spec: { ...full, formula: 'y ~ 1' },
  kind: 'search',
  options: { candidates: names(10) },
};

const fit = await timed(() => estimate(dataset, full));
const { outcome, seconds } = await timed(() => job('study', study));
const label = `${outcome.models.length} subsets of 10 candidates, 1,000,000 rows, 50 clusters`;
report(label, seconds, { name: 'one jackknife fit', seconds: fit.seconds }, 3);
const gap = Math.abs(
  outcome.models.find(({ formula }) => formula === full.formula).ccv / fit.outcome.fit.ccv - 1,
);
console.log(`  the full model's two CCVs differ by ${gap.toExponential(0)}`);
