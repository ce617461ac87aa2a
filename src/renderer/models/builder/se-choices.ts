import { SE_KINDS, SE_WAYS, TWO_STAGE_SE_KINDS, type SeKind } from '@shared/analysis';

/** The kinds of standard error that a model with so many cluster variables can have. */
export function suitableKinds(ways: number, twoStage: boolean): SeKind[] {
  return SE_KINDS.filter(
    (kind) => SE_WAYS[kind].includes(ways) && (!twoStage || TWO_STAGE_SE_KINDS.includes(kind)),
  );
}
