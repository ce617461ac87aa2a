// A cell is the rows that the fixed effects cannot tell apart. Their projection sees only the cells' sums.
import { groupBy, intersect, levelWeights, type Grouping } from '@compute/data/grouping';
import { columnCount, type SlopedGrouping } from '@compute/data/level-basis';
import type { Sample } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { reordered } from '../layout';

export interface Cells {
  /** Each row's cell. Cells are numbered by their levels, so not by the order of the rows or of the formula. */
  ofRow: Int32Array;
  /** W, each cell's total weight. */
  weights: Float64Array;
  /** The effects with a row for each cell, largest first. */
  effects: SlopedGrouping[];
}

export function cellsOf({ effects, weights }: Sample): Cells {
  const sorted = effects
    .toSorted((a, b) => columnCount(b) - columnCount(a) || (a.name < b.name ? -1 : 1))
    .map(({ codes, ids, slopes }) => ({
      codes,
      ids,
      slopes: slopes && { constant: slopes.constant, columns: slopes.columns },
    }));
  const slopeValues = sorted.flatMap(({ slopes }) => slopes?.columns ?? []);
  const cells = slopeValues.reduce(
    (finer, values) => intersect(finer, groupBy(values)),
    sorted.reduce<Grouping>(
      (finer, effect) => (finer === effect ? finer : intersect(finer, effect)),
      sorted[0],
    ),
  );
  const examples = new Int32Array(cells.ids.length);
  cells.codes.forEach((cell, row) => (examples[cell] = row));
  const totals = sharedDoubles(examples.length);
  totals.set(levelWeights(cells, weights));
  return {
    ofRow: cells.codes,
    weights: totals,
    effects: sorted.map((effect) => reordered(effect, examples)),
  };
}

/** B, each column's coordinates on the cells' dummies of length one. The columns are scaled by √w already. */
export function cellCoordinates(cells: Cells, columns: Float64Array[], weights: Float64Array | null) {
  const { ofRow } = cells;
  return columns.map((column) => {
    const sums = sharedDoubles(cells.weights.length);
    for (let i = 0; i < ofRow.length; i++)
      sums[ofRow[i]] += (weights ? Math.sqrt(weights[i]) : 1) * column[i];
    for (let cell = 0; cell < sums.length; cell++) sums[cell] /= Math.sqrt(cells.weights[cell]);
    return sums;
  });
}
