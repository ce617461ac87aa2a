// Sorts the kept rows, and every grouping with them. Each row's place is found once. After that an array is read in the
// data's order and written to those places, which is several times faster than reading it in the sample's order.
import { sortRows, type Grouping } from '@compute/data/grouping';
import { sharedIntegers } from '@compute/numerics/buffers';
import { defineTask, type Runtime } from '@compute/numerics/runtime';

export interface Counted extends Grouping {
  /** The kept rows in each level. */
  counts: Int32Array;
}

/** By the cluster, and then by the primary effect, whose levels' clusters are `parents`. Each may be absent. */
export interface SortKeys {
  cluster?: Counted;
  primary?: Counted;
  parents?: Int32Array | null;
}

const knownPlaces = new WeakMap<Int32Array, Int32Array>();

/** For each of the data's `total` rows, its position among `rows` plus one, or zero if it is not among them. */
export function placesOf(rows: Int32Array, total: number): Int32Array {
  const known = knownPlaces.get(rows);
  // They are kept for the first columns only, so as not to hold their memory through the rest of a fit.
  knownPlaces.delete(rows);
  if (known) return known;
  const places = sharedIntegers(total);
  for (let i = 0; i < rows.length; i++) places[rows[i]] = i + 1;
  return places;
}

/** Where each level starts if they are laid out in this order, and after those the total. */
function startsOf(counts: Int32Array, order?: Int32Array): Int32Array {
  const starts = sharedIntegers(counts.length + 1);
  let total = 0;
  for (let at = 0; at < counts.length; at++) {
    const level = order ? order[at] : at;
    starts[level] = total;
    total += counts[level];
  }
  starts[counts.length] = total;
  return starts;
}

/** Overwrites the codes with the places. */
function placeRows(codes: Int32Array, starts: Int32Array, keep: Uint8Array): Int32Array {
  const next = starts.slice();
  for (let row = 0; row < codes.length; row++) codes[row] = keep[row] ? ++next[codes[row]] : 0;
  return codes;
}

function keptRows(keep: Uint8Array): Int32Array {
  const rows = sharedIntegers(keep.length);
  let count = 0;
  for (let row = 0; row < keep.length; row++) if (keep[row]) rows[count++] = row;
  return rows.subarray(0, count);
}

interface ArrangeInput {
  /** One that the rows are sorted by has the `starts` of its levels. */
  groupings: (Counted & { starts?: Int32Array })[];
  places: Int32Array;
  rows: Int32Array;
}

function sortedGrouping(
  { codes, ids, counts, starts }: ArrangeInput['groupings'][number],
  { places, rows }: ArrangeInput,
): Grouping {
  const sorted = sharedIntegers(rows.length);
  const renumbered = new Int32Array(ids.length);
  const present = new Float64Array(ids.length);
  let count = 0;
  for (let level = 0; level < ids.length; level++) {
    if (counts[level] === 0) continue;
    if (starts) fillRun(sorted, count, starts[level], starts[level] + counts[level]);
    present[(renumbered[level] = count++)] = ids[level];
  }
  if (!starts) scatterCodes(codes, renumbered, places, sorted);
  return { codes: sorted, ids: present.slice(0, count) };
}

function fillRun(codes: Int32Array, code: number, start: number, end: number): void {
  for (let i = start; i < end; i++) codes[i] = code;
}

function scatterCodes(
  codes: Int32Array,
  renumbered: Int32Array,
  places: Int32Array,
  sorted: Int32Array,
): void {
  for (let row = 0; row < places.length; row++)
    if (places[row] > 0) sorted[places[row] - 1] = renumbered[codes[row]];
}

function listRows({ places, rows }: ArrangeInput): null {
  for (let row = 0; row < places.length; row++) if (places[row] > 0) rows[places[row] - 1] = row;
  return null;
}

const arrangeTask = defineTask('arrange-rows', (input: ArrangeInput, index) =>
  index === 0 ? listRows(input) : sortedGrouping(input.groupings[index - 1], input),
);

/** The groupings lose the levels that have no kept row. Those that it is given are spoilt. */
export async function arrangeRows(
  keep: Uint8Array,
  groupings: Counted[],
  { cluster, primary, parents }: SortKeys,
  runtime: Runtime,
): Promise<{ rows: Int32Array; sorted: Grouping[]; starts: Int32Array | null }> {
  const key = primary ?? cluster;
  if (!key) return { rows: keptRows(keep), sorted: [], starts: null };
  // Sorting the levels by their cluster lets one pass over the rows sort by both.
  const order =
    cluster && parents
      ? sortRows({ codes: parents.map((parent) => Math.max(0, parent)), ids: cluster.ids })
      : undefined;
  const keyStarts = startsOf(key.counts, order);
  const places = placeRows(key.codes, keyStarts, keep);
  const rows = sharedIntegers(keyStarts[key.counts.length]);
  const withStarts = groupings.map((grouping) => {
    if (grouping === key) return { ...grouping, starts: keyStarts };
    return grouping === cluster ? { ...grouping, starts: startsOf(grouping.counts) } : grouping;
  });
  const sorted = await runtime.map(
    arrangeTask,
    { groupings: withStarts, places, rows },
    groupings.length + 1,
    {
      stage: 'Sorting rows',
      work: 5 * keep.length * (groupings.length + 1),
    },
  );
  // They are kept only where columns will be built through them.
  if (2 * rows.length >= keep.length) knownPlaces.set(rows, places);
  return {
    rows,
    sorted: sorted.filter((grouping) => grouping !== null),
    starts: cluster ? startsOf(cluster.counts.filter((count) => count > 0)) : null,
  };
}
