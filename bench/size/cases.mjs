// The rows of the table of rejection rates. Each has a design, the model as the window sets it up, the same model
// with the conventional method, and the tests to read from their results. A new method adds its rows here.
import { names } from '../support/data.mjs';
import { drawDesign } from '../support/grouped-designs.mjs';
import {
  adoption,
  careers,
  crossSection,
  equalSizes,
  feedback,
  inFamily,
  instrumented,
  staggered,
  twoLags,
  twoWay,
  unequalSizes,
} from './data.mjs';

const LEVEL = 0.05;

// A reader gives true for a rejection, and null where the result has no test.
const byP = (p) => (p === null || p === undefined ? null : p < LEVEL);
const coefficient = (term) => (result) => byP(result.coefficients.find((row) => row.term === term).p);
const jointTest = (result) => byP(result.tests[0].p);
const band = ({ bands: [{ critical, intervals }] }) =>
  critical === null ? null : intervals.some(({ lower, upper }) => lower > 0 || upper < 0);

const T_TEST = { name: 't test', read: coefficient('x1') };
const JOINT = { name: 'Joint test', read: jointTest };
const TWO_STAGE = [
  { name: 'Two-stage t test', read: coefficient('e') },
  { name: 'Anderson–Rubin', read: (result) => byP(result.andersonRubin.p) },
];

const sum = (count) => names(count).join(' + ');
const testOf = (count) => [{ name: 'all', terms: names(count) }];
const byG = { cluster: ['g'] };
const byBoth = { cluster: ['g', 'h'], se: 'jackknife' };
const CR1 = { se: 'cr1' };

function study(design, generate, options, spec, tests, conventional = CR1) {
  return { design, draw: (random) => ({ dataset: generate(random, options), spec }), tests, conventional };
}

const oneWay = (design, options) =>
  study(design, crossSection, options, { formula: `y ~ ${sum(options.regressors ?? 1)}`, ...byG }, [T_TEST]);

const difference = (design, options) =>
  study(design, adoption, options, { formula: 'y ~ x1 | g + t', ...byG }, [T_TEST]);

const trends = (design, options) =>
  study(design, adoption, options, { formula: 'y ~ x1 | g[t] + t', ...byG }, [T_TEST]);

const restrictions = (design, options) =>
  study(
    design,
    crossSection,
    options,
    { formula: `y ~ ${sum(options.regressors)}`, tests: testOf(options.regressors), ...byG },
    [JOINT],
  );

function eventStudy(design, options) {
  const eventStudy = {
    unit: 'g',
    time: 't',
    firstTreated: 'first',
    window: [-6, 2],
    bootstrap: { draws: 399 },
  };
  return study(design, adoption, options, { formula: 'y ~ 1', ...byG, eventStudy }, [
    { name: 'Five leads', read: jointTest },
    { name: 'Five leads, bootstrap', read: (result) => byP(result.tests[0].bootstrap.p), optional: true },
    { name: 'Band', read: band },
  ]);
}

const ROBUST = {
  imputation: 'Imputation',
  'sun-abraham': 'Sun and Abraham',
  'callaway-santanna': 'Callaway and Sant’Anna',
};

/** The conventional errors are the authors' own. */
function robust(design, method, options, formula = 'y ~ 1') {
  const eventStudy = { unit: 'unit', time: 't', firstTreated: 'first', pool: false, method };
  const tests = [
    { name: 'Overall effect', read: (result) => byP(result.combinations[0].p) },
    { name: 'Two leads', read: jointTest },
  ];
  const window = method === 'imputation' ? [-2, 0] : [-3, 0];
  const spec = { formula, weights: 'w', ...byG, eventStudy: { ...eventStudy, window } };
  const authors = { se: method === 'sun-abraham' ? 'cr1' : 'cr0' };
  return { ...study(design, staggered, options, spec, tests, authors), share: 0.5 };
}

