import type { SeKind } from '@shared/analysis';
import { UserError } from '@shared/errors';
import { iid } from './classical';
import { cr1 } from './cluster-robust';
import type { VarianceMethod } from './context';
import { hc1 } from './heteroskedastic';
import { jackknife } from './jackknife';

/** Each kind of standard error, with the numbers of cluster variables that it takes. */
export const VARIANCES: Record<SeKind, { method: VarianceMethod; ways: number[] }> = {
  jackknife: { method: jackknife, ways: [0, 1] },
  cr1: { method: cr1, ways: [1] },
  hc1: { method: hc1, ways: [0, 1, 2] },
  iid: { method: iid, ways: [0, 1, 2] },
};

export function requireSuitableClusters(kind: SeKind, cluster: string[]): void {
  if (new Set(cluster).size < cluster.length) {
    throw new UserError(
      'repeated-cluster',
      `${cluster[0]} is named twice as a cluster variable. Name it once.`,
    );
  }
  if (VARIANCES[kind].ways.includes(cluster.length)) return;
  const fix = {
    kind: 'change-model',
    label: 'Use the default standard errors',
    changes: { se: null },
  } as const;
  const message =
    cluster.length === 0
      ? `${kind} standard errors need a cluster variable. Choose one, or use hc1.`
      : `${kind} standard errors take one cluster variable, not two. Remove one of them.`;
  throw new UserError('unsuitable-se', message, { fix });
}
