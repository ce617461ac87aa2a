// Which models a search tries, as formulas.
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf, printFactor, printFormula, printTerm } from '@compute/model/formula/print';
import type { Formula, Term } from '@compute/model/formula/types';
import { range } from '@compute/numerics/linalg/matrix';
import { UserError } from '@shared/errors';
import { MAX_SEARCH_CANDIDATES, MAX_SEARCH_SUBSETS } from '@shared/limits';
import { countInWords } from '@shared/wording';
import { DEFAULT_DEGREE, type SearchOptions } from './outcome';

export interface Block {
  name: string;
  terms: Term[];
}

export interface Proposal {
  added: string[];
  formula: string;
  /** In the order in which the formula parses, since that decides which collinear column is omitted. */
  terms: Term[];
}

/** The same for the same terms in any order. */
export const keyOf = ({ terms }: Proposal): string =>
  terms
    .map((term) => term.map(printFactor).sort().join(':'))
    .sort()
    .join('+');

export function parseBlock(text: string, names: string[]): Block {
  const { terms, intercept, fixedEffects, slopes, endogenous, instruments } = parseFormula(
    `~ ${text}`,
    names,
  );
  if (
    terms.length > 0 &&
    intercept &&
    !slopes &&
    fixedEffects.length + endogenous.length + instruments.length === 0
  )
    return { name: terms.map(printTerm).join(' + '), terms };
  throw new UserError(
    'bad-candidate',
    `The candidate "${text}" is not a term. Write a term such as log(x), or a block such as a + b.`,
  );
}

function propose(base: Formula, blocks: Block[]): Proposal {
  const text = printFormula({ ...base, terms: [...base.terms, ...blocks.flatMap(({ terms }) => terms)] });
  const formula = parseFormula(text, []);
  return { added: blocks.map(({ name }) => name), formula: printFormula(formula), terms: formula.terms };
}

function subsetsOf(blocks: Block[], most: number): Block[][] {
  const subsets: Block[][] = [[]];
  for (const block of blocks) {
    subsets.push(...subsets.filter(({ length }) => length < most).map((subset) => [...subset, block]));
    if (subsets.length > MAX_SEARCH_SUBSETS) {
      throw new UserError(
        'too-many-models',
        `A search tries at most ${MAX_SEARCH_SUBSETS.toLocaleString('en-US')} subsets, and these candidates have more. Allow fewer in one model, join some into blocks, or search forward.`,
      );
    }
  }
  return subsets.sort((a, b) => a.length - b.length);
}

function polynomialVariable({ name, terms }: Block): string {
  const factors = terms.flat();
  if (factors.length === 1 && factors[0].kind !== 'categorical') return expressionOf(factors[0]);
  throw new UserError(
    'bad-candidate',
    `${name} has no powers. A search for the degree takes single numeric variables.`,
  );
}

/** The degree that a term gives the variable, or zero if it is anything else. */
function degreeIn([factor, ...others]: Term, expression: string): number {
  if (others.length > 0 || factor.kind === 'categorical' || expressionOf(factor) !== expression) return 0;
  return factor.kind === 'polynomial' ? factor.degree : 1;
}

/** A higher degree replaces the model's own polynomial in the variable, whose powers it includes. */
function withDegree(base: Formula, variables: string[], degree: number): Proposal {
  const raised = variables.filter(
    (x) => degree > 0 && base.terms.every((term) => degreeIn(term, x) < degree),
  );
  const terms = base.terms.filter((term) => raised.every((x) => degreeIn(term, x) === 0));
  const blocks = raised.map((expression): Block => {
    const term: Term = [{ kind: 'polynomial', expression, degree }];
    return { name: printTerm(term), terms: [term] };
  });
  return propose({ ...base, terms }, blocks);
}

/** Scores proposals, and gives the CCV of each. */
type Scorer = (proposals: Proposal[]) => Promise<number[]>;

export interface Plan {
  /** The model with nothing added. */
  base: Proposal;
  /** Every term that some model has. */
  terms: Term[];
  run(score: Scorer): Promise<unknown>;
}

/** Adds the block that lowers the CCV most, until none does. */
async function searchForward(base: Formula, blocks: Block[], most: number, score: Scorer): Promise<void> {
  const chosen: Block[] = [];
  let [lowest] = await score([propose(base, [])]);
  while (chosen.length < Math.min(most, blocks.length)) {
    const left = blocks.filter((block) => !chosen.includes(block));
    const scores = await score(left.map((block) => propose(base, [...chosen, block])));
    const best = Math.min(...scores);
    if (best >= lowest * (1 - 1e-10)) return;
    chosen.push(left[scores.indexOf(best)]);
    lowest = best;
  }
}

export function planSearch(base: Formula, options: SearchOptions, names: string[]): Plan {
  const { method = 'subsets', most = Infinity, degree = DEFAULT_DEGREE } = options;
  if (options.candidates.length > MAX_SEARCH_CANDIDATES) {
    throw new UserError(
      'too-many-models',
      `A search takes at most ${countInWords(MAX_SEARCH_CANDIDATES, 'candidate')}. Join some into blocks, or select among them with post-lasso.`,
    );
  }
  const blocks = options.candidates.map((text) => parseBlock(text, names));
  if (blocks.length === 0) throw new UserError('no-candidates', 'The search has no candidates. Add a term.');
  if (method === 'degree') {
    const variables = [...new Set(blocks.map(polynomialVariable))];
    const proposals = range(0, degree + 1).map((power) => withDegree(base, variables, power));
    return {
      base: proposals[0],
      terms: [...base.terms, ...proposals[degree].terms],
      run: (score) => score(proposals),
    };
  }
  const common = {
    base: propose(base, []),
    terms: [...base.terms, ...blocks.flatMap((block) => block.terms)],
  };
  if (method === 'forward') return { ...common, run: (score) => searchForward(base, blocks, most, score) };
  const sets =
    method === 'nested'
      ? range(0, blocks.length + 1).map((count) => blocks.slice(0, count))
      : subsetsOf(blocks, most);
  return { ...common, run: (score) => score(sets.map((set) => propose(base, set))) };
}
