// Why regressors were omitted. One that the model's own form makes redundant costs nothing, and gets only a note.
import { holdConstant } from '@compute/data/level-basis';
import type { Design } from '@compute/model/design/design';
import type { Regressor } from '@compute/model/design/regressors';
import { TermFacts, TermSpan } from '@compute/model/design/term-span';
import { dot } from '@compute/numerics/linalg/matrix';
import type { Runtime } from '@compute/numerics/runtime';
import type { Problem } from '@shared/errors';
import type { Coefficient } from '@shared/result';
import { briefList } from '@shared/wording';
import { buildColumns } from './columns';
import { prepareAbsorber } from './fixed-effects/absorb';

/** How many omitted columns are built at a time, which limits the memory needed beside the fit's own. */
const BATCH = 4;

/** The omitted regressors that vary, but no longer do once the fixed effects are removed. */
async function absorbedAmong(
  omitted: Regressor[],
  { sample }: Design,
  runtime: Runtime,
): Promise<Regressor[]> {
  const absorber = prepareAbsorber(sample.effects, sample.weights);
  const absorbed: Regressor[] = [];
  for (let first = 0; absorber && first < omitted.length; first += BATCH) {
    const some = omitted.slice(first, first + BATCH);
    const columns = await buildColumns(
      some,
      sample,
      { centre: holdConstant(sample.effects), absorber },
      runtime,
    );
    columns.forEach(({ values, centredSquares, negligible }, j) => {
      if (centredSquares > negligible && dot(values, values) <= negligible) absorbed.push(some[j]);
    });
  }
  return absorbed;
}

/**
 * The omitted regressors whose loss is harmless: the last of a full set of dummies or trends whose sum is in the model
 * anyway, or the part of an interaction that the fixed effects absorb, as `treated` in `treated * post` beside unit
 * effects.
 */
function redundantAmong(
  omitted: Regressor[],
  absorbed: Regressor[],
  kept: Regressor[],
  design: Design,
): Regressor[] {
  const facts = new TermFacts(design);
  const span = new TermSpan(kept, facts);
  const isInteracted = ({ ingredients }: Regressor): boolean =>
    kept.some(
      (other) =>
        ingredients.every(({ values }) => other.ingredients.some((part) => part.values === values)) &&
        other.ingredients.length > ingredients.length,
    );
  return omitted.filter((regressor) => {
    if (absorbed.includes(regressor)) return isInteracted(regressor);
    const { parts } = facts.monomialOf(regressor);
    return parts.length > 1 && parts.some((part) => 'equals' in part) && span.express(parts) !== null;
  });
}

const subjectOf = (regressors: Regressor[]): string =>
  `${briefList(regressors.map(({ term }) => term))} ${regressors.length === 1 ? 'is' : 'are'}`;

/** Marks the coefficients that the fixed effects absorb, and words the warning and the note about omitted terms, but for those that are `explained` elsewhere. */
export async function explainOmissions(
  rows: Coefficient[],
  design: Design,
  runtime: Runtime,
  explained: string[] = [],
): Promise<{ coefficients: Coefficient[]; warnings: Problem[]; notes: Problem[] }> {
  const terms = new Set(rows.filter(({ omitted }) => omitted).map(({ term }) => term));
  if (terms.size === 0) return { coefficients: rows, warnings: [], notes: [] };
  const omitted = design.regressors.filter(({ term }) => terms.has(term) && !explained.includes(term));
  const kept = design.regressors.filter(({ term }) => !terms.has(term));
  const absorbed = await absorbedAmong(omitted, design, runtime);
  const redundant = redundantAmong(omitted, absorbed, kept, design);
  const lost = omitted.filter((regressor) => !redundant.includes(regressor));
  const cause = design.sample.effects.length > 0 ? 'earlier terms or the fixed effects' : 'earlier terms';
  const warning = {
    code: 'omitted',
    message: `${subjectOf(lost)} omitted: constant, or collinear with ${cause}.`,
  };
  const note = {
    code: 'redundant',
    message: `${subjectOf(redundant)} left out, because the rest of the model already holds ${redundant.length === 1 ? 'it' : 'them'}. The fit is the same.`,
  };
  const absorbedTerms = new Set(absorbed.map(({ term }) => term));
  return {
    coefficients: rows.map((row) => (absorbedTerms.has(row.term) ? { ...row, absorbed: true } : row)),
    warnings: lost.length > 0 ? [warning] : [],
    notes: redundant.length > 0 ? [note] : [],
  };
}
