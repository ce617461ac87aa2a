import type { ComparableGroup, RankedModel } from '@shared/comparison';
import { listInWords } from '@shared/wording';

/** A difference counts as clear beyond this many of its standard errors. */
export const CLEAR_MARGIN = 2;

/** The models too far behind to share a plot's scale, where they would flatten the close contest. */
export function farBehind({ models }: ComparableGroup): RankedModel[] {
  let reach = 0;
  for (const [index, { difference, differenceSe }] of models.entries()) {
    reach = Math.max(reach, difference + CLEAR_MARGIN * (differenceSe ?? 0));
    const rest = models.slice(index + 1);
    const isFar = (model: RankedModel): boolean =>
      model.difference - CLEAR_MARGIN * (model.differenceSe ?? 0) > 4 * reach;
    if (reach > 0 && rest.every(isFar)) return rest;
  }
  return [];
}

/** What the ranking of two or more models comes to, in words. */
export function verdictOn({ label, models, bestByCv }: ComparableGroup): {
  headline: string;
  detail: string;
} {
  const [best, ...others] = models;
  const tied = models.filter(({ difference }) => difference === 0);
  const behind = others.filter(({ difference }) => difference > 0);
  const close = behind.filter(
    ({ difference, differenceSe }) => differenceSe !== null && difference <= CLEAR_MARGIN * differenceSe,
  );
  const names = (list: typeof models): string => listInWords(list.map(({ name }) => name));
  const byCv = models.find(({ id }) => id === bestByCv);

  const sentences: string[] = [];
  if (close.length > 0) {
    const verb = close.length === 1 ? 'lies' : 'lie';
    sentences.push(
      `${names(close)} ${verb} within two standard errors of ${best.name}, so that lead could be chance.`,
    );
  } else if (behind.length > 0 && behind.every(({ differenceSe }) => differenceSe !== null)) {
    sentences.push('Every other model is more than two standard errors behind.');
  }
  if (byCv && !tied.includes(byCv)) {
    sentences.push(`CV would pick ${byCv.name}, but it ignores correlation within clusters.`);
  } else if (byCv) sentences.push(tied.length > 1 ? 'CV picks one of them too.' : 'CV picks the same model.');

  const headline =
    tied.length > 1 ? `${names(tied)} tie for the lowest ${label}` : `${best.name} predicts best by ${label}`;
  return { headline, detail: sentences.join(' ') };
}