function doublyRobust(treated, clusters, changes = {}) {
  const options = { clusters, treated, effects: 0.5, trend: 0.2, ...changes };
  const design = `Doubly robust, ${treated} of ${clusters} treated${changes.starts ? ' at once' : ''}`;
  return { ...robust(design, 'callaway-santanna', options, 'y ~ z'), share: 0.25 };
}

/** Without clusters the window's default is the conventional method. */
const unclustered = (design, options, tests = [T_TEST]) =>
  study(
    design,
    crossSection,
    options,
    {
      formula: `y ~ ${sum(options.regressors ?? 1)}`,
      tests: tests.includes(JOINT) ? testOf(options.regressors) : [],
    },
    tests,
    {},
  );

const twoStage = (design, options, clusters = byG) =>
  study(
    design,
    instrumented,
    options,
    { formula: `y ~ 1 | e ~ ${sum(options.instruments)}`, ...clusters },
    TWO_STAGE,
    clusters.cluster ? CR1 : {},
  );

const INTERNAL = { estimator: 'internal-iv', centred: true, exclusion: { kind: 'time', time: 't' } };
const LEAST_SQUARES = {
  estimator: 'ols',
  centred: undefined,
  treatment: undefined,
  exclusion: undefined,
  ...CR1,
};

function internal(design, options) {
  const spec = { formula: 'y ~ x1 | g + t', ...byG, ...INTERNAL, treatment: 'x1' };
  return study(design, feedback, options, spec, [{ ...T_TEST, name: 'Internal instruments' }], LEAST_SQUARES);
}

function severalTreatments(design, options) {
  const spec = { formula: 'y ~ x1 + x2 + x3 | unit + t', ...byG, ...INTERNAL, treatment: ['x1', 'x2'] };
  const control = (result) => byP((result.internalIv?.controlCoefficients ?? result.coefficients).at(-1).p);
  const tests = [
    { ...T_TEST, name: 'One of two treatments' },
    { name: 'Both treatments', read: (result) => byP(result.internalIv?.jointP), optional: true },
    { name: 'A control', read: control },
  ];
  return study(design, twoLags, options, spec, tests, LEAST_SQUARES);
}

/** The treatment is strictly exogenous here, so least squares has no bias. */
function impliedBias(design, options) {
  const spec = { formula: 'y ~ x3 | unit + t', ...byG, ...INTERNAL, treatment: 'x3' };
  const read = (result) => byP(result.internalIv.leastSquaresBias[0].p);
  return study(design, twoLags, options, spec, [{ name: 'Implied bias', read, optional: true }], {});
}

/** Soale and Tsyawo's decaying coefficients, with a test of the fourth at its true value. */
function pooled(name, changes, conventional) {
  const draw = (random) => {
    const { dataset, beta, spec } = drawDesign('CaS2', 100, 75, random);
    return { dataset, spec: { ...spec, ...changes }, truth: beta[3] };
  };
  const read = (result, truth) => {
    const { lower = 0, upper = 0 } = result.coefficients.find(({ term }) => term === 'x4') ?? {};
    return lower === null ? null : truth < lower || truth > upper;
  };
  return {
    design: '75 decaying coefficients, 100 rows',
    draw,
    tests: [{ name, read }],
    conventional,
    share: 0.1,
  };
}

const FAMILIES = { poisson: 'Poisson', logit: 'Logit', probit: 'Probit' };

function likelihood(estimator, design, generate, options, spec, test, conventional) {
  const name = `${FAMILIES[estimator]}, ${design}`;
  const model = { ...spec, estimator };
  return { ...study(name, inFamily(estimator, generate), options, model, [test], conventional), share: 0.5 };
}

