// The error that projected leverages give CV and the standard errors, on simulated careers that have exact ones too.
// The workers are the largest effect, and leverages are exact unless they cross the clusters and have too many levels.
import { fromRows } from '../size/data.mjs';
import { randomOf } from '../support/data.mjs';
import { estimate } from '../support/jobs.mjs';

const SAMPLES = Number(process.env.DRAWS ?? 5);
const [WORKERS, FIRMS] = [4000, 600];

function careers(random, { years, moving }) {
  const rows = Array.from({ length: WORKERS }, (_, worker) => {
    let firm = random.integer(FIRMS);
    return Array.from({ length: years }, (_, year) => {
      if (random.uniform() < moving) firm = Math.floor(FIRMS * random.uniform() ** 2);
      const x = random.normal();
      const y = 0.2 * x + 0.3 * Math.exp(x / 2) * random.normal();
      const count = Math.round(5 * Math.exp(y / 2));
      return { worker, firm, year, x, y, count, w: Math.exp(random.normal()), half: random.integer(2) };
    });
  });
  return fromRows(rows.flat());
}

const TWO = { formula: 'y ~ x | worker + firm' };
const USUAL = { years: 5, moving: 0.2 };
const DESIGNS = [
  ['Two effects, 5 years', USUAL, TWO],
  ['Two effects, 2 years', { years: 2, moving: 0.3 }, TWO],
  ['Three effects, weights', USUAL, { formula: 'y ~ x | worker + firm + year', weights: 'w' }],
  ['Workers’ trends', USUAL, { formula: 'y ~ x | worker[year] + firm' }],
  ['Poisson', USUAL, { formula: 'count ~ x | worker + firm', estimator: 'poisson' }],
];

/** Two cluster variables that the workers cross rule out exact leverages, and change none of these figures. */
async function errorsOf(dataset, spec) {
  const exact = await estimate(dataset, { ...spec, cluster: ['worker', 'year'] });
  const found = await estimate(dataset, { ...spec, cluster: ['half', 'year'] });
  const isProjected = (result) => Boolean(result.fit.cvProjections ?? result.seProjections);
  if (isProjected(exact) || !isProjected(found)) throw new Error('the design does not compare the two kinds');
  return { cv: found.fit.cv / exact.fit.cv - 1, se: found.coefficients[0].se / exact.coefficients[0].se - 1 };
}

console.log(
  `The largest error in ${SAMPLES} samples, in percent.\n\n| Design | CV | HC2 | HC3 |\n| --- | --: | --: | --: |`,
);
for (const [name, options, spec] of DESIGNS) {
  const random = randomOf(1);
  const errors = [[], [], []];
  for (let sample = 0; sample < SAMPLES; sample++) {
    const dataset = careers(random, options);
    const { cv, se } = await errorsOf(dataset, {
      ...spec,
      se: spec.estimator ? 'hc1' : 'hc3',
      crossValidate: true,
    });
    errors[0].push(cv);
    if (spec.estimator) continue;
    errors[1].push((await errorsOf(dataset, { ...spec, se: 'hc2' })).se);
    errors[2].push(se);
  }
  const cells = errors.map((each) =>
    each.length > 0 ? (100 * Math.max(...each.map(Math.abs))).toFixed(2) : '',
  );
  console.log(`| ${[name, ...cells].join(' | ')} |`);
}
