// A sample with two cluster variables, seen as clustered one way: by either of them, or by their pairs.
import {
  intersect,
  largestOf,
  levelStarts,
  parentsOf,
  restrict,
  sortRows,
  type Grouping,
} from '@compute/data/grouping';
import type { Sample } from '@compute/model/sample/sample';
import { gather } from '@compute/numerics/buffers';
import { reordered } from '../fixed-effects/layout';

export const WAYS = ['first', 'second', 'pairs'] as const;
export type Way = (typeof WAYS)[number];

export interface Regrouped {
  sample: Sample;
  /** For each of its rows, the place in the original sample. */
  order: Int32Array;
}

function groupingOf({ clusters: [first, second] }: Sample, way: Way): Grouping {
  return way === 'pairs' ? intersect(first, second) : { first, second }[way];
}

/** By group and then by the primary effect, whose levels' groups are `parents`. */
const orderRows = (groups: Grouping, primary?: Grouping, parents?: Int32Array | null): Int32Array =>
  primary && parents
    ? sortRows(primary, undefined, sortRows({ codes: parents, ids: groups.ids }))
    : sortRows(groups);

export function regroup(sample: Sample, way: Way): Regrouped {
  const grouping = groupingOf(sample, way);
  const everyRow = new Uint8Array(sample.rows.length).fill(1);
  // If every group is a single row, treat the sample as unclustered: leaving out rows needs only the leverages.
  const byRows = grouping.ids.length === everyRow.length;
  const parents = sample.effects.map((effect) => (byRows ? null : parentsOf(effect, grouping, everyRow)));
  const candidates = sample.effects.filter((_, e) => byRows || parents[e]);
  const primary = sample.effects.indexOf(candidates[largestOf(candidates)]);
  const order = byRows
    ? sortRows(sample.effects[primary] ?? grouping)
    : orderRows(grouping, sample.effects[primary], parents[primary]);
  const effects = sample.effects.map((effect, e) => ({
    ...reordered(effect, order),
    nested: !!parents[e],
  }));
  const { column } = sample.clusters[way === 'second' ? 1 : 0];
  return {
    sample: {
      ...sample,
      rows: order.map((place) => sample.rows[place]),
      weights: sample.weights && gather(sample.weights, order),
      clusters: byRows ? [] : [{ ...restrict(grouping, order), column }],
      starts: byRows ? null : levelStarts(grouping),
      effects,
      primary: effects[primary] ?? null,
    },
    order,
  };
}
