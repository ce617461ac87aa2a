// The simulated errors: u_i = s_i (Σ_c √ρ_c a_c(i) + √(1 − Σρ) v_i). Here s_i is row i's standard deviation, a_c(i) a
// normal shock shared by its cluster under cluster variable c, ρ_c that shock's share of the variance, and v a
// stationary AR(1) series.
import { findColumn } from '@compute/data/columns';
import { countLevels, parentsOf, type Grouping } from '@compute/data/grouping';
import { hasDummies } from '@compute/data/level-basis';
import { dot, range, sum } from '@compute/numerics/linalg/matrix';
import { createRandom, type Random } from '@compute/numerics/random';
import { plainResiduals } from '@compute/regression/least-squares';
import { UserError } from '@shared/errors';
import type { CheckValues } from '@shared/experiments/check';
import { fitOutcome, valuesOf, type CheckedModel } from './model';

export interface ErrorProcess {
  /** ρ for each cluster variable. */
  shares: number[];
  /** For each cluster variable, whether the fixed effects remove its shock. */
  absorbed: boolean[];
  serial: number;
  /** What a series is: a panel's unit over time, or a cluster's rows as the data have them. */
  along: 'periods' | 'rows';
  /** The rows, series by series, and whether each follows the one before it in a series. */
  order: Int32Array;
  follows: Uint8Array;
  /** Each row's standard deviation, s_i. */
  spreads: Float64Array;
}

const MAX_CORRELATION = 0.99;

export function drawErrors(
  process: ErrorProcess,
  clusters: Grouping[],
  random: Pick<Random, 'normal'>,
): Float64Array {
  const { shares, serial, order, follows, spreads } = process;
  const errors = new Float64Array(order.length);
  const own = Math.sqrt(1 - sum(shares));
  const fresh = Math.sqrt(1 - serial ** 2);
  for (let at = 0, last = 0; at < order.length; at++) {
    last = follows[at] ? serial * last + fresh * random.normal() : random.normal();
    errors[order[at]] = own * last;
  }
  clusters.forEach(({ codes, ids }, c) => {
    const shocks = ids.map(() => Math.sqrt(shares[c]) * random.normal());
    for (let i = 0; i < errors.length; i++) errors[i] += shocks[codes[i]];
  });
  for (let i = 0; i < errors.length; i++) errors[i] *= spreads[i];
  return errors;
}

/** The variance of Σ_i loading_i u_i. */
export function varianceAlong(process: ErrorProcess, clusters: Grouping[], loadings: Float64Array): number {
  const { shares, serial, order, follows, spreads } = process;
  const scaled = loadings.map((loading, i) => loading * spreads[i]);
  let own = 0;
  for (let at = 0, earlier = 0; at < order.length; at++) {
    earlier = follows[at] ? serial * (earlier + scaled[order[at - 1]]) : 0;
    own += scaled[order[at]] * (scaled[order[at]] + 2 * earlier);
  }
  const common = clusters.map((clustering, c) => shares[c] * squaredTotals(scaled, clustering));
  return (1 - sum(shares)) * own + sum(common);
}

function squaredTotals(values: Float64Array, { codes, ids }: Grouping): number {
  const totals = new Float64Array(ids.length);
  for (let i = 0; i < values.length; i++) totals[codes[i]] += values[i];
  return dot(totals, totals);
}

/** A series never leaves its cluster, so clusters stay independent. */
function seriesOf({
  design: { dataset, sample },
  panel,
}: CheckedModel): Pick<ErrorProcess, 'along' | 'order' | 'follows'> {
  const { rows } = sample;
  const onSample = (name: string) => {
    const { values } = findColumn(dataset, name);
    return Float64Array.from(rows, (row) => values[row]);
  };
  const first = sample.clusters.at(0)?.codes ?? new Int32Array(rows.length);
  const second = sample.clusters.at(1)?.codes;
  const unit = panel ? onSample(panel.unit) : new Int32Array(rows.length);
  const time = panel ? onSample(panel.time) : rows;
  // A unit keeps its series across one of two cluster variables, such as the year, if it stays in the other.
  const apart = (a: number, b: number) => (panel && second ? 0 : first[a] - first[b]) || unit[a] - unit[b];
  const known = (i: number) => !Number.isNaN(unit[i] + time[i]);
  const together = (a: number, b: number) =>
    known(a) &&
    known(b) &&
    apart(a, b) === 0 &&
    (first[a] === first[b] || (!!second && second[a] === second[b]));
  const order = Int32Array.from(range(0, rows.length)).sort(
    (a, b) => Number(known(b)) - Number(known(a)) || (known(a) ? apart(a, b) || time[a] - time[b] : 0),
  );
  const follows = Uint8Array.from(order, (row, at) => Number(at > 0 && together(order[at - 1], row)));
  return { along: panel ? 'periods' : 'rows', order, follows };
}

