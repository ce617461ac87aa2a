import { FAMILIES } from './maximum/families';
import type { Problem } from '@shared/errors';
import { briefList, countInWords } from '@shared/wording';
import type { FittedModel } from './fit';

/** With fewer rows than this in a level, the noise in its effect biases a binary model's coefficients. */
export const FEW_ROWS = 20;

export function separationWarnings(
  { design, separatedTerms: terms }: FittedModel,
  entangled: string[],
): Problem[] {
  const { sample, outcome } = design;
  const rows = sample.account.dropped.find(({ reason }) => reason === 'separated')?.rows;
  if (!rows) return [];
  const dropped = `The model predicts ${outcome.term} perfectly in ${countInWords(rows, 'row')}, which ${rows === 1 ? 'was' : 'were'} dropped`;
  const advice =
    entangled.length > 0
      ? `Nor has ${briefList(entangled)} alone: what is shown there includes the effect of ${briefList(terms)}, so remove one of them or report only the other terms.`
      : 'The other estimates hold for the rows that are left; merge rare categories or remove terms to keep them all.';
  const message =
    terms.length > 0
      ? `${dropped}, and ${briefList(terms)} ${terms.length === 1 ? 'has' : 'have'} no finite estimate. ${advice}`
      : `${dropped} because some fixed effects have no finite estimate there. The coefficients are not affected.`;
  return [{ code: 'separation', message }];
}

export function incidentalWarnings({ design: { sample }, observed }: FittedModel): Problem[] {
  if (!FAMILIES[observed.family].binary) return [];
  const [finest] = sample.effects.toSorted((a, b) => b.ids.length - a.ids.length);
  const rows = finest ? sample.rows.length / finest.ids.length : Infinity;
  if (rows >= FEW_ROWS) return [];
  return [
    {
      code: 'incidental-parameters',
      message: `Each level of ${finest.name} has only about ${Math.round(rows)} rows, so ${observed.family} coefficients are biased away from zero, however many levels there are. Least squares has no such bias: use it, or remove that fixed effect.`,
      fix: {
        kind: 'change-model',
        label: 'Use least squares',
        changes: { estimator: null, offset: null, ratios: null },
      },
    },
  ];
}