const likelihoodRows = (estimator) => [
  likelihood(
    estimator,
    '4 of 20 unequal clusters treated',
    adoption,
    { sizes: unequalSizes(20, 3, 10), treated: 4 },
    { formula: 'y ~ x1 | g + t', ...byG },
    T_TEST,
  ),
  likelihood(
    estimator,
    '5 restrictions, 30 unequal clusters',
    crossSection,
    { sizes: unequalSizes(30, 2, 100), regressors: 5 },
    { formula: `y ~ ${sum(5)}`, tests: testOf(5), ...byG },
    JOINT,
  ),
  likelihood(
    estimator,
    'no clusters, 100 rows',
    crossSection,
    { sizes: equalSizes(100, 1), regressors: 3 },
    { formula: `y ~ ${sum(3)}` },
    T_TEST,
    {},
  ),
];

const AT_ONCE = { per: 6, gap: 0, periods: 4, starts: [3] };
const forty = equalSizes(40, 15);
const twenty = unequalSizes(20, 1, 10);

/** The truth is the coefficient among the sample's own firms. In the population of firms it is zero. */
function firmEffects(design, options) {
  const spec = { formula: 'y ~ 1 | worker + firm', estimator: 'variance-components', regressOn: ['x1'] };
  const read = ({ coefficients: [{ estimate, se }] }, truth) =>
    se === null ? null : Math.abs(estimate - truth) > 1.959964 * se;
  return {
    design,
    share: 0.5,
    draw: (random) => ({ ...careers(random, options), spec }),
    tests: [
      { name: 'Firm effects on a term', read },
      { name: 'The same, of all firms', read: coefficient('x1'), optional: true, unclaimed: true },
    ],
    conventional: { leaveOut: 'row' },
  };
}

