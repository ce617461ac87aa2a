// npm run bench -- reuse: an edit in the window against the first fit of the model.
import { clustered, datasetOf, names } from '../support/data.mjs';
import { job, median, report } from '../support/jobs.mjs';

const dataset = datasetOf(clustered(1e6, 21, 1000));
const modelOf = (regressors) => ({ formula: `y ~ ${names(regressors).join(' + ')}`, cluster: ['g'] });
const EDITS = {
  'switching to cr1': { ...modelOf(20), se: 'cr1' },
  'switching back to the jackknife': modelOf(20),
  'adding a regressor': modelOf(21),
};

async function secondsOf(spec, version) {
  globalThis.gc?.();
  const columnHashes = new Map(dataset.columns.map(({ name }) => [name, String(version)]));
  return (await job('estimate', { dataset, spec, allowSlow: true, columnHashes })).result.seconds;
}

// Each round has new hashes, so its first fit reuses nothing. Round 0 warms the code up.
const rounds = [];
for (let round = 0; round <= 5; round++) {
  const times = [];
  for (const spec of [modelOf(20), ...Object.values(EDITS)]) times.push(await secondsOf(spec, round));
  if (round > 0) rounds.push(times);
}
const [first, ...edits] = rounds[0].map((_, step) => median(rounds.map((times) => times[step])));
Object.keys(EDITS).forEach((edit, step) =>
  report(
    `1,000,000 rows, 20 regressors, 1,000 clusters: ${edit}`,
    edits[step],
    { name: 'the first fit', seconds: first },
    0.5,
  ),
);
