import { UserError } from '@shared/errors';
import { parseFormula } from '../../formula/parse';
import { printFactor, printTerm } from '../../formula/print';
import { quoteName } from '../expression/print';
import { isConstant } from '../expression/syntax';
import { Tokens } from '../expression/tokens';

/** An expression or a formula with one variable renamed, and all else as typed. Text that cannot be read is kept. */
export function renameInExpression(text: string, from: string, to: string): string {
  let [renamed, copied] = ['', 0];
  try {
    for (const tokens = new Tokens(text); !tokens.atEnd(); tokens.next()) {
      const { kind, text: word, position } = tokens.peek();
      if (!tokens.atName() || word !== from) continue;
      if (kind === 'word' && (tokens.at('(', 1) || tokens.at('=', 1) || isConstant(word))) continue;
      renamed += text.slice(copied, position) + quoteName(to);
      copied = text.slice(0, tokens.peek(1).position).trimEnd().length;
    }
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
  }
  return renamed + text.slice(copied);
}

/** The first offset of one of `signs` outside parentheses and quotes, or the length of the text. */
function topLevel(text: string, signs: string): number {
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/(["`])(?:\\.|(?!\1).)*\1|./gs)) {
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0 && signs.includes(token)) return index;
  }
  return text.length;
}

/** A coefficient's name, such as `region=north:log(x)` or `x^2`. A variable alone stands there without backticks. */
export function renameInTerm(term: string, from: string, to: string): string {
  const bare = term.startsWith(from) && /^(?:$|[:=]|\^\d)/.test(term.slice(from.length));
  const length = bare ? from.length : topLevel(term, ':=');
  const head = bare ? to : renameInExpression(term.slice(0, length), from, to);
  const next = term.indexOf(':', length) + 1;
  if (next === 0) return head + term.slice(length);
  return head + term.slice(length, next) + renameInTerm(term.slice(next), from, to);
}

/** Whether a name is spelt as a term of a formula. The first power of `poly(x, 2)` looks like the term x, and is none. */
function isFormulaTerm(name: string, formula: string): boolean {
  const tight = (text: string) => text.replace(/\s/g, '');
  try {
    const [term = []] = parseFormula(`~ ${name}`, []).terms;
    const isPower = term.some((factor) => tight(formula).includes(tight(`poly(${printFactor(factor)},`)));
    return printTerm(term) === name && !isPower;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** A coefficient, or a term of `formula` that stands for all its columns. Only the term takes backticks. */
export function renameInTermOrSource(name: string, formula: string, from: string, to: string): string {
  const asSource = renameInExpression(name, from, to);
  return asSource !== name && isFormulaTerm(name, formula) ? asSource : renameInTerm(name, from, to);
}
