import { sharedIntegers } from '@compute/numerics/buffers';

/** A partition of rows. Codes run from 0 in sorted order of id; −1 marks a missing id. */
export interface Grouping {
  codes: Int32Array;
  /** The id of each code. */
  ids: Float64Array;
}

/** Whether a table with an entry for each possible id is small beside the rows. */
const isCompact = (span: number, rows: number): boolean => span <= 4 * rows + 1024;

/** Writes the least and the greatest value into `range`, and a third figure that is zero if all are whole numbers. */
function findRange(values: Float64Array, range: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
    if (value - Math.floor(value) > 0) range[2] = 1;
  }
}

function codeIntegers(values: Float64Array, low: number, codes: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < values.length; i++) {
    const offset = values[i] - low;
    if (offset >= 0) counts[(codes[i] = offset | 0)]++;
    else codes[i] = -1;
  }
}

/** The grouping, and the rows in each of its levels where they were counted on the way. */
export function groupAndCount(values: Float64Array): [Grouping, Int32Array?] {
  const range = Float64Array.of(Infinity, -Infinity, 0);
  findRange(values, range);
  const [low, high, fractional] = range;
  const span = high - low + 1;
  if (fractional || !(span > 0) || !isCompact(span, values.length)) return [groupBySorting(values)];
  const [codes, present] = [sharedIntegers(values.length), new Int32Array(span)];
  codeIntegers(values, low, codes, present);
  const counts = present.filter((count) => count > 0);
  return [{ codes, ids: closeGaps(codes, present).map((offset) => offset + low) }, counts];
}

export const groupBy = (values: Float64Array): Grouping => groupAndCount(values)[0];

function groupBySorting(values: Float64Array): Grouping {
  const sorted = new Float64Array(values).sort();
  let count = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (Number.isFinite(sorted[i]) && (count === 0 || sorted[i] !== sorted[count - 1]))
      sorted[count++] = sorted[i];
  }
  const codes = sharedIntegers(values.length);
  for (let i = 0; i < values.length; i++) {
    let low = 0;
    for (let high = count - 1; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < values[i]) low = middle + 1;
      else high = middle;
    }
    codes[i] = Number.isFinite(values[i]) ? low : -1;
  }
  return { codes, ids: sorted.slice(0, count) };
}

/** Renumbers `codes` over the levels flagged in `present`, and returns each new code's old one. */
function closeGaps(codes: Int32Array, present: Int32Array): Float64Array {
  const kept = new Float64Array(Math.min(present.length, codes.length));
  let count = 0;
  for (let level = 0; level < present.length; level++) {
    if (present[level]) kept[(present[level] = count++)] = level;
  }
  if (count < present.length)
    for (let i = 0; i < codes.length; i++) if (codes[i] >= 0) codes[i] = present[codes[i]];
  return kept.slice(0, count);
}

/** The grouping of the given rows, in their order, without the levels that they lack. */
export function restrict({ codes, ids }: Grouping, rows: Int32Array): Grouping {
  const picked = sharedIntegers(rows.length);
  const present = new Int32Array(ids.length);
  for (let i = 0; i < rows.length; i++) present[(picked[i] = codes[rows[i]])] = 1;
  return { codes: picked, ids: closeGaps(picked, present).map((old) => ids[old]) };
}

/** One group for each pair of levels that occurs. */
export function intersect(a: Grouping, b: Grouping): Grouping {
  if (!isCompact(a.ids.length * b.ids.length, a.codes.length)) return intersectSparse(a, b);
  const pairs = new Float64Array(a.codes.length);
  for (let i = 0; i < pairs.length; i++) {
    pairs[i] = a.codes[i] < 0 || b.codes[i] < 0 ? NaN : a.codes[i] * b.ids.length + b.codes[i];
  }
  return groupBy(pairs);
}

/** Two counting sorts put the rows in the order of their pairs. */
function intersectSparse(a: Grouping, b: Grouping): Grouping {
  const known = new Uint8Array(a.codes.length);
  for (let i = 0; i < known.length; i++) known[i] = a.codes[i] >= 0 && b.codes[i] >= 0 ? 1 : 0;
  const byB = sortRows(b, known);
  const next = countLevels(a, known);
  for (let level = 0, total = 0; level < next.length; level++)
    next[level] = (total += next[level]) - next[level];
  const order = new Int32Array(byB.length);
  for (let at = 0; at < byB.length; at++) order[next[a.codes[byB[at]]]++] = byB[at];
  const codes = sharedIntegers(known.length).fill(-1);
  const ids = new Float64Array(order.length);
  let count = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const id = a.codes[row] * b.ids.length + b.codes[row];
    if (count === 0 || id !== ids[count - 1]) ids[count++] = id;
    codes[row] = count - 1;
  }
  return { codes, ids: count === ids.length ? ids : ids.slice(0, count) };
}

/** The level of `outer` that holds each level of `inner` among the kept rows, or null if one straddles two. */
export function parentsOf(inner: Grouping, outer: Grouping, keep: Uint8Array): Int32Array | null {
  const parents = new Int32Array(inner.ids.length).fill(-1);
  const { codes } = inner;
  const outerCodes = outer.codes;
  for (let i = 0; i < codes.length; i++) {
    if (!keep[i] || parents[codes[i]] === outerCodes[i]) continue;
    if (parents[codes[i]] >= 0) return null;
    parents[codes[i]] = outerCodes[i];
  }
  return parents;
}

/** The kept rows in each level. */
export function countLevels({ codes, ids }: Grouping, keep?: Uint8Array): Int32Array {
  const counts = new Int32Array(ids.length);
  for (let i = 0; i < codes.length; i++) if (!keep || keep[i]) counts[codes[i]]++;
  return counts;
}

/** A stable counting sort of the kept rows by level, with the levels in the order given or else their own. */
export function sortRows(grouping: Grouping, keep?: Uint8Array, levelOrder?: Int32Array): Int32Array {
  const next = countLevels(grouping, keep);
  let total = 0;
  for (let place = 0; place < (levelOrder ?? next).length; place++) {
    const level = levelOrder ? levelOrder[place] : place;
    total += next[level];
    next[level] = total - next[level];
  }
  const rows = sharedIntegers(total);
  const { codes } = grouping;
  for (let i = 0; i < codes.length; i++) if (!keep || keep[i]) rows[next[codes[i]]++] = i;
  return rows;
}

/** Where each level starts once the rows are sorted by level, and where the last one ends. */
export function levelStarts(grouping: Grouping): Int32Array {
  const counts = countLevels(grouping);
  const starts = sharedIntegers(counts.length + 1);
  for (let level = 0; level < counts.length; level++) starts[level + 1] = starts[level] + counts[level];
  return starts;
}

/** Each level's total weight. */
export function levelWeights({ codes, ids }: Grouping, weights: Float64Array | null): Float64Array {
  const totals = new Float64Array(ids.length);
  for (let i = 0; i < codes.length; i++) totals[codes[i]] += weights ? weights[i] : 1;
  return totals;
}

/** The index of the first grouping with the most levels, or −1 if there is none. */
export function largestOf(groupings: Grouping[]): number {
  const sizes = groupings.map(({ ids }) => ids.length);
  return sizes.indexOf(Math.max(...sizes));
}
