// npm run bench -- inference: the bootstrap against our own jackknife, and cr2 against clubSandwich.
import { clustered, datasetOf, names } from '../support/data.mjs';
import { estimate, report, timed } from '../support/jobs.mjs';
import { hasPackage, timeR } from '../support/r.mjs';

const modelOf = (regressors) => ({ formula: `y ~ ${names(regressors).join(' + ')}`, cluster: ['g'] });

async function bootstrap() {
  const dataset = datasetOf(clustered(1e6, 10, 50));
  const spec = modelOf(10);
  const jackknife = await timed(() => estimate(dataset, spec));
  const { seconds } = await timed(() =>
    estimate(dataset, { ...spec, bootstrap: { terms: ['x1'], draws: 9999 } }),
  );
  report(
    '1,000,000 rows, 10 regressors, 50 clusters: the jackknife fit and 9,999 bootstrap draws, with the interval',
    seconds,
    { name: 'the jackknife fit alone', seconds: jackknife.seconds },
    3,
  );
}

async function cr2() {
  if (!hasPackage('clubSandwich')) return console.log('clubSandwich is not installed: cr2 is not compared.');
  const data = clustered(5e4, 5, 50);
  const dataset = datasetOf(data);
  const spec = { ...modelOf(5), se: 'cr2' };
  const { outcome, seconds } = await timed(() => estimate(dataset, spec));
  const code = `coef_test(lm(${spec.formula}, d), vcov = "CR2", cluster = d$g, test = "Satterthwaite")$SE[2]`;
  // One run, since it takes minutes.
  const peer = { name: 'clubSandwich', ...timeR(data, 'library(clubSandwich)', code, 1) };
  report('50,000 rows, 5 regressors, 50 clusters: cr2 with Satterthwaite df', seconds, peer, 0.01);
  const gap = Math.abs(outcome.coefficients.find(({ term }) => term === 'x1').se / peer.value - 1);
  console.log(`  the standard errors differ by ${gap.toExponential(0)}`);
}

await bootstrap();
await cr2();
