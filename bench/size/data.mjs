// Simulated data in which every tested coefficient is zero, so that any rejection is a false one.
import { column, datasetOf, names } from '../support/data.mjs';

const range = (count) => Array.from({ length: count }, (_, index) => index);

export function fromRows(rows) {
  const columns = Object.keys(rows[0]).map((name) => [name, column(rows.length, (row) => rows[row][name])]);
  return datasetOf(Object.fromEntries(columns));
}

export const equalSizes = (clusters, size) => range(clusters).map(() => size);

/** Sizes that grow geometrically, the largest `ratio` times the smallest. */
export const unequalSizes = (clusters, smallest, ratio) =>
  range(clusters).map((g) => Math.round(smallest * ratio ** (g / (clusters - 1))));

/** Draws of unit variance for one cluster, of which `share` is common to it. */
function correlated(random, share) {
  const common = Math.sqrt(share) * random.normal();
  return () => common + Math.sqrt(1 - share) * random.normal();
}

/** Regressors x1, x2, … and an outcome y, with a third of each one's variance common to the cluster g. */
export function crossSection(random, { sizes, regressors = 1, treated, skewed = false }) {
  const rows = sizes.flatMap((size, g) => {
    const [error, ...xs] = range(regressors + 1).map(() => correlated(random, 1 / 3));
    const scale = skewed ? Math.exp(random.normal()) : 1;
    return range(size).map(() => {
      const row = Object.fromEntries(names(regressors).map((name, j) => [name, xs[j]()]));
      if (treated) row.x1 = Number(g < treated);
      if (skewed) row.x1 = scale * Math.exp(row.x1 / 2);
      // With a skewed regressor, the errors are largest where it is.
      return { ...row, g, y: error() * (skewed ? Math.sqrt(row.x1) : 1) };
    });
  });
  return fromRows(rows);
}

/** Clusters over nine periods with AR(1) errors. The first `treated` adopt in period 6, and have errors `spread` times as large. */
export function adoption(random, { sizes, treated, spread = 1 }) {
  const rows = sizes.flatMap((size, g) => {
    let shock = random.normal();
    return range(9).flatMap((t) => {
      shock = 0.5 * shock + Math.sqrt(0.75) * random.normal();
      const first = g < treated ? 6 : NaN;
      const scale = g < treated ? spread : 1;
      return range(size).map(() => ({
        g,
        t,
        first,
        x1: Number(t >= first),
        y: scale * (shock + random.normal()),
      }));
    });
  });
  return fromRows(rows);
}

/**
 * Clusters g of `per` units, with AR(1) errors and weights w of 1 to 10. The first `treated` adopt in the periods
 * `starts` in turn. Each has an effect of its own, with mean zero and a standard deviation of `effects`. A cluster's
 * units share its errors, and add noise if they are several. The control z is higher by `gap` among the treated, and
 * sets each unit's trend if `trend` is not zero.
 */
export function staggered(
  random,
  { clusters, treated, per = 1, effects = 0, trend = 0, gap = 0.5, periods = 9, starts = [5, 7] },
) {
  const rows = range(clusters).flatMap((g) => {
    const first = g < treated ? starts[g % starts.length] : NaN;
    const w = 10 ** (((7 * g) % clusters) / (clusters - 1));
    const effect = effects * random.normal();
    const zs = range(per).map(() => random.normal() + (g < treated ? gap : 0));
    let shock = random.normal();
    return range(periods).flatMap((t) => {
      shock = 0.5 * shock + Math.sqrt(0.75) * random.normal();
      return zs.map((z, i) => {
        const y = trend * z * t + shock + (t >= first ? effect : 0) + (per > 1 ? random.normal() / 2 : 0);
        return { g, unit: g * per + i, t, first, w, z, y };
      });
    });
  });
  return fromRows(rows);
}

/** 600 rows in 15 × 12 unequal clusters g and h, with shocks to both in the regressors and in the error. */
export function twoWay(random, { regressors = 3, treated }) {
  const pick = (count) => Math.floor(count * random.uniform() ** 2);
  const shocks = () => {
    const [ofG, ofH] = [15, 12].map((count) => range(count).map(random.normal));
    return (g, h) => 0.5 * (ofG[g] + ofH[h]) + random.normal();
  };
  const [error, slope, ...xs] = range(regressors + 2).map(shocks);
  const rows = range(600).map(() => {
    const [g, h] = [pick(15), pick(12)];
    const row = Object.fromEntries(names(regressors).map((name, j) => [name, xs[j](g, h)]));
    if (treated) row.x1 = Number(g >= 15 - treated);
    // The effect of x1 varies by cluster about zero, which fixed effects do not remove.
    const y = error(g, h) + (treated ? 0 : 0.5 * row.x1 * slope(g, h));
    return { ...row, g, h, y, e: row.x1 + 0.8 * y + 0.6 * random.normal() };
  });
  return fromRows(rows);
}

