// Means on the outcome's scale, where a link stands between it and the terms, with their gradients for the delta method.
import { parseExpression } from '@compute/data/expression/parse';
import type { Design } from '@compute/model/design/design';
import { evaluatorFor, plainRegressor, type Regressor } from '@compute/model/design/regressors';
import { plainFactorOf } from '@compute/model/formula/parse-factor';
import { printTerm } from '@compute/model/formula/print';
import { addTo, dot } from '@compute/numerics/linalg/matrix';
import { rawColumn } from '@compute/regression/columns';
import { FAMILIES, type Family } from './maximum/families';
import type { LikelihoodFit } from './maximum/fit';
import { briefList, countInWords } from '@shared/wording';
import type { ColumnsAt } from '@compute/inference/predictions/scenario';
import type { Link, LinkedMean, Move, RowFigures } from '@compute/inference/marginal-effects/link';

const NO_VARIANCE =
  'The averages have no standard errors, since they depend on the absorbed fixed effects, whose uncertainty is not estimated.';
const GIVEN_TOTALS =
  'The averages’ standard errors take the outcome’s total in each level of a fixed effect as given.';

/** The design with the offset as one more term, so that it follows any variable that it is made from. */
function withOffset(design: Design, expression?: string | null): { design: Design; offset?: Regressor } {
  if (!expression) return { design };
  const term = [plainFactorOf(parseExpression(expression))];
  const offset = { ...plainRegressor(evaluatorFor(design.dataset)(expression)), source: printTerm(term) };
  const formula = { ...design.formula, terms: [...design.formula.terms, term] };
  return { design: { ...design, formula }, offset };
}

const same = (a: Float64Array, b: Float64Array | null): boolean =>
  b !== null && a.every((value, i) => value === b[i]);

export class LikelihoodLink implements Link {
  readonly design: Design;
  readonly family: Family;
  readonly noVariance?: string;
  private readonly offset?: Regressor;

  constructor(
    private readonly model: LikelihoodFit,
    offset?: string | null,
  ) {
    ({ design: this.design, offset: this.offset } = withOffset(model.design, offset));
    this.family = FAMILIES[model.observed.family];
    if (this.family.binary && this.absorbs) this.noVariance = NO_VARIANCE;
  }

  private get absorbs(): boolean {
    return this.design.sample.effects.length > 0;
  }

  get notes(): string[] {
    const rows = this.design.sample.account.dropped
      .filter(({ reason }) => reason === 'constant-level' || reason === 'separated')
      .reduce((total, step) => total + step.rows, 0);
    const dropped = `The averages leave out the ${countInWords(rows, 'row')} dropped as perfectly predicted.`;
    return [...(rows > 0 ? [dropped] : []), ...(this.absorbs ? [this.noVariance ?? GIVEN_TOTALS] : [])];
  }

  reachesTerms(move: Move): boolean {
    return this.design.regressors.some((regressor) => move(regressor) !== null);
  }

  moveTo(columnsAt: ColumnsAt): Move {
    return (regressor) => {
      const column = columnsAt(regressor);
      if (!column) return null;
      const observed = this.columnOf(regressor);
      return column.map((value, i) => value - observed[i]);
    };
  }

  /** μ(η + Δη) */
  meansAfter(move: Move): RowFigures {
    const index = this.shiftOf(move);
    addTo(index, this.model.index, 1);
    const slopes = index.map((at) => this.family.slope(at));
    return { values: index.map((at) => this.family.mean(at)), byIndex: slopes, byMoves: [[move, slopes]] };
  }

  differences(to: Move, from: Move): RowFigures {
    const [high, low] = [this.meansAfter(to), this.meansAfter(from)];
    return {
      values: high.values.map((value, i) => value - low.values[i]),
      byIndex: high.byIndex.map((value, i) => value - low.byIndex[i]),
      byMoves: [...high.byMoves, [from, low.byIndex.map((value) => -value)]],
    };
  }

  /** μ′(η) dη/dx, where `move` holds the columns' derivatives. */
  derivatives(move: Move): RowFigures {
    const { index } = this.model;
    const shift = this.shiftOf(move);
    const slopes = index.map((at) => this.family.slope(at));
    return {
      values: shift.map((value, i) => value * slopes[i]),
      byIndex: shift.map((value, i) => value * this.family.bend(index[i])),
      byMoves: [[move, slopes]],
    };
  }

  meanOf({ values, byIndex, byMoves }: RowFigures, undefinedAs: string, places?: number[]): LinkedMean {
    const { rows, weights } = this.design.sample;
    const inside = places ?? [...rows.keys()];
    const total = inside.reduce((sum, i) => sum + (weights?.[i] ?? 1), 0);
    const mean = (valueAt: (i: number) => number): number =>
      inside.reduce((sum, i) => sum + (weights?.[i] ?? 1) * valueAt(i), 0) / total;
    const omitted = new Set(byMoves.flatMap(([move]) => this.omittedIn(move, inside)));
    if (omitted.size > 0) return { reason: `It needs the omitted ${briefList([...omitted])}.` };
    const estimate = mean((i) => values[i]);
    if (!Number.isFinite(estimate)) return { reason: undefinedAs };
    if (this.noVariance) return { estimate };

    const shares = new Float64Array(rows.length);
    for (const i of inside) shares[i] = ((weights?.[i] ?? 1) * byIndex[i]) / total;
    const loadings = this.absorbs ? this.withEffectsRefitted(shares) : shares;
    const gradient = Float64Array.from(this.model.working.fit.kept, (regressor) =>
      byMoves.reduce(
        (sum, [move, slopes]) => {
          const change = move(regressor);
          return change ? sum + mean((i) => slopes[i] * change[i]) : sum;
        },
        dot(loadings, this.columnOf(regressor)),
      ),
    );
    return gradient.every(Number.isFinite) ? { estimate, gradient } : { reason: undefinedAs };
  }

  private columnOf({ ingredients }: Regressor): Float64Array {
    return rawColumn(ingredients, this.design.sample.rows);
  }

  private shiftOf(move: Move): Float64Array {
    const { kept, coefficients } = this.model.working.fit;
    const shift = new Float64Array(this.model.index.length);
    [...kept, ...(this.offset ? [this.offset] : [])].forEach((regressor, j) => {
      const change = move(regressor);
      if (change) addTo(shift, change, j < kept.length ? coefficients[j] : 1);
    });
    return shift;
  }

  /** An omitted copy of a kept column that also changes as it does is counted in that column's coefficient. */
  private omittedIn(move: Move, places: number[]): string[] {
    const { kept } = this.model.working.fit;
    return this.design.regressors
      .filter((regressor) => {
        const change = kept.some(({ term }) => term === regressor.term) ? null : move(regressor);
        if (!change || places.every((i) => change[i] === 0)) return false;
        const column = this.columnOf(regressor);
        return !kept.some((other) => same(change, move(other)) && same(column, this.columnOf(other)));
      })
      .map(({ term }) => term);
  }

  /**
   * The effects follow β so as to hold the outcome's total in each level, and then dη/dβ is X̃, the columns without
   * the effects. With Q the working regression's basis, c'X̃ = (√v QQ' c/√v)'X, and this gives that vector.
   */
  private withEffectsRefitted(shares: Float64Array): Float64Array {
    const { weights, working } = this.model;
    const scaled = shares.map((share, i) => share / Math.sqrt(weights[i]));
    const projected = new Float64Array(shares.length);
    for (const column of working.fit.basis) addTo(projected, column, dot(column, scaled));
    return projected.map((value, i) => value * Math.sqrt(weights[i]));
  }
}
