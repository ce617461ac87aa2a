import { UserError } from '@shared/errors';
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
