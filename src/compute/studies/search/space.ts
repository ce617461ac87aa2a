// One orthonormal basis U for every column that a search may use. Each candidate is a subspace of it.
import { fitDoubles } from '@compute/methods/framework/memory';
import { centreTerms, partlyCentred, uncentred, type CentredTerm } from '@compute/model/design/centring';
import type { Design } from '@compute/model/design/design';
import { expandTerms, requireRoom, type Regressor, type TermContext } from '@compute/model/design/regressors';
import { TermFacts } from '@compute/model/design/term-span';
import { expressionOf } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import { sharedDoubles } from '@compute/numerics/buffers';
import { innerProducts } from '@compute/numerics/linalg/columns';
import {
  addTo,
  dot,
  fromRows,
  range,
  rowOf,
  vector,
  zeros,
  type Matrix,
} from '@compute/numerics/linalg/matrix';
import { applyTo } from '@compute/numerics/linalg/products';
import { DOUBLE, requireMemory } from '@compute/numerics/memory-budget';
import type { Runtime } from '@compute/numerics/runtime';
import { asWritten, writtenFromCentred, type Dependencies } from '@compute/regression/as-written';
import { buildColumns } from '@compute/regression/columns';
import { prepareAbsorber } from '@compute/regression/fixed-effects/absorb';
import { requireResidualVariation, restoreMeans } from '@compute/regression/least-squares';
import type { Solution } from '@compute/regression/leave-out/least-norm';
import { orthonormalise, withoutNoise } from '@compute/regression/orthonormalise';
import { uniqueBy } from '@shared/lists';
import { INTERCEPT } from '@shared/result';
import { countInWords } from '@shared/wording';
import { partialFrame } from './partial';

/**
 * The basis drops a column only at this share of the usual tolerance, because a column that is nearly collinear with
 * all the terms together may be far from collinear in a candidate that has only some of them.
 */
const BASIS_MARGIN = 1e-8;

interface Located {
  /** The column's coordinates in the basis U and the residuals e. */
  coordinates: Float64Array;
  mean: number;
  centredSquares: number;
  negligible: number;
}

/** One column's turn in a model's Gram–Schmidt. */
interface Step {
  column: Located;
  /** Its basis vector, or null if it is omitted. */
  row: Float64Array | null;
  /** That vector, or a zero one, in terms of the columns up to this one. */
  recipe: Float64Array;
}

export interface Space {
  design: Design;
  context: TermContext;
  facts: TermFacts;
  /** U, and then the residuals e of the outcome on it. */
  columns: Float64Array[];
  located: Map<string, Located>;
  outcome: Located;
  residualSquares: number;
  converged: boolean;
  /** The steps of the last model. The next one takes over those that it begins with. */
  steps: Step[];
}

/** A candidate's fit, with no reference to the rows. */
export interface Subspace extends Solution {
  /** Its own orthonormal basis and then its residuals, each a row of coordinates in [U e]. */
  frame: Matrix;
}

/** What a search keeps of a candidate's fit. */
export interface Model {
  kept: Regressor[];
  coefficients: Float64Array;
  /** Its frame with the fixed columns partialled out; null if it does not span them. */
  partial: Matrix | null;
  /** The whole fit is large and seldom needed, so it is found again. */
  subspace: () => Subspace;
}

/** A few rows that show every level of every factor, so that coding a candidate does not need a pass over the data. */
function rowsWithEachLevel(terms: Term[], { evaluate, rows }: TermContext): Int32Array {
  const columns = terms.flat().flatMap((factor) => {
    const column = evaluate(expressionOf(factor));
    return factor.kind === 'categorical' || column.type === 'text' ? [column] : [];
  });
  const picked: number[] = [];
  for (const { values } of new Set(columns)) {
    const seen = new Set<number>();
    for (const row of rows) if (seen.size < seen.add(values[row]).size) picked.push(row);
  }
  return Int32Array.from(picked);
}

const constantOf = ({ regressors }: Design): Regressor[] =>
  regressors.filter(({ ingredients }) => ingredients.length === 0);

/** Names alone could clash: a variable may be called `a:b`. */
const keyOf = ({ term, ingredients }: Regressor): string =>
  term +
  ingredients
    .map((part) => ('power' in part ? `\0-${part.origin}^${part.power}` : `\0=${part.equals}`))
    .join('');

