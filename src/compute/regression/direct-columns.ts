// Builds design columns without iterating, for an unweighted sample whose effects beside the primary one have few
// levels, as years do beside units. The rows are visited in blocks that stay in the cache, on all threads.
import { columnCount, hasDummies, hasSlopes, sweepLevel } from '@compute/data/level-basis';
import type { Regressor } from '@compute/model/design/regressors';
import type { Effect, Sample } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import { groupChunks } from '@compute/numerics/chunks';
import { range, rowOf, sum, sumOf, zeros, type Matrix } from '@compute/numerics/linalg/matrix';
import { RANK_TOLERANCE, solve } from '@compute/numerics/linalg/semidefinite';
import { defineTask, type Runtime } from '@compute/numerics/runtime';
import {
  fillColumn,
  meanOf,
  negligibleOf,
  placesIn,
  squaresAbout,
  withoutOverflow,
  type DesignColumn,
} from './columns';
import { addByLevel, runsOf, subtractByLevel, sweepRuns } from './fixed-effects/absorb';
import { totalLevels, type EffectLayout } from './fixed-effects/layout';
import { factorLevels, levelProducts, rememberProducts } from './fixed-effects/projection';

const MAX_LEVELS = 256;
/** The arithmetic for each row that costs about as much as iterating would. */
const WORK_PER_ROW = 200;
const BLOCK_ROWS = 32_768;
/** Without slopes the products of dummies are sums of counts, so a level that is not collinear keeps far more than this share. */
const COLLINEAR = 1e-12;
const STAGE = 'Absorbing fixed effects';

export function absorbsDirectly(sample: Sample): sample is Sample & { primary: Effect } {
  const { effects, primary, weights, rows } = sample;
  if (!primary || weights || !effects.includes(primary) || !hasDummies(primary)) return false;
  const others = effects.filter((effect) => effect !== primary);
  const levels = sum(others.map(columnCount));
  const work = (columnCount(primary) + levels) * levels ** 2;
  return !others.some(hasSlopes) && levels <= MAX_LEVELS && work <= WORK_PER_ROW * rows.length;
}

interface FillInput extends Pick<Sample, 'rows'> {
  columns: Float64Array[];
  recipes: Regressor['ingredients'][];
  places: Int32Array | null;
  parts: number;
}

const fillTask = defineTask('fill-columns', ({ columns, recipes, rows, places, parts }: FillInput, index) => {
  const j = index % columns.length;
  fillColumn(columns[j], recipes[j], rows, places, [Math.floor(index / columns.length), parts]);
});

interface Blocks {
  columns: Float64Array[];
  /** Its blocks are made of whole levels of the primary effect. */
  layout: EffectLayout;
  /** Where each of those levels starts, and which is each block's first. */
  runs: Int32Array;
  firstRuns: number[];
  bounds: number[];
}

function blocksOf(
  { effects, primary }: Sample & { primary: Effect },
  runs: Int32Array,
): Omit<Blocks, 'columns'> {
  const firstRuns = [0];
  for (let run = 1, start = 0; run < runs.length; run++) {
    if (runs[run] - start < BLOCK_ROWS && run + 1 < runs.length) continue;
    firstRuns.push(run);
    start = runs[run];
  }
  const starts = Int32Array.from(firstRuns, (run) => runs[run]);
  const crossed = effects
    .filter((effect) => effect !== primary)
    .map(({ codes, ids }) => ({ codes, count: ids.length }));
  const layout = {
    starts,
    weights: null,
    primary: primary.codes,
    primarySlopes: primary.slopes,
    local: [],
    crossed,
  };
  return { layout, runs, firstRuns, bounds: groupChunks(starts) };
}

/** Visits each effect's codes in the block, with its part of a vector over all their levels. */
function forEachEffect(
  { starts, crossed }: EffectLayout,
  block: number,
  levels: Float64Array,
  visit: (codes: Int32Array, part: Float64Array) => void,
): void {
  let offset = 0;
  for (const { codes, count } of crossed)
    visit(codes.subarray(starts[block], starts[block + 1]), levels.subarray(offset, (offset += count)));
}

