import { UserError } from '@shared/errors';
import { SE_WAYS, type SeKind } from '@shared/se-kinds';

export const DEFAULT_SE_FIX = {
  kind: 'change-model',
  label: 'Use the default standard errors',
  changes: { se: null },
} as const;

export function requireSuitableClusters(kind: SeKind, cluster: string[]): void {
  if (new Set(cluster).size < cluster.length) {
    throw new UserError(
      'repeated-cluster',
      `${cluster[0]} is named twice as a cluster variable. Name it once.`,
    );
  }
  if (SE_WAYS[kind].includes(cluster.length)) return;
  const message =
    cluster.length === 0
      ? `${kind} standard errors need a cluster variable. Choose one, or use hc1.`
      : `${kind} standard errors take one cluster variable, not two. Remove one of them, or use the jackknife.`;
  throw new UserError('unsuitable-se', message, { fix: DEFAULT_SE_FIX });
}

export function leveragesOutOfReach(kind: string): UserError {
  return new UserError(
    'too-many-effects',
    `${kind} needs exact leverages, and the fixed effects have too many levels for those. Use jackknife, cr3, leave-out, cr1 or cr0, or hc2 if the rows are independent.`,
    {
      fix: DEFAULT_SE_FIX,
    },
  );
}