/**
 * Instruments x1, x2, … for e, whose error has correlation 0.8 with the outcome's. `strength` is the length of the
 * first stage's coefficients. With `informed`, the instruments vary in only that many clusters.
 */
export function instrumented(random, { sizes, instruments, strength, informed = Infinity }) {
  const rows = sizes.flatMap((size, g) => {
    const [error, other, ...zs] = range(instruments + 2).map(() => correlated(random, 1 / 3));
    return range(size).map(() => {
      const z = zs.map((draw) => (g < informed ? draw() : 0));
      const y = error();
      const e = (strength * z.reduce((a, b) => a + b)) / Math.sqrt(instruments) + 0.8 * y + 0.6 * other();
      return { ...Object.fromEntries(names(instruments).map((name, j) => [name, z[j]])), g, y, e };
    });
  });
  return fromRows(rows);
}

/** Units g over six periods, in which the treatment x1 answers the last period's shock. */
export function feedback(random, { units, skewed = false }) {
  const rows = range(units).flatMap((g) => {
    const [level, scale] = [random.normal(), skewed ? Math.exp(random.normal()) : 1];
    let shock = scale * random.normal();
    return range(6).map((t) => {
      const x1 = 0.6 * shock + scale * random.normal();
      shock = scale * random.normal();
      return { g, t, x1, y: level + shock };
    });
  });
  return fromRows(rows);
}

/**
 * Units over eight periods, whose outcome follows its last two values x1 and x2 with coefficients 0.4 and 0.2. The
 * recorded outcome has those taken off, so that every coefficient is zero. `x3` is a strictly exogenous control.
 * The first `merged` units form one cluster g.
 */
export function twoLags(random, { units, merged = 0 }) {
  const rows = range(units).flatMap((unit) => {
    const own = random.normal();
    let [x1, x2] = [0, 0];
    return range(18).flatMap((t) => {
      const shock = random.normal();
      const row = { unit, g: Math.max(unit, merged - 1), t, x1: x1 + own, x2: x2 + own, x3: random.normal() };
      [x1, x2] = [0.4 * x1 + 0.2 * x2 + shock, x1];
      return t < 10 ? [] : { ...row, y: own + shock };
    });
  });
  return fromRows(rows);
}

/** Counts the arrivals of a Poisson process in a time of `mean`. */
function count(random, mean) {
  let arrivals = -1;
  for (let time = 0; time <= mean; arrivals++) time -= Math.log(1 - random.uniform());
  return arrivals;
}

/** How each family's outcome follows from a normal one. The counts are overdispersed. */
const OUTCOMES = {
  poisson: (random, latent) => count(random, 2 * Math.exp(latent / 2)),
  logit: (random, latent) => Number(random.uniform() < 1 / (1 + Math.exp(-latent))),
  probit: (_, latent) => Number(latent > 0),
};

/** The data of `generate`, with y turned into an outcome of the family. */
export const inFamily = (family, generate) => (random, options) => {
  const dataset = generate(random, options);
  const { values } = dataset.columns.find(({ name }) => name === 'y');
  values.set(values.map((latent) => OUTCOMES[family](random, latent)));
  return dataset;
};

/**
 * Workers of four years, of whom `movers` for each firm move after two. A ring of movers joins the firms, so that no
 * row is pruned. Half of the error's variance is common to the match, and its spread rises with the firm's x1.
 * With `treated`, x1 marks that many of the smallest firms.
 * `truth` is the slope of the firms' true effects on x1, row by row.
 */
export function careers(random, { firms, movers, treated }) {
  const x1 = range(firms).map((firm) => (treated ? Number(firm >= firms - treated) : random.normal()));
  const premiums = range(firms).map(() => 0.2 * random.normal());
  const ring = range(firms).map((firm) => [firm, (firm + 1) % firms]);
  const others = range(Math.round((movers - 1) * firms)).map(() => {
    const from = Math.floor(firms * random.uniform() ** 2);
    return [from, (from + 1 + random.integer(firms - 1)) % firms];
  });
  const stayers = range(firms).map(() => [Math.floor(firms * random.uniform() ** 2)]);
  const rows = [...ring, ...others, ...stayers].flatMap((employers, worker) => {
    const ability = 0.4 * random.normal() + 0.5 * premiums[employers[0]];
    return employers.flatMap((firm) => {
      const error = correlated(random, 1 / 2);
      return range(4 / employers.length).map(() => ({
        worker,
        firm,
        x1: x1[firm],
        y: ability + premiums[firm] + 0.2 * Math.exp(x1[firm] / 2) * error(),
      }));
    });
  });
  const total = (value) => rows.reduce((sum, row) => sum + value(row), 0);
  const mean = total((row) => row.x1) / rows.length;
  const truth = total((row) => (row.x1 - mean) * premiums[row.firm]) / total((row) => (row.x1 - mean) ** 2);
  return { dataset: fromRows(rows), truth };
}
