/** The indices of the `count` largest scores, largest first and ties in order, in one pass. NaN never counts. */
export function indicesOfLargest(scores: Float64Array, count: number): number[] {
  const best = (indices: number[]) => indices.sort((a, b) => scores[b] - scores[a] || a - b).slice(0, count);
  let candidates: number[] = [];
  let threshold = -Infinity;
  for (let i = 0; i < scores.length; i++) {
    if (!(scores[i] > threshold) || candidates.push(i) < 4 * count) continue;
    candidates = best(candidates);
    threshold = scores[candidates[count - 1]];
  }
  return best(candidates);
}
