// Through a link, a step from one level to another is not a derivative, and each end needs the whole index.
import { findColumn } from '@compute/data/columns';
import { variablesIn } from '@compute/data/expression/parse';
import { nameOf } from '@compute/data/expression/print';
import type { Design } from '@compute/model/design/design';
import { evaluatorFor } from '@compute/model/design/regressors';
import { expressionOf, printTerm } from '@compute/model/formula/print';
import { rawColumn } from '@compute/regression/columns';
import { UserError } from '@shared/errors';
import { Scenarios, type ColumnsAt } from '../predictions/scenario';
import { changesOf, factorsOf, targetOf, tiedVariables, usesOf } from './changes';
import type { Link, Move, RowFigures } from './link';

export interface LinkedChanges {
  changes: { term: string; figures: () => RowFigures }[];
  heldFixed: string[];
}

/** The columns with every factor that is the target set to one of its stored values. */
function columnsWith(design: Design, target: string, value: number): ColumnsAt {
  const values = new Float64Array(design.dataset.rows).fill(value);
  return (regressor) => {
    const isTarget = factorsOf(design, regressor).map((factor) => expressionOf(factor) === target);
    if (!isTarget.includes(true)) return null;
    const ingredients = regressor.ingredients.map((each, j) => (isTarget[j] ? { ...each, values } : each));
    return rawColumn(ingredients, design.sample.rows);
  };
}

/** A number that is 0 or 1 in every row of the sample, and that no term makes a category. */
function isDummy(design: Design, target: string): boolean {
  const { type, values } = evaluatorFor(design.dataset)(target);
  const isCategory = usesOf(design, target).some(
    (factor) => factor.kind === 'categorical' && factor.expression === target,
  );
  return (
    type === 'number' &&
    !isCategory &&
    design.sample.rows.every((row) => values[row] === 0 || values[row] === 1)
  );
}

/** A variable is set wherever it is used, and an expression only where it is a whole factor. */
function dummySetter(design: Design, target: string) {
  const tied = tiedVariables(design, variablesIn(target));
  const name = nameOf(target);
  if (name === null) {
    const others = usesOf(design, target).filter((factor) => expressionOf(factor) !== target);
    const heldFixed = [...others.map((factor) => printTerm([factor])), ...tied];
    return { at: (value: number) => columnsWith(design, target, value), heldFixed };
  }
  const scenarios = new Scenarios(design, [findColumn(design.dataset, name)]);
  return { at: (value: number) => scenarios.at([value]), heldFixed: [...scenarios.heldFixed, ...tied] };
}

/** Throws a `UserError` whose message says why the variable has no effect to report. */
export function linkedChangesOf(link: Link, variable: string): LinkedChanges {
  const { design } = link;
  const target = targetOf(design, variable);
  function inTerms(move: Move): Move {
    if (link.reachesTerms(move)) return move;
    throw new UserError('no-derivative', 'No term of the model changes with it. Choose another variable.');
  }
  const step = (to: ColumnsAt, from: ColumnsAt) =>
    link.differences(inTerms(link.moveTo(to)), link.moveTo(from));
  if (isDummy(design, target)) {
    const { at, heldFixed } = dummySetter(design, target);
    const figures = () => step(at(1), at(0));
    return { changes: [{ term: variable, figures }], heldFixed: [...new Set(heldFixed)] };
  }
  const { changes, heldFixed } = changesOf(design, variable);
  const at = (value: number) => columnsWith(design, target, value);
  return {
    changes: changes.map(({ term, of, levels }) => ({
      term,
      figures: () => (levels ? step(at(levels.to), at(levels.from)) : link.derivatives(inTerms(of))),
    })),
    heldFixed,
  };
}
