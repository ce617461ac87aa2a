import { freeName } from '@compute/data/columns';
import type { Design } from '@compute/model/design/design';
import { clusterCount } from '@compute/model/sample/sample';
import { gather, sharedDoubles } from '@compute/numerics/buffers';
import { dot, range, sum } from '@compute/numerics/linalg/matrix';
import { createRandom } from '@compute/numerics/random';
import type { Dataset } from '@shared/data';
import { UserError } from '@shared/errors';
import type { ModelSpec } from '@shared/model';

const MAX_FOLDS = 10;
const MIN_FOLDS = 3;

export interface Folds {
  count: number;
  /** The data with one more variable, `name`: each row's fold from 0, or missing outside the sample. */
  dataset: Dataset;
  name: string;
  /** The same model on the same rows, with the folds as its clusters. */
  spec: ModelSpec;
}

/** Deals out whole clusters in sorted order of id, or else the rows in an order fixed by their values. */
export function dealFolds(dataset: Dataset, spec: ModelSpec, design: Design): Folds {
  const { rows, clusters } = design.sample;
  const units = clusterCount(design.sample);
  if (units < MIN_FOLDS) {
    const noun = clusters.length > 0 ? 'clusters' : 'rows';
    throw new UserError(
      'too-few-clusters',
      `Folds need at least ${MIN_FOLDS} ${noun}, and the sample has ${units}. Use finer clusters or more data.`,
    );
  }
  const count = Math.min(MAX_FOLDS, units);
  const values = sharedDoubles(dataset.rows).fill(NaN);
  if (clusters.length > 0) rows.forEach((row, i) => (values[row] = clusters[0].codes[i] % count));
  else canonicalOrder(design).forEach((i, place) => (values[rows[i]] = place % count));
  const name = freeName(dataset, 'fold');
  return {
    count,
    name,
    dataset: { ...dataset, columns: [...dataset.columns, { name, type: 'number', values }] },
    spec: { ...spec, cluster: [name] },
  };
}

/** Free of the variable's units, and rounded so that it is free of the order of the rows. */
function kurtosisOf(values: Float64Array): number {
  const mean = sum(values) / values.length;
  const squares = values.map((value) => (value - mean) * (value - mean));
  return Number(((values.length * dot(squares, squares)) / sum(squares) ** 2).toPrecision(9)) || 0;
}

/** The regressors' variables in an order that is not the formula's: by kurtosis, and only then by name. */
function canonicalVariables(
  regressors: Design['regressors'],
  rows: Design['sample']['rows'],
): Float64Array[] {
  const byName = regressors.toSorted((a, b) => (a.term < b.term ? -1 : 1));
  return [...new Set(byName.flatMap(({ ingredients }) => ingredients.map(({ values }) => values)))]
    .map((values) => ({ values, kurtosis: kurtosisOf(gather(values, rows)) }))
    .sort((a, b) => a.kurtosis - b.kurtosis)
    .map(({ values }) => values);
}

/**
 * Sorting by value makes the order independent of the file's and of the units. The seeded shuffle then keeps the
 * folds from being balanced on the outcome, which would make their estimates too alike.
 */
function canonicalOrder({ sample, regressors, outcome }: Design): number[] {
  const { rows, effects, weights } = sample;
  const variables = canonicalVariables(regressors, rows);
  const slopes = effects.flatMap((effect) => effect.slopes?.variables.map(({ values }) => values) ?? []);
  const last = outcome.ingredients[0].values;
  const compare = (a: number, b: number): number => {
    for (const values of variables)
      if (values[rows[a]] !== values[rows[b]]) return values[rows[a]] - values[rows[b]];
    for (const { codes } of effects) if (codes[a] !== codes[b]) return codes[a] - codes[b];
    for (const column of slopes)
      if (column[rows[a]] !== column[rows[b]]) return column[rows[a]] - column[rows[b]];
    return (weights ? weights[a] - weights[b] : 0) || last[rows[a]] - last[rows[b]];
  };
  return createRandom(1).shuffle(range(0, rows.length).sort(compare));
}
