// Decides whether a product of variables is a weighted sum of a model's regressors, and finds the weights. It reasons
// from the form of the terms and uses no tolerance, so the answer does not depend on any variable's origin or units.
import { hasDummies } from '@compute/data/level-basis';
import type { Design } from './design';
import { monomialReader, type Monomial } from './monomials';
import { plainRegressor, type Ingredient, type Regressor } from './regressors';

/** A weight for each of some regressors, by place. It is empty for what the fixed effects absorb. */
export type Combination = Map<number, number>;

export function addCombination(total: Combination, added: Combination, factor: number): void {
  for (const [place, weight] of added) total.set(place, (total.get(place) ?? 0) + factor * weight);
}

function memoised<Key, Value>(find: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, find(key));
    return known.get(key) as Value;
  };
}

/** What is known of a design's variables on its rows. Each fact is found when first asked for. */
export class TermFacts {
  private reader?: (regressor: Regressor) => Monomial;
  private variablesSeen = 0;
  private readonly idOf = memoised<Float64Array, number>(() => this.variablesSeen++);

  constructor(readonly design: Design) {}

  monomialOf(regressor: Regressor): Monomial {
    return (this.reader ??= monomialReader(this.design))(regressor);
  }

  keyOf(parts: Ingredient[]): string {
    const keys = parts.map(
      (part) => this.idOf(part.values) + ('equals' in part ? `=${part.equals}` : `^${part.power}`),
    );
    return keys.sort().join();
  }

  readonly levelsOf = memoised((values: Float64Array): number[] => {
    const levels = new Set<number>();
    for (const row of this.design.sample.rows) levels.add(values[row]);
    return [...levels];
  });

  /** The mean, or zero for an indicator, which is best left as it is. */
  readonly originOf = memoised((values: Float64Array): number => {
    const { rows } = this.design.sample;
    if (rows.every((row) => values[row] === 0 || values[row] === 1)) return 0;
    let total = 0;
    for (let i = 0; i < rows.length; i++) total += values[rows[i]];
    return total / rows.length;
  });

  /** For each fixed effect, whether the variable is constant within its levels. */
  private readonly constantWithin = memoised((values: Float64Array): boolean[] => {
    const { rows, effects } = this.design.sample;
    return effects.map(({ codes, ids }) => {
      const seen = new Float64Array(ids.length).fill(NaN);
      return rows.every((row, i) => {
        if (Number.isNaN(seen[codes[i]])) seen[codes[i]] = values[row];
        return seen[codes[i]] === values[row];
      });
    });
  });

  isAbsorbed(parts: Ingredient[]): boolean {
    return this.design.sample.effects.some((effect, e) => {
      const varies = ({ values }: Ingredient): boolean => !this.constantWithin(values)[e];
      if (!effect.slopes) return !parts.some(varies);
      const varying = parts.filter(varies);
      if (varying.length === 0 && hasDummies(effect)) return true;
      return [parts, varying].some((each) => this.slopeKeys(e).includes(this.keyOf(each)));
    });
  }

  /** A sample may be reused from an earlier model, so its slopes are found by name among this design's columns. */
  private readonly slopeKeys = memoised((e: number): string[] => {
    const names = this.design.sample.effects[e].slopes?.variables.map(({ name }) => name) ?? [];
    return this.design.columns
      .filter(({ name }) => names.includes(name))
      .map((column) => this.keyOf(this.monomialOf(plainRegressor(column)).parts));
  });
}

export class TermSpan {
  private readonly found = new Map<string, Combination | null>();
  /** For the product that a dummy multiplies in some regressor, the variables of those dummies. */
  private readonly splitters = new Map<string, Set<Float64Array>>();

  constructor(
    regressors: Regressor[],
    private readonly facts: TermFacts,
  ) {
    regressors.forEach((regressor, place) => {
      const { scale, parts } = facts.monomialOf(regressor);
      const key = facts.keyOf(parts);
      if (!this.found.has(key)) this.found.set(key, new Map([[place, 1 / scale]]));
      for (const part of parts.filter((each) => 'equals' in each)) {
        const rest = facts.keyOf(parts.filter((other) => other !== part));
        this.splitters.set(rest, (this.splitters.get(rest) ?? new Set()).add(part.values));
      }
    });
  }

  /** The product as a sum of the regressors, apart from what the fixed effects absorb. Null if there is no such sum. */
  express(parts: Ingredient[]): Combination | null {
    const key = this.facts.keyOf(parts);
    if (this.found.has(key)) return this.found.get(key) ?? null;
    // The product counts as absent while it is being worked out, so that the recursion cannot loop.
    this.found.set(key, null);
    const combination = this.facts.isAbsorbed(parts)
      ? new Map<number, number>()
      : (this.asRemainingLevel(parts) ?? this.asSumOfLevels(parts, key));
    this.found.set(key, combination);
    return combination;
  }

  private sumOf(products: Ingredient[][]): Combination | null {
    const total: Combination = new Map();
    for (const parts of products) {
      const combination = this.express(parts);
      if (!combination) return null;
      addCombination(total, combination, 1);
    }
    return total;
  }

  /** x = Σ_l 1{a = l} x */
  private asSumOfLevels(parts: Ingredient[], key: string): Combination | null {
    for (const values of this.splitters.get(key) ?? []) {
      const total = this.sumOf(this.facts.levelsOf(values).map((equals) => [...parts, { values, equals }]));
      if (total) return total;
    }
    return null;
  }

  /** 1{a = l} x = x − Σ_{m ≠ l} 1{a = m} x, which is how a model holds a reference level. */
  private asRemainingLevel(parts: Ingredient[]): Combination | null {
    for (const part of parts.filter((each) => 'equals' in each)) {
      const { values } = part;
      const rest = parts.filter((other) => other !== part);
      const whole = this.express(rest);
      const levels = whole ? this.facts.levelsOf(values).filter((level) => level !== part.equals) : [];
      const others = whole && this.sumOf(levels.map((equals) => [...rest, { values, equals }]));
      if (!whole || !others) continue;
      const total = new Map(whole);
      addCombination(total, others, -1);
      return total;
    }
    return null;
  }
}
