// Each cluster's blocks of M and of M₂, kept in shared buffers, since every step of the solver reads them all.
import { sharedDoubles, sharedIntegers } from '@compute/numerics/buffers';
import { sum, type Matrix } from '@compute/numerics/linalg/matrix';
import { DOUBLE } from '@compute/numerics/memory-budget';
import { levelsMet } from '@compute/regression/fixed-effects/layout';
import { controlBlocks, sharedPlaces, type Controls, type OwnBlock } from '../controls';

/** M_gg = I − P − ΨΦ' and M₂,gg = I − ΘΛ'. */
export interface Features extends OwnBlock {
  start: number;
  lambda: Matrix;
  theta: Matrix;
  /** Where Φ's last columns, and all of Λ's, stand among the columns that clusters share. */
  right: Int32Array;
  left: Int32Array;
}

/** The features of a run of clusters. */
export interface Pack {
  clusters: number;
  numbers: Float64Array;
  /** For each cluster: its first row, its rows, its runs, the widths of Φ, `right` and `left`, and those two lists. */
  shapes: Int32Array;
}

const HEAD = 6;

function joined<Values extends Float64Array | Int32Array>(
  parts: ArrayLike<number>[],
  allocate: (length: number) => Values,
): Values {
  const all = allocate(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    all.set(part, at);
    at += part.length;
  }
  return all;
}

/** `full` gives M, and `crossed` gives M₂. */
export function packFeatures(full: Controls, crossed: Controls, first: number, end: number): Pack {
  const [fullOf, crossedOf] = [full, crossed].map(controlBlocks);
  const numbers: Float64Array[] = [];
  const shapes: number[][] = [];
  for (let cluster = first; cluster < end; cluster++) {
    const [block, other] = [fullOf(cluster), crossedOf(cluster)];
    const [right, left] = [sharedPlaces(full, block), sharedPlaces(crossed, other)];
    const { run, inRun, runs, phi, psi } = block;
    numbers.push(run, inRun, phi.data, psi.data, other.phi.data, other.psi.data);
    const start = full.projection.layout.starts[cluster];
    shapes.push([start, run.length, runs, phi.cols, right.length, left.length], right, left);
  }
  return {
    clusters: end - first,
    numbers: joined(numbers, sharedDoubles),
    shapes: joined(shapes, sharedIntegers),
  };
}

export function* featuresIn({ clusters, numbers, shapes }: Pack): Generator<Features> {
  let [number, shape] = [0, 0];
  const places = (length: number) => shapes.subarray(shape, (shape += length));
  const matrix = (rows: number, cols: number) => ({
    rows,
    cols,
    data: numbers.subarray(number, (number += rows * cols)),
  });
  for (let cluster = 0; cluster < clusters; cluster++) {
    const [start, rows, runs, width, rightWidth, leftWidth] = places(HEAD);
    yield {
      start,
      runs,
      run: matrix(rows, 1).data,
      inRun: matrix(rows, 1).data,
      phi: matrix(rows, width),
      psi: matrix(rows, width),
      lambda: matrix(rows, leftWidth),
      theta: matrix(rows, leftWidth),
      right: places(rightWidth),
      left: places(leftWidth),
    };
  }
}

/** The bytes that the packs take, at most. */
export function featureBytes({ basis, projection: { layout } }: Controls, otherControls: number): number {
  const { starts, primary, primarySlopes } = layout;
  const slopesIn = (cluster: number): number =>
    primarySlopes
      ? primarySlopes.columns.length * new Set(primary?.subarray(starts[cluster], starts[cluster + 1])).size
      : 0;
  const widths = Array.from(
    levelsMet(layout),
    (met, cluster) => 2 + 2 * (2 * met + slopesIn(cluster) + basis.length + otherControls),
  );
  return DOUBLE * sum(widths.map((width, cluster) => width * (starts[cluster + 1] - starts[cluster])));
}
