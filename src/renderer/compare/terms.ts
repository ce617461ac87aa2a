import { INTERCEPT, type Coefficient } from '@shared/result';

/** A model's row for a term. One that is written twice, as in `x + poly(x, 2)`, is estimated only once. */
export function coefficientOf(coefficients: Coefficient[], name: string): Coefficient | undefined {
  const rows = coefficients.filter(({ term }) => term === name);
  return rows.find(({ omitted }) => !omitted) ?? rows.at(0);
}

/** The terms that most models estimate come first, and the intercept last. */
export function termsByUse(models: Coefficient[][]): string[] {
  const uses = Map.groupBy(models.flat(), ({ term }) => term);
  const weight = (term: string): number =>
    term === INTERCEPT ? -1 : (uses.get(term)?.filter(({ omitted }) => !omitted).length ?? 0);
  return [...uses.keys()].sort((a, b) => weight(b) - weight(a));
}