export const CASES = [
  oneWay('5 clusters', { sizes: equalSizes(5, 30) }),
  oneWay('12 clusters, 3 treated', { sizes: equalSizes(12, 20), treated: 3 }),
  oneWay('30 clusters of 2 to 200 rows', { sizes: unequalSizes(30, 2, 100) }),
  oneWay('One of 30 clusters has half the rows', { sizes: [290, ...equalSizes(29, 10)] }),
  oneWay('Skewed regressor, 30 clusters', { sizes: equalSizes(30, 10), skewed: true }),
  oneWay('40 regressors, 30 clusters of 4', { sizes: equalSizes(30, 4), regressors: 40 }),
  difference('Panel, 4 of 20 unequal clusters treated', { sizes: twenty, treated: 4 }),
  difference('The same, treated errors twice as large', { sizes: twenty, treated: 4, spread: 2 }),
  difference('Panel, 2 of 20 treated', { sizes: twenty, treated: 2 }),
  difference('Panel, 1 of 20 treated', { sizes: twenty, treated: 1 }),
  eventStudy('Event study, 25 of 50 treated', { sizes: equalSizes(50, 1), treated: 25 }),
  eventStudy('Event study, 8 of 50 treated', { sizes: equalSizes(50, 1), treated: 8 }),
  eventStudy('Event study, 5 of 50 treated', { sizes: equalSizes(50, 1), treated: 5 }),
  restrictions('10 restrictions, 20 clusters', { sizes: equalSizes(20, 15), regressors: 10 }),
  restrictions('5 restrictions, 30 unequal clusters', { sizes: unequalSizes(30, 2, 100), regressors: 5 }),
  restrictions('20 restrictions, 100 clusters', { sizes: equalSizes(100, 5), regressors: 20 }),
  unclustered('No clusters, 100 rows', { sizes: equalSizes(100, 1) }),
  unclustered('No clusters, 5 of 200 rows treated', { sizes: equalSizes(200, 1), treated: 5 }),
  unclustered('No clusters, skewed regressor, 100 rows', { sizes: equalSizes(100, 1), skewed: true }),
  unclustered('No clusters, skewed regressor, 1,000 rows', { sizes: equalSizes(1000, 1), skewed: true }),
  unclustered('No clusters, 10 restrictions, 100 rows', { sizes: equalSizes(100, 1), regressors: 10 }, [
    JOINT,
  ]),
  study('15 × 12 unequal clusters', twoWay, {}, { formula: `y ~ ${sum(3)}`, ...byBoth }, [T_TEST]),
  study('The same, 3 restrictions', twoWay, {}, { formula: `y ~ ${sum(3)}`, tests: testOf(3), ...byBoth }, [
    JOINT,
  ]),
  study('The same, with both effects', twoWay, {}, { formula: `y ~ ${sum(3)} | g + h`, ...byBoth }, [T_TEST]),
  study('The same, 3 of 15 treated', twoWay, { treated: 3 }, { formula: `y ~ ${sum(3)}`, ...byBoth }, [
    T_TEST,
  ]),
  study('The same, one instrument', twoWay, {}, { formula: 'y ~ x2 | e ~ x1', ...byBoth }, TWO_STAGE),
  twoStage('One weak instrument, 40 clusters', { sizes: forty, instruments: 1, strength: 0.1 }),
  twoStage('One middling instrument', { sizes: forty, instruments: 1, strength: 0.25 }),
  twoStage('One fairly strong instrument', { sizes: forty, instruments: 1, strength: 0.4 }),
  twoStage('One strong instrument in 4 of 40 clusters', {
    sizes: forty,
    instruments: 1,
    strength: 1.5,
    informed: 4,
  }),
  twoStage('5 weak instruments', { sizes: forty, instruments: 5, strength: 0.15 }),
  twoStage('5 middling instruments', { sizes: forty, instruments: 5, strength: 0.55 }),
  twoStage('5 strong instruments', { sizes: forty, instruments: 5, strength: 0.9 }),
  twoStage('3 strong instruments in 6 of 40 clusters', {
    sizes: forty,
    instruments: 3,
    strength: 2,
    informed: 6,
  }),
  twoStage('15 instruments, 100 clusters', { sizes: equalSizes(100, 6), instruments: 15, strength: 0.8 }),
  twoStage(
    'One middling instrument, no clusters',
    { sizes: equalSizes(200, 1), instruments: 1, strength: 0.25 },
    {},
  ),
  internal('Feedback, 100 units', { units: 100 }),
  internal('Feedback, 15 units', { units: 15 }),
  internal('Feedback, 50 units of unequal spread', { units: 50, skewed: true }),
  pooled('Grouped parameters', {}, { se: 'hc1', groups: 'rule' }),
  pooled(
    'Post-lasso',
    { estimator: 'post-lasso', ungrouped: ['x4'] },
    { estimator: 'ols', ungrouped: undefined },
  ),
  severalTreatments('Two lags, 150 units', { units: 150 }),
  severalTreatments('Two lags, 30 units', { units: 30 }),
  severalTreatments('Two lags, one cluster with 12 of 100 units', { units: 100, merged: 12 }),
  impliedBias('No feedback, 50 units', { units: 50 }),
  {
    ...pooled('Grouped, debiased', { se: 'debiased' }, { se: 'hc1', groups: 'rule' }),
    design: '75 decaying coefficients, debiased',
  },
  ...Object.entries(ROBUST).map(([method, name]) =>
    robust(`${name}, 4 of 20 treated`, method, { clusters: 20, treated: 4, effects: 0.5 }),
  ),
  doublyRobust(4, 20),
  doublyRobust(10, 20),
  doublyRobust(16, 20),
  doublyRobust(37, 40, AT_ONCE),
  doublyRobust(16, 20, AT_ONCE),
  doublyRobust(33, 40, AT_ONCE),
  doublyRobust(30, 40, AT_ONCE),
  ...Object.keys(FAMILIES).flatMap(likelihoodRows),
  trends('Unit trends, 4 of 20 clusters treated', { sizes: twenty, treated: 4 }),
  firmEffects('100 firms, 4 movers each', { firms: 100, movers: 4 }),
  firmEffects('150 firms, 1.5 movers each', { firms: 150, movers: 1.5 }),
  firmEffects('40 firms, 2 movers each', { firms: 40, movers: 2 }),
  firmEffects('60 firms, 2 movers each, 2 treated', { firms: 60, movers: 2, treated: 2 }),
];
