// The traces behind Satterthwaite's degrees of freedom, (tr L)² / tr(L²). L has a row and a column for each of the G
// clusters, and is never formed. Off its diagonal, L_gh = b_g'b_h − a_g'a_h, with a and b as in cluster-weights.ts;
// b_g is zero for all but a few clusters.
import {
  addTo,
  dot,
  dotAt,
  fromRows,
  rowOf,
  rowRange,
  rowsOf,
  share,
  sum,
  vector,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { crossProducts, gram, multiply } from '@compute/numerics/linalg/products';
import type { ClusterWeights } from './cluster-weights';

const BUFFER = 128;

/** Doubles that the sums of one pass may hold, over all its tasks. */
export const TRACE_BUDGET = 4e7;

/** One contrast's sums over some of the clusters. */
export interface TraceSums {
  trace: number;
  diagonalSquares: number;
  /** Σ a_g a_g' and Σ (a_g'a_g)² over the clusters that are not listed. */
  outer: Matrix | null;
  lengthSquares: number;
  /**
   * Clusters kept separately instead of summed into `outer`: all of them if they are few, and otherwise those that
   * have a b_g, or whose a_g is so large that the sum would lose digits.
   */
  listed: { a: Float64Array; b: Float64Array | null }[];
}

/** How to hold the sums for G clusters and vectors of length `size`, within the memory budget. */
export function planTraces(
  clusters: number,
  size: number,
  contrasts: number,
): { listAll: boolean; chunks: number; batch: number } {
  const listAll = clusters <= 2 * size;
  if (listAll)
    return { listAll, chunks: Infinity, batch: Math.max(1, Math.floor(TRACE_BUDGET / (clusters * size))) };
  const each = size * (size + BUFFER);
  const chunks = Math.max(2, Math.min(16, Math.floor(TRACE_BUDGET / (each * contrasts))));
  return { listAll, chunks, batch: Math.max(1, Math.floor(TRACE_BUDGET / (each * chunks))) };
}

/** Adds a cluster to the sums of each contrast. */
export function addWeights(traces: TraceAccumulator[], { left, right, a, b }: ClusterWeights): void {
  const { cols } = left;
  for (let r = 0; r < traces.length; r++)
    traces[r].add(dotAt(left.data, r * cols, right.data, r * cols, cols), a, b, r);
}

/** Whether a cluster with this a_g'a_g and L_gg can be summed without losing digits. */
export const isSummable = (length: number, diagonal: number): boolean => !(length > 1e3 * (diagonal + 1e-12));

export class TraceAccumulator {
  private readonly sums: TraceSums = {
    trace: 0,
    diagonalSquares: 0,
    outer: null,
    lengthSquares: 0,
    listed: [],
  };
  private buffer: Matrix | null = null;
  private buffered = 0;

  constructor(private readonly listAll: boolean) {}

  /** Adds a cluster, with L_gg and the given row of `a` and of `b`. */
  add(diagonal: number, a: Matrix, b: Matrix | null, row: number): void {
    const { sums } = this;
    const { cols, data } = a;
    const length = dotAt(data, row * cols, data, row * cols, cols);
    if (!this.listAll && !b && isSummable(length, diagonal)) return this.addSummed(diagonal, length, a, row);
    sums.trace += diagonal;
    sums.diagonalSquares += diagonal * diagonal;
    sums.listed.push({ a: rowOf(a, row).slice(), b: b && rowOf(b, row).slice() });
  }

  /** Adds a cluster to `outer`, with L_gg and a_g'a_g. */
  addSummed(diagonal: number, length: number, { cols, data }: Matrix, row: number): void {
    const { sums } = this;
    sums.trace += diagonal;
    sums.diagonalSquares += diagonal * diagonal;
    sums.lengthSquares += length * length;
    const buffer = (this.buffer ??= zeros(cols, BUFFER)).data;
    for (let j = 0; j < cols; j++) buffer[j * BUFFER + this.buffered] = data[row * cols + j];
    if (++this.buffered === BUFFER) this.flush();
  }

  private flush(): void {
    if (!this.buffer) return;
    const outer = crossProducts(rowsOf(this.buffer), 0, this.buffered);
    if (this.sums.outer) addTo(this.sums.outer.data, outer.data);
    else this.sums.outer = outer;
    this.buffered = 0;
  }

  finish(): TraceSums {
    this.flush();
    return this.sums;
  }
}

/** Each contrast r as ρ = T'r, scaled to length one, which leaves its degrees of freedom and scale as they are. */
function normalised(contrasts: Matrix, toCoefficients: Matrix): Matrix {
  const whitened = share(multiply(contrasts, toCoefficients));
  for (const row of rowsOf(whitened)) {
    const length = Math.sqrt(dot(row, row)) || 1;
    for (let j = 0; j < row.length; j++) row[j] /= length;
  }
  return whitened;
}

/**
 * Makes a pass over the clusters for each `batch` of contrasts, and one pass even if there are no contrasts. It
 * returns the `parts` of the last pass, since the passes differ only in their traces.
 */
export async function sumTraces<Part extends { traces: TraceSums[] }>(
  contrasts: Matrix,
  toCoefficients: Matrix,
  batch: number,
  pass: (whitened: Matrix) => Promise<Part[]>,
): Promise<{ parts: Part[]; traces: { trace: number; df: number }[] }> {
  const traces = [];
  for (;;) {
    const some = rowRange(contrasts, traces.length, Math.min(contrasts.rows, traces.length + batch));
    const parts = await pass(normalised(some, toCoefficients));
    for (let r = 0; r < some.rows; r++) traces.push(satterthwaite(parts.map((part) => part.traces[r])));
    if (traces.length === contrasts.rows) return { parts, traces };
  }
}

/** tr L and df = (tr L)² / tr(L²), from the parts in order. */
function satterthwaite(parts: TraceSums[]): { trace: number; df: number } {
  const total = (pick: (part: TraceSums) => number): number => sum(parts.map(pick));
  const listed = parts.flatMap((part) => part.listed);
  const [outer, ...more] = parts.flatMap((part) => part.outer ?? []);
  for (const part of more) addTo(outer.data, part.data);
  const a = fromRows(listed.map((cluster) => cluster.a));
  let offDiagonal = listedPairs(a, listed);
  if (outer) {
    offDiagonal += dot(outer.data, outer.data) - total((part) => part.lengthSquares);
    if (a.rows > 0) offDiagonal += 2 * dot(multiply(a, outer).data, a.data);
  }
  const trace = total((part) => part.trace);
  return { trace, df: trace ** 2 / (total((part) => part.diagonalSquares) + offDiagonal) };
}

function listedPairs(a: Matrix, listed: TraceSums['listed']): number {
  const { data, rows } = gram(a);
  const withB = [...listed.keys()].filter((g) => listed[g].b);
  const b = gram(fromRows(withB.map((g) => listed[g].b ?? vector(0))));
  withB.forEach((g, i) => withB.forEach((h, j) => (data[g * rows + h] -= b.data[i * b.cols + j])));
  for (let g = 0; g < rows; g++) data[g * rows + g] = 0;
  return dot(data, data);
}
