// Reads a regressor as a product of indicators and powers of variables, however it was written: `poly(t, 2)`,
// `I(t^2 / 100)` and a variable that holds t² are all multiples of t².
import { findColumn } from '@compute/data/columns';
import { parseExpression, type Expression } from '@compute/data/expression/parse';
import { printExpression } from '@compute/data/expression/print';
import type { Column } from '@shared/data';
import { MAX_DEGREE } from '@shared/limits';
import type { Design } from './design';
import { evaluatorFor, type Ingredient, type Regressor } from './regressors';

/** `scale` times the product of `parts`, in which each variable has one power. */
export interface Monomial {
  scale: number;
  parts: Ingredient[];
}

function product(monomials: Monomial[]): Monomial {
  const powers = new Map<Float64Array, number>();
  const indicators: Ingredient[] = [];
  for (const part of monomials.flatMap(({ parts }) => parts)) {
    if ('equals' in part) indicators.push(part);
    else powers.set(part.values, (powers.get(part.values) ?? 0) + part.power);
  }
  return {
    scale: monomials.reduce((total, { scale }) => total * scale, 1),
    parts: [...indicators, ...[...powers].map(([values, power]) => ({ values, power }))],
  };
}

const itself = (values: Float64Array): Monomial => ({ scale: 1, parts: [{ values, power: 1 }] });

const raised = (monomial: Monomial, power: number): Monomial =>
  product(Array.from({ length: power }, () => monomial));

const isDegree = (value: number): boolean => Number.isInteger(value) && value >= 1 && value <= MAX_DEGREE;

/** `leaf` reads whatever is not a product, a whole power or a multiple. */
function readExpression(node: Expression, leaf: (node: Expression) => Monomial): Monomial {
  const read = (inner: Expression): Monomial => readExpression(inner, leaf);
  if (node.kind === 'number' && node.value !== 0) return { scale: node.value, parts: [] };
  if (node.kind === 'call' && node.name === 'I') return read(node.args[0].value);
  if (node.kind !== 'binary') return leaf(node);
  const { operator, left, right } = node;
  if (operator === '*') return product([read(left), read(right)]);
  if (right.kind !== 'number') return leaf(node);
  if (operator === '/') return product([read(left), { scale: 1 / right.value, parts: [] }]);
  return operator === '^' && isDegree(right.value) ? raised(read(left), right.value) : leaf(node);
}

/** The highest power recognised in a stored variable. Beyond it, rounding in the values would show in the estimates. */
const MAX_STORED_POWER = 3;

/** A variable, and a row on which its size differs from that on the sample's first. */
interface Base {
  values: Float64Array;
  probe: number;
}

/** The values as a multiple of the square or the cube of the base, if they are that on every row. */
function asPowerOf(
  values: Float64Array,
  base: Base,
  rows: Int32Array,
): { scale: number; power: number } | null {
  const logRatio = (of: Float64Array): number => Math.log(Math.abs(of[base.probe] / of[rows[0]]));
  const power = Math.round(logRatio(values) / logRatio(base.values));
  if (!(power >= 2 && power <= MAX_STORED_POWER)) return null;
  const scale = values[rows[0]] / base.values[rows[0]] ** power;
  const agrees = (row: number): boolean =>
    Math.abs(values[row] - scale * base.values[row] ** power) <= 1e-14 * Math.abs(values[row]);
  return agrees(base.probe) && rows.every(agrees) ? { scale, power } : null;
}

type Source = Pick<Design, 'dataset' | 'columns'> & { sample: { rows: Int32Array } };

export function monomialReader({ dataset, columns, sample }: Source): (regressor: Regressor) => Monomial {
  const { rows } = sample;
  const evaluate = evaluatorFor(dataset);
  const variables = new Set(dataset.columns);
  const sources = new Map(columns.map((column) => [column.values, column]));
  const bases = [...sources.keys()].flatMap((values): Base[] => {
    const size = Math.abs(values[rows[0]]);
    const probe = size > 0 ? rows.find((row) => Math.abs(values[row]) !== size) : undefined;
    return probe === undefined ? [] : [{ values, probe }];
  });

  function readValues(values: Float64Array): Monomial {
    for (const base of bases) {
      const found = asPowerOf(values, base, rows);
      if (found)
        return product([{ scale: found.scale, parts: [] }, raised(readColumn(base.values), found.power)]);
    }
    return itself(values);
  }

  function readLeaf(node: Expression): Monomial {
    const text = printExpression(node);
    const named = (column: Column): boolean => !variables.has(column) && column.name === text;
    const column =
      node.kind === 'name' ? findColumn(dataset, node.name) : (columns.find(named) ?? evaluate(text));
    return remembered(column.values, readValues);
  }

  const known = new Map<Float64Array, Monomial>();
  function remembered(values: Float64Array, read: (values: Float64Array) => Monomial): Monomial {
    const found = known.get(values);
    if (found) return found;
    // Until it is resolved the variable stands for itself, so that finding it to be a power of, say, its own square
    // root cannot recurse for ever.
    known.set(values, itself(values));
    const monomial = read(values);
    known.set(values, monomial);
    return monomial;
  }

  function readColumn(values: Float64Array): Monomial {
    const column = sources.get(values);
    if (!column || variables.has(column)) return remembered(values, readValues);
    return remembered(values, () => readExpression(parseExpression(column.name), readLeaf));
  }

  return ({ ingredients }) =>
    product(
      ingredients.map((part) =>
        'equals' in part ? { scale: 1, parts: [part] } : raised(readColumn(part.values), part.power),
      ),
    );
}
