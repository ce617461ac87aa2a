// Our fit against fixest's ordinary clustered fit of the same data.
import { clustered, datasetOf, names } from '../support/data.mjs';
import { estimate, report, timed } from '../support/jobs.mjs';
import { hasPackage, timeFixest } from '../support/r.mjs';

const WORKLOADS = [
  {
    label: '1,000,000 rows, 20 regressors, 1,000 clusters: jackknife, df, CV and CCV',
    data: () => clustered(1e6, 20, 1000),
    spec: { formula: `y ~ ${names(20).join(' + ')}`, cluster: ['g'] },
    limit: 1,
  },
];

const withFixest = hasPackage('fixest');
if (!withFixest) console.log('fixest is not installed: the baseline is our own cr1 fit on one thread.');

for (const { label, data: generate, spec, limit } of WORKLOADS) {
  const data = generate();
  const dataset = datasetOf(data);
  const { outcome, first, seconds } = await timed(() => estimate(dataset, spec));
  if (!withFixest) {
    const baseline = await timed(() => estimate(dataset, { ...spec, se: 'cr1' }, 1));
    report(label, seconds, { name: 'cr1, one thread', seconds: baseline.seconds });
    continue;
  }
  const peer = timeFixest(data, spec.formula, spec.cluster[0]);
  report(label, seconds, peer, limit);
  const gap = Math.abs(outcome.coefficients.find(({ term }) => term === 'x1').estimate / peer.value - 1);
  console.log(`  first run ${first.toFixed(3)} s; the estimates differ by ${gap.toExponential(0)}`);
}
