import { distance } from 'fastest-levenshtein';

/** The candidate that `word` is most likely a slip for, if any is close. Case counts only to break ties. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const lower = word.toLowerCase();
  const tolerance = Math.min(lower.length - 1, Math.max(2, Math.floor(lower.length / 3)));
  let best: string | undefined;
  let bestScore = Infinity;
  for (const candidate of candidates) {
    const edits = distance(lower, candidate.toLowerCase());
    const isStart = lower.length >= 3 && candidate.toLowerCase().startsWith(lower);
    if (edits > tolerance && !isStart) continue;
    const score = edits + distance(word, candidate) / 1000;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}