function sweepBlock(
  { layout: { primarySlopes }, runs, firstRuns }: Blocks,
  block: number,
  column: Float64Array,
): void {
  if (!primarySlopes) return sweepRuns(runs.subarray(firstRuns[block], firstRuns[block + 1] + 1), column);
  for (let run = firstRuns[block]; run < firstRuns[block + 1]; run++)
    sweepLevel(primarySlopes, null, runs[run], runs[run + 1], column, runs[run]);
}

interface Spread {
  rows: number;
  mean: number;
  squares: number;
}

/** Sweeps out the primary effect. Gives each block's spread in each column, D'MD, and D'Mv for each column v. */
const sweepTask = defineTask('sweep-primary', (input: Blocks, chunk) => {
  const { columns, layout, bounds } = input;
  const totals = zeros(columns.length, totalLevels(layout.crossed));
  const spreads = range(bounds[chunk], bounds[chunk + 1]).map((block) => {
    const [start, end] = [layout.starts[block], layout.starts[block + 1]];
    return columns.map((column, j): Spread => {
      const own = column.subarray(start, end);
      const { mean } = meanOf(own, null);
      const squares = squaresAbout(own, null, mean, true);
      sweepBlock(input, block, column);
      forEachEffect(layout, block, rowOf(totals, j), (codes, sums) => addByLevel(sums, codes, own, null));
      return { rows: own.length, mean, squares };
    });
  });
  const products = totals.cols > 0 ? levelProducts(layout, bounds[chunk], bounds[chunk + 1]) : zeros(1, 0);
  return { products, totals, spreads };
});

const subtractTask = defineTask('subtract-effects', (input: Blocks & { effects: Matrix }, chunk) => {
  const { columns, layout, bounds, effects } = input;
  for (let block = bounds[chunk]; block < bounds[chunk + 1]; block++) {
    const [start, end] = [layout.starts[block], layout.starts[block + 1]];
    columns.forEach((column, j) => {
      const own = column.subarray(start, end);
      forEachEffect(layout, block, rowOf(effects, j), (codes, part) => subtractByLevel(own, codes, part));
      sweepBlock(input, block, column);
    });
  }
});

function describeColumn(values: Float64Array, spreads: Spread[]): DesignColumn {
  const origin = spreads[0].mean;
  const mean = origin + sum(spreads.map((each) => each.rows * (each.mean - origin))) / values.length;
  const centredSquares = sum(spreads.map((each) => each.squares + each.rows * (each.mean - mean) ** 2));
  return {
    values,
    mean,
    centredSquares,
    negligible: negligibleOf(centredSquares, values.length, mean),
    converged: true,
  };
}

/** What `buildColumns` gives with the sample's absorber. Null if the rows of some primary level are not adjacent. */
export async function buildDirectly(
  regressors: Regressor[],
  sample: Sample & { primary: Effect },
  runtime: Runtime,
): Promise<DesignColumn[] | null> {
  const runs = runsOf(sample.primary);
  if (!runs) return null;
  const { rows } = sample;
  const columns = regressors.map(() => sharedDoubles(rows.length));
  const options = { stage: STAGE, work: 5 * rows.length * columns.length };
  // A few columns are each filled in parts, so that no thread is left waiting.
  const parts = columns.length < 8 && rows.length > BLOCK_ROWS ? 2 : 1;
  const recipes = regressors.map(({ ingredients }) => ingredients);
  await runtime.map(
    fillTask,
    { columns, recipes, rows, places: placesIn(sample), parts },
    parts * columns.length,
    options,
  );

  const blocks = { columns, ...blocksOf(sample, runs) };
  const chunks = blocks.bounds.length - 1;
  const swept = await runtime.map(sweepTask, blocks, chunks, options);
  const spreads = swept.flatMap((chunk) => chunk.spreads);
  const built = withoutOverflow(
    columns.map((values, j) =>
      describeColumn(
        values,
        spreads.map((block) => block[j]),
      ),
    ),
    regressors,
  );
  if (blocks.layout.crossed.length === 0) return built;
  const tolerance = hasSlopes(sample.primary) ? RANK_TOLERANCE : COLLINEAR;
  const products = sumOf(swept.map((chunk) => chunk.products));
  rememberProducts(blocks.layout, products);
  const factor = factorLevels(products, tolerance);
  const effects = solve(factor, sumOf(swept.map((chunk) => chunk.totals)));
  await runtime.map(subtractTask, { ...blocks, effects }, chunks, options);
  return built;
}
