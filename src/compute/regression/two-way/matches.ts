// Two crossed effects as a graph. They are called workers and firms here, and a match is a worker at a firm.
import { countLevels, sortRows, type Grouping } from '@compute/data/grouping';
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';

/** Worker w has the matches from starts[w] up to starts[w + 1], in the order of their firms. */
export interface Matches {
  starts: Int32Array;
  firms: Int32Array;
  /** Each match's number of rows. */
  sizes: Float64Array;
  firmCount: number;
}

/** The matches of the kept rows. Each such row's match is written into `matchOfRow`. */
export function matchesOf(
  workers: Grouping,
  firms: Grouping,
  keep?: Uint8Array,
  matchOfRow?: Int32Array,
): Matches {
  const order = sortRows(workers, keep);
  const counts = countLevels(workers, keep);
  const starts = sharedIntegers(counts.length + 1);
  const firmOf = new Int32Array(order.length);
  const matchAt = new Int32Array(firms.ids.length).fill(-1);
  const sizes = new Int32Array(order.length);
  let total = 0;
  for (let worker = 0, from = 0; worker < counts.length; from += counts[worker++]) {
    const [first, end] = [total, from + counts[worker]];
    for (let at = from; at < end; at++) {
      const firm = firms.codes[order[at]];
      if (matchAt[firm] < first) firmOf[(matchAt[firm] = total++)] = firm;
    }
    // A fixed order keeps the random projections the same however the rows are sorted.
    if (total > first + 1) firmOf.subarray(first, total).sort();
    for (let match = first; match < total; match++) matchAt[firmOf[match]] = match;
    for (let at = from; at < end; at++) {
      const match = matchAt[firms.codes[order[at]]];
      sizes[match]++;
      if (matchOfRow) matchOfRow[order[at]] = match;
    }
    starts[worker + 1] = total;
  }
  const matches = {
    starts,
    firms: sharedIntegers(total),
    sizes: sharedDoubles(total),
    firmCount: firms.ids.length,
  };
  matches.firms.set(firmOf.subarray(0, total));
  matches.sizes.set(sizes.subarray(0, total));
  return matches;
}

/** The workers with several firms. Only they tell the firms apart. */
export interface Movers extends Matches {
  /** Each mover's place among all workers, and each of their matches' among all matches. */
  workers: Int32Array;
  places: Int32Array;
}

export function moversOf({ starts, firms, sizes, firmCount }: Matches): Movers {
  let [count, total] = [0, 0];
  for (let worker = 0; worker + 1 < starts.length; worker++) {
    if (starts[worker + 1] - starts[worker] < 2) continue;
    count++;
    total += starts[worker + 1] - starts[worker];
  }
  const movers = {
    starts: sharedIntegers(count + 1),
    workers: sharedIntegers(count),
    firms: sharedIntegers(total),
    sizes: sharedDoubles(total),
    places: sharedIntegers(total),
    firmCount,
  };
  for (let worker = 0, mover = 0, at = 0; mover < count; worker++) {
    if (starts[worker + 1] - starts[worker] < 2) continue;
    for (let match = starts[worker]; match < starts[worker + 1]; match++, at++) {
      movers.firms[at] = firms[match];
      movers.sizes[at] = sizes[match];
      movers.places[at] = match;
    }
    movers.workers[mover] = worker;
    movers.starts[++mover] = at;
  }
  return movers;
}

/** The number of rows of one worker. */
export function rowsOfWorker({ starts, sizes }: Matches, worker: number): number {
  let rows = 0;
  for (let match = starts[worker]; match < starts[worker + 1]; match++) rows += sizes[match];
  return rows;
}

/** The number of rows of each firm. */
export function firmSizes({ firms, sizes, firmCount }: Matches): Float64Array {
  const totals = sharedDoubles(firmCount);
  for (let match = 0; match < firms.length; match++) totals[firms[match]] += sizes[match];
  return totals;
}