function relativeSpreads(
  { fit, target }: CheckedModel,
  residuals: Float64Array,
  kind: CheckValues['heteroskedasticity'],
): Float64Array {
  const count = fit.residuals.length;
  if (kind === 'none') return new Float64Array(count).fill(1);
  if (kind === 'term') {
    const values = target.rows ?? valuesOf(fit, fit.kept[target.index]);
    const mean = sum(values) / count;
    const centred = values.map((value) => value - mean);
    const deviation = Math.sqrt(dot(centred, centred) / count) || 1;
    return centred.map((value) => Math.exp(Math.max(-2, Math.min(2, value / deviation)) / 2));
  }
  const clustering = fit.sample.clusters.at(0);
  if (!clustering) {
    throw new UserError(
      'no-clusters',
      'The error variance cannot follow the clusters, because the model has no cluster variable. Choose one, or let the variance rise with the term.',
    );
  }
  // Each cluster gets one extra row with the pooled variance, so one that is fitted exactly still has some variance.
  const squares = clustering.ids.map(() => dot(residuals, residuals) / count);
  const sizes = countLevels(clustering);
  clustering.codes.forEach((g, i) => (squares[g] += residuals[i] ** 2));
  return Float64Array.from(clustering.codes, (g) => Math.sqrt(squares[g] / (sizes[g] + 1)));
}

/**
 * Mean products of the residuals, each divided by its s_i: with itself, with the one before it in its series, and with
 * the others in its cluster.
 */
function momentsOf(
  residuals: Float64Array,
  { order, follows, spreads }: ErrorProcess,
  clusters: Grouping[],
): number[] {
  const values = residuals.map((value, i) => value / spreads[i]);
  const squares = dot(values, values);
  let lagged = 0;
  for (let at = 1; at < order.length; at++)
    if (follows[at]) lagged += values[order[at]] * values[order[at - 1]];
  const within = clusters.map((clustering) => {
    const pairs = countLevels(clustering).reduce((total, size) => total + size * (size - 1), 0);
    return pairs > 0 ? (squaredTotals(values, clustering) - squares) / pairs : 0;
  });
  return [squares / values.length, lagged / Math.max(1, sum(follows)), ...within];
}

export const calibrationDraws = ({ fit }: CheckedModel): number =>
  Math.min(100, Math.ceil(150_000 / fit.sample.rows.length));

/** The residuals' moments under a process. The streams are fixed, so they move smoothly with it. */
async function expectedMoments(model: CheckedModel, process: ErrorProcess): Promise<number[]> {
  const { clusters } = model.fit.sample;
  const draws = calibrationDraws(model);
  const means = new Array<number>(2 + clusters.length).fill(0);
  for (let draw = 0; draw < draws; draw++) {
    const fit = await fitOutcome(model, drawErrors(process, clusters, createRandom(-1, draw)));
    momentsOf(plainResiduals(fit), process, clusters).forEach((value, m) => (means[m] += value / draws));
  }
  return means;
}

/**
 * Residuals are less correlated than errors, above all after fixed effects. So the correlations are moved until
 * simulated residuals show the user's.
 */
async function matchCorrelations(
  model: CheckedModel,
  start: ErrorProcess,
  observed: number[],
): Promise<ErrorProcess> {
  // Without a panel the order of rows may mean nothing. Serial correlation is then fitted only if the fixed effects
  // absorb every cluster shock.
  const hasSerial = start.along === 'periods' || (start.absorbed.length > 0 && start.absorbed.every(Boolean));
  let process = start;
  for (let step = 0; step < 30; step++) {
    const expected = await expectedMoments(model, process);
    const [, lagGap, ...gaps] = observed.map((value, m) => value / observed[0] - expected[m] / expected[0]);
    const moved = process.shares.map((share, c) => (start.absorbed[c] ? 0 : Math.max(0, share + gaps[c])));
    const shares = moved.map((share) => share / Math.max(1, sum(moved) / MAX_CORRELATION));
    const next = process.serial + lagGap - (sum(shares) - sum(process.shares)) * (1 - process.serial);
    const serial = hasSerial ? Math.max(-MAX_CORRELATION, Math.min(MAX_CORRELATION, next)) : 0;
    const change = Math.max(
      Math.abs(serial - process.serial),
      ...shares.map((share, c) => Math.abs(share - process.shares[c])),
    );
    process = { ...process, shares, serial };
    if (change < 1e-3) break;
  }
  return process;
}

/** Scaled so that simulated residuals are as large as those of `fit`, a least-squares fit on the model's sample. */
export async function planErrors(
  checked: CheckedModel,
  values: CheckValues,
  fit = checked.fit,
): Promise<ErrorProcess> {
  const model = { ...checked, fit };
  const residuals = plainResiduals(fit);
  const { clusters, effects, rows } = model.fit.sample;
  const everyRow = new Uint8Array(rows.length).fill(1);
  const absorbed = clusters.map((outer) =>
    effects.some((inner) => hasDummies(inner) && parentsOf(inner, outer, everyRow) !== null),
  );
  const spreads = relativeSpreads(checked, residuals, values.heteroskedasticity);
  const start = { ...seriesOf(model), absorbed, spreads, serial: 0, shares: clusters.map(() => 0) };
  const observed = momentsOf(residuals, start, clusters);
  const share = values.rho / absorbed.filter((gone) => !gone).length;
  const process =
    values.correlation === 'manual'
      ? { ...start, serial: values.serial, shares: absorbed.map((gone) => (gone ? 0 : share)) }
      : await matchCorrelations(model, start, observed);
  const scale = Math.sqrt(observed[0] / (await expectedMoments(model, process))[0]);
  return { ...process, spreads: spreads.map((spread) => scale * spread) };
}
