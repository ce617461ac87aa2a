import { ExpressionParser } from '@compute/data/expression/parse';
import { printExpression } from '@compute/data/expression/print';
import { syntaxError, Tokens } from '@compute/data/expression/tokens';
import { UserError } from '@shared/errors';
import { settleBases } from './bases';
import { withEffects } from './effects';
import { readFixedEffects } from './parse-effects';
import { TermParser } from './parse-terms';
import type { Formula, Term } from './types';

/**
 * Reads `y ~ terms | fixed effects | endogenous ~ instruments`. Any part may be empty, as in a draft.
 * `columnNames` serves to expand ranges and to tell Stata's `L.y` from a name; whether a variable exists is not checked.
 */
export function parseFormula(text: string, columnNames: string[]): Formula {
  const tokens = new Tokens(text, columnNames);
  let formula: Formula = {
    outcome: null,
    terms: [],
    intercept: true,
    fixedEffects: [],
    endogenous: [],
    instruments: [],
  };
  if (tokens.atEnd()) return formula;
  if (!tokens.at('~')) formula.outcome = printExpression(new ExpressionParser(tokens).expression());
  if (!tokens.accept('~')) throw tokens.unexpected('~ and the regressors');

  const regressors = new TermParser(tokens, columnNames);
  if (!atPartEnd(tokens)) formula.terms = regressors.sum();
  formula.intercept = regressors.intercept?.present ?? true;

  let more = tokens.accept('|');
  if (more && !partHasTilde(tokens)) {
    if (!atPartEnd(tokens)) formula = withEffects(formula, readFixedEffects(tokens));
    more = tokens.accept('|');
  }
  if (more) {
    formula.endogenous = readInstrumentSide(tokens, columnNames);
    if (!tokens.accept('~')) throw tokens.unexpected('~ and the instruments');
    formula.instruments = readInstrumentSide(tokens, columnNames);
  }
  if (tokens.at('|') || tokens.at('~')) {
    const order = 'The parts of a formula are y ~ regressors | fixed effects | endogenous ~ instruments.';
    throw syntaxError(order, tokens.peek().position);
  }
  if (!tokens.atEnd()) throw tokens.unexpected('+ between terms');
  return settleBases(formula);
}

const atPartEnd = (tokens: Tokens): boolean => tokens.atEnd() || tokens.at('|') || tokens.at('~');

/** Whether a `~` comes before the next `|` outside parentheses. */
function partHasTilde(tokens: Tokens): boolean {
  for (let ahead = 0, depth = 0; tokens.peek(ahead).kind !== 'end'; ahead++) {
    if (tokens.at('~', ahead)) return true;
    if (tokens.at('(', ahead)) depth++;
    if (tokens.at(')', ahead)) depth--;
    if (tokens.at('|', ahead) && depth === 0) break;
  }
  return false;
}

function readInstrumentSide(tokens: Tokens, columnNames: string[]): Term[] {
  if (atPartEnd(tokens)) return [];
  const parser = new TermParser(tokens, columnNames);
  const terms = parser.sum();
  if (!parser.intercept) return terms;
  throw syntaxError(
    'The intercept is set among the regressors, before the first |.',
    parser.intercept.position,
  );
}

/** Whether the formula has an endogenous term or an instrument. One that cannot be read has neither. */
export function namesInstruments(text: string): boolean {
  if (text.indexOf('~') === text.lastIndexOf('~')) return false;
  try {
    const tokens = new Tokens(text);
    for (let tildes = 0; !tokens.atEnd(); tokens.next()) {
      if (tokens.at('~')) tildes++;
      const isBare = tokens.at('|') && tokens.at('~', 1) && tokens.peek(2).kind === 'end';
      if (isBare || tildes === 2) return !isBare;
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  return false;
}
