// Where a program counts rows, clusters or parameters otherwise than we do, and what that does to its standard errors.
import type { ModelResult } from '@shared/result';
import type { Difference } from './types';

const slopes = ({ coefficients }: ModelResult): number =>
  coefficients.filter(({ omitted }) => !omitted).length;
const singletons = ({ sample }: ModelResult): number =>
  sample.dropped.find(({ reason }) => reason === 'singleton')?.rows ?? 0;

/** G/(G − 1) × (n − 1)/(n − K) */
const clusterFactor = (clusters: number, rows: number, parameters: number): number =>
  ((clusters / (clusters - 1)) * (rows - 1)) / (rows - parameters);

/** For one absorbed variable, whose singletons the program keeps. `countsLevels` puts its levels in K even if nested. */
function keptRowsRatio(result: ModelResult, countsLevels: boolean): number | undefined {
  const { n, se, fixedEffects, clusters, clusterBy } = result;
  const [kept, k] = [singletons(result), slopes(result)];
  // Each singleton adds a row and a parameter, and no residual.
  if (se === 'iid') return 1;
  if (fixedEffects.length !== 1 || fixedEffects[0].slopes) return undefined;
  if (se === 'hc1') return Math.sqrt((n + kept) / n);
  const [{ name, levels, nested }] = fixedEffects;
  // Otherwise the result does not tell how many clusters the singletons would add.
  if (se !== 'cr1' || clusters.length > 1 || (kept > 0 && clusterBy[0] !== name)) return undefined;
  const theirs = clusterFactor(
    clusters[0] + kept,
    n + kept,
    k + (countsLevels || !nested ? levels + kept : 1),
  );
  return Math.sqrt(theirs / clusterFactor(clusters[0], n, k + (nested ? 1 : levels)));
}

export const keepsSingletons = (program: string): Difference => ({
  rule: `${program} keeps rows that are alone in a level of a fixed effect, which are dropped here. The coefficients are the same, but it counts more rows.`,
  measure: (result) => (singletons(result) > 0 ? { ratio: keptRowsRatio(result, false) } : undefined),
});

export const AREG_LEVELS: Difference = {
  rule: 'areg counts every absorbed level as a parameter, even if it is nested in the clusters, and keeps rows that are alone in a level. The coefficients are the same.',
  measure: (result) =>
    singletons(result) > 0 || result.fixedEffects.some(({ nested }) => nested)
      ? { ratio: keptRowsRatio(result, true) }
      : undefined,
};

export const largeSample = (program: string): Difference => ({
  rule: `Without small, ${program} makes no correction for degrees of freedom, and takes p-values and intervals from the normal distribution, where we use t.`,
  measure: (result) => ({ ratio: result.se === 'cr0' ? 1 : Math.sqrt(1 - slopes(result) / result.n) }),
});

/** fixest takes one level of each further effect to be redundant, where we find their rank. */
export const FIXEST_RANK: Difference = {
  rule: 'fixest takes one level of each further fixed effect to be redundant. We count the redundant levels exactly, so the degrees of freedom differ if there are more.',
  measure(result) {
    const { fixedEffects, coefficients, clusters, n } = result;
    if (clusters.length > 0) return fixedEffects.filter(({ nested }) => !nested).length > 1 ? {} : undefined;
    const theirs = n - slopes(result) - fixedEffects.reduce((sum, { levels }) => sum + levels - 1, 1);
    const ours = coefficients.find(({ df }) => df !== null)?.df ?? theirs;
    return ours === theirs ? undefined : { ratio: Math.sqrt(ours / theirs) };
  },
};

/** A difference of a size that the result does not tell. */
export const unmeasured = (rule: string): Difference => ({ rule, measure: () => ({}) });

/** Clustered errors count every slope, as fixest does, and so differ from its own only by rows or by further effects. */
export const countsSlopes = (program: string): Difference => ({
  rule: `${program} has its own count of the parameters in absorbed slopes, and may keep levels that have as many rows as parameters. The coefficients are the same, but the standard errors can differ.`,
  measure: (result) =>
    program === 'feols' && result.clusters.length > 0 && singletons(result) === 0
      ? FIXEST_RANK.measure(result)
      : {},
});

/** The differences in words: as rules, or with their size once there is a result. */
export function differencesInWords(differences: Difference[], result?: ModelResult): string[] {
  return differences.flatMap(({ rule, measure }) => {
    const found = result ? measure(result) : {};
    if (found?.ratio === undefined) return found ? rule : [];
    const digits = Math.abs(found.ratio - 1) < 1e-3 ? 6 : 4;
    return `${rule} Its standard errors are ${found.ratio === 1 ? 'the same as' : `${found.ratio.toFixed(digits)} times`} these.`;
  });
}
