// Residuals against fitted values, in a form whose size does not grow with the rows.
import { valueName } from '@compute/data/columns';
import type { PlottedResiduals } from '@compute/methods/framework/working-fit';
import type { Sample } from '@compute/model/sample/sample';
import { dot, range } from '@compute/numerics/linalg/matrix';
import { plainResiduals, type Fit } from '@compute/regression/least-squares';
import { indicesOfLargest } from './extremes';
import type { ResidualPlot } from './outcome';

const MAX_POINTS = 1000;
const OUTLIERS = 50;
const MIN_ROWS_FOR_A_MEAN = 5;
// Primes, so that evenly spaced values seldom fall on an edge, where rounding would split them.
const BINS = { fitted: 59, residual: 31, means: 19 };

/** Equal bins over the values. Where these differ by rounding alone, next to `scale`, they share one bin. */
function binsOver(values: Float64Array, count: number, scale: number) {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < low) low = values[i];
    if (values[i] > high) high = values[i];
  }
  const width = (high - low > 1e-9 * scale + 1e-14 * Math.abs(low) ? high - low : scale) / count;
  return {
    width,
    binOf: (value: number): number => Math.min(count - 1, Math.floor((value - low) / width)),
    centreOf: (bin: number): number => low + (bin + 0.5) * width,
  };
}

interface Rows extends PlottedResiduals {
  /** A typical residual. */
  scale: number;
}

function densityOf({ fitted, residuals, scale }: Rows): ResidualPlot['density'] {
  const across = binsOver(fitted, BINS.fitted, scale);
  const up = binsOver(residuals, BINS.residual, scale);
  const counts = new Int32Array(BINS.fitted * BINS.residual);
  for (let i = 0; i < fitted.length; i++)
    counts[across.binOf(fitted[i]) * BINS.residual + up.binOf(residuals[i])]++;
  const cells = range(0, counts.length)
    .filter((cell) => counts[cell] > 0)
    .map((cell): [number, number, number] => [
      across.centreOf(Math.floor(cell / BINS.residual)),
      up.centreOf(cell % BINS.residual),
      counts[cell],
    ]);
  return { width: across.width, height: up.width, cells };
}

function binMeans({ fitted, residuals, weights, scale }: Rows): ResidualPlot['means'] {
  const { binOf } = binsOver(fitted, BINS.means, scale);
  const bins = range(0, BINS.means).map(() => ({ fitted: 0, residual: 0, weight: 0, rows: 0 }));
  for (let i = 0; i < fitted.length; i++) {
    const bin = bins[binOf(fitted[i])];
    const weight = weights ? weights[i] : 1;
    bin.fitted += weight * fitted[i];
    bin.residual += weight * residuals[i];
    bin.weight += weight;
    bin.rows++;
  }
  return bins
    .filter(({ rows }) => rows >= MIN_ROWS_FOR_A_MEAN)
    .map((bin) => ({ fitted: bin.fitted / bin.weight, residual: bin.residual / bin.weight, rows: bin.rows }));
}

/** `observed` is the outcome on the sample's rows. Fitted values are that less the residual, effects included. */
export function leastSquaresResiduals(fit: Fit, observed: Float64Array): PlottedResiduals {
  const residuals = plainResiduals(fit);
  return { fitted: observed.map((value, i) => value - residuals[i]), residuals, weights: fit.sample.weights };
}

export function residualPlot(
  { rows, clusters }: Sample,
  outcome: string,
  plotted: PlottedResiduals,
): ResidualPlot {
  const { fitted, residuals, axes } = plotted;
  const all = { ...plotted, scale: Math.sqrt(dot(residuals, residuals) / rows.length) };
  const dense = rows.length > MAX_POINTS;
  const shown = dense ? indicesOfLargest(residuals.map(Math.abs), OUTLIERS) : range(0, rows.length);
  const column = clusters.at(0)?.column;
  return {
    outcome,
    ...(axes && { axes }),
    rows: rows.length,
    points: shown.map((i) => ({
      row: rows[i] + 1,
      cluster: column ? valueName(column, column.values[rows[i]]) : null,
      fitted: fitted[i],
      residual: residuals[i],
    })),
    density: dense ? densityOf(all) : null,
    means: binMeans(all),
  };
}