export async function buildSpace(
  design: Design,
  terms: Term[],
  context: TermContext,
  runtime: Runtime,
): Promise<Space> {
  const { sample, hasConstant } = design;
  // Alone and with no constant, a term has all the dummies that any coding of it uses.
  const expanded = terms.flatMap((term) => expandTerms([term], { ...context, hasConstant: false }));
  const written = uniqueBy([...constantOf(design), ...expanded], keyOf);
  requireRoom(written.length, 'every candidate');
  // A candidate takes a column centred if it has the lower-order terms, and otherwise as it was written.
  const facts = new TermFacts(design);
  const centred = centreTerms(facts, written).map(({ built }) => built);
  const regressors = uniqueBy([...centred, ...centred.flatMap(partlyCentred), ...written], keyOf);
  // The columns are held twice: as they are, and made orthonormal.
  const [rows, width] = [sample.rows.length, regressors.length + 1];
  requireMemory(
    runtime.memory,
    DOUBLE * (context.dataset.rows * context.dataset.columns.length + rows * width + fitDoubles(rows, width)),
    `With ${countInWords(rows, 'row')} and ${countInWords(regressors.length, 'column')}, the search`,
    'Offer fewer candidates, or search on a sample of the rows.',
  );
  const absorber = prepareAbsorber(sample.effects, sample.weights);
  const built = await buildColumns(
    [...regressors, design.outcome],
    sample,
    { centre: hasConstant, absorber },
    runtime,
  );
  const originals = built.map(({ values }) => values);
  const working = originals.map((values) => {
    const copy = sharedDoubles(values.length);
    copy.set(values);
    return copy;
  });
  const floors = built.slice(0, -1).map(({ negligible }) => BASIS_MARGIN * negligible);
  const { kept } = await orthonormalise(working, floors, runtime);
  const basis = kept.map((index) => working[index]);
  const residuals = working[regressors.length];
  const products = await innerProducts(originals, basis, runtime);
  const located = built.map(({ mean, centredSquares, negligible }, index) => ({
    coordinates: Float64Array.of(...rowOf(products, index), Number(index === regressors.length)),
    mean,
    centredSquares,
    negligible,
  }));
  return {
    design,
    facts,
    context: { ...context, rows: rowsWithEachLevel(terms, context) },
    columns: [...basis, residuals],
    located: new Map(regressors.map((regressor, index) => [keyOf(regressor), located[index]])),
    outcome: located[regressors.length],
    residualSquares: dot(residuals, residuals),
    converged: built.every(({ converged }) => converged),
    steps: [],
  };
}

/** Gram–Schmidt, twice over, omitting what an ordinary fit would omit. */
function nextStep(column: Located, steps: Step[]): Step {
  const { coordinates, negligible } = column;
  const row = coordinates.slice();
  const recipe = new Float64Array(steps.length + 1);
  recipe[steps.length] = 1;
  for (const earlier of [...steps, ...steps]) {
    if (!earlier.row) continue;
    const along = dot(row, earlier.row);
    addTo(row, earlier.row, -along);
    addTo(recipe, earlier.recipe, -along);
  }
  const left = dot(row, row);
  if (left <= negligible) {
    const squares = [...steps, { column }].map((step) =>
      dot(step.column.coordinates, step.column.coordinates),
    );
    return { column, row: null, recipe: withoutNoise(recipe, steps.length, negligible, squares) };
  }
  for (const values of [row, recipe]) for (let j = 0; j < values.length; j++) values[j] /= Math.sqrt(left);
  return { column, row, recipe };
}

function orthonormalBasis(terms: CentredTerm[], space: Space, hasIntercept: boolean) {
  const columns = terms.map(({ built }) => {
    const column = space.located.get(keyOf(built));
    if (!column) throw new Error(`${built.term} is outside the search's basis`);
    return column;
  });
  const { steps } = space;
  let same = 0;
  while (same < steps.length && steps[same].column === columns[same]) same++;
  steps.length = same;
  for (const column of columns.slice(same)) steps.push(nextStep(column, steps));

  const kept = range(0, steps.length).filter((place) => steps[place].row);
  const toCoefficients = zeros(kept.length, kept.length);
  const dependencies: Dependencies = new Map();
  let j = 0;
  steps.forEach((step, place) => {
    const recipe = vector(place + 1);
    recipe.set(step.recipe);
    if (hasIntercept && kept[0] === 0) restoreMeans(recipe, columns);
    if (!step.row) return void dependencies.set(place, recipe);
    for (let i = 0; i <= j; i++) toCoefficients.data[i * kept.length + j] = recipe[kept[i]];
    j++;
  });
  return {
    kept: kept.map((place) => terms[place].written),
    basis: steps.flatMap(({ row }) => (row ? [row] : [])),
    toCoefficients,
    toWritten: writtenFromCentred(terms, dependencies),
  };
}

export function fitSubspace(space: Space, terms: Term[]): { kept: Regressor[]; subspace: Subspace } {
  const { design, outcome, residualSquares } = space;
  const regressors = [...constantOf(design), ...expandTerms(terms, space.context)];
  const centred = centreTerms(space.facts, regressors).map((term, place) =>
    space.located.has(keyOf(term.built)) ? term : uncentred(term.written, place),
  );
  const { kept, basis, toCoefficients, toWritten } = orthonormalBasis(
    centred,
    space,
    regressors[0]?.term === INTERCEPT,
  );
  const hasIntercept = kept[0]?.term === INTERCEPT;
  const fitted = Float64Array.from(basis, (row) => dot(row, outcome.coordinates));
  const residuals = outcome.coordinates.slice();
  basis.forEach((row, j) => addTo(residuals, row, -fitted[j]));
  const coefficients = applyTo(toCoefficients, fitted);
  if (hasIntercept) coefficients[0] += outcome.mean;

  const squaresOf = (row: Float64Array) => dot(row.subarray(0, -1), row) + residualSquares;
  const squares = {
    total: outcome.centredSquares > outcome.negligible ? outcome.centredSquares : 0,
    within: squaresOf(outcome.coordinates),
    residual: squaresOf(residuals),
  };
  requireResidualVariation({ squares, sample: design.sample, kept }, design.outcome.term);
  const frame = fromRows([...basis, residuals]);
  return { kept, subspace: asWritten({ frame, toCoefficients, coefficients, hasIntercept }, toWritten) };
}

export function fitModel(space: Space, terms: Term[], fixed: number): Model {
  const { kept, subspace } = fitSubspace(space, terms);
  return {
    kept,
    coefficients: subspace.coefficients.slice(),
    partial: partialFrame(subspace.frame, fixed),
    subspace: () => fitSubspace(space, terms).subspace,
  };
}
