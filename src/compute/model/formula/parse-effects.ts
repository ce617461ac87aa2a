import { ExpressionParser } from '@compute/data/expression/parse';
import { printExpression, quoteName } from '@compute/data/expression/print';
import { syntaxError, type Tokens } from '@compute/data/expression/tokens';
import { MAX_SLOPES } from '@shared/limits';
import type { WrittenEffect } from './effects';

const RULE =
  'A fixed effect is a variable, or a combination such as a^b. Compute anything else as a variable.';

/** `a + b^c + d[t]`, or as Stata's and R's users write it: `i.a + b#c + d##c.t`, `factor(a)`. */
export function readFixedEffects(tokens: Tokens): WrittenEffect[] {
  const effects: WrittenEffect[] = [];
  do effects.push(readEffect(tokens));
  while (tokens.accept('+'));
  if (['(', ':', '*', '..'].some((symbol) => tokens.at(symbol)))
    throw syntaxError(RULE, tokens.peek().position);
  return effects;
}

const atContinuous = (tokens: Tokens): boolean =>
  tokens.peek().kind === 'prefix' && /^c\.$/i.test(tokens.peek().text);

function readEffect(tokens: Tokens): WrittenEffect {
  const { position } = tokens.peek();
  const names = new Set<string>();
  const signs: string[] = [];
  // The products of Stata's continuous variables so far. The empty one is the constant.
  let products: string[][] = [[]];
  do {
    if (!atContinuous(tokens)) {
      // The combination spans the main effects that ## adds.
      names.add(readCategory(tokens));
      continue;
    }
    const variables = readContinuous(tokens);
    const made = products.flatMap((product) => variables.map((name) => [...product, name]));
    products = (signs.at(-1) ?? tokens.peek().text) === '##' ? [...products, ...made] : made;
    requireFew(products.length - 1, position);
  } while (['^', '#', '##'].some((sign) => tokens.accept(sign) && signs.push(sign)));

  if (names.size === 0)
    throw syntaxError('A slope needs the levels within which it varies, as in id[year].', position);
  const slopes = products.filter(({ length }) => length > 0).map(printProduct);
  if (slopes.length === 0) return { names: [...names], ...readBrackets(tokens) };
  const constant = products.length > slopes.length;
  if (signs.includes('##') && (!constant || signs.at(-1) !== '##'))
    throw syntaxError(
      'Say which slopes are meant: write id[x] with id’s effects, or id[[x]] without.',
      position,
    );
  return { names: [...names], slopes, constant };
}

function requireFew(slopes: number, position: number): void {
  if (slopes > MAX_SLOPES)
    throw syntaxError(`A fixed effect takes at most ${MAX_SLOPES} slopes. Remove some.`, position);
}

/** `t^2 * x` */
function printProduct(names: string[]): string {
  const powers = [...Map.groupBy(names, quoteName)];
  return powers.map(([name, { length }]) => (length > 1 ? `${name}^${length}` : name)).join(' * ');
}

/** `c.t`, or `c.(t u)`. */
function readContinuous(tokens: Tokens): string[] {
  tokens.next();
  const opening = tokens.peek();
  const isList = tokens.accept('(');
  const names: string[] = [];
  do {
    if (!tokens.atName()) throw tokens.unexpected('a variable');
    names.push(tokens.next().text);
  } while (isList && (tokens.accept('+') || tokens.atName()));
  if (isList) tokens.close(opening);
  return names;
}

/** `[t, t^2]`, `[[t]]` or nothing. */
function readBrackets(tokens: Tokens): Omit<WrittenEffect, 'names'> {
  const { position } = tokens.peek();
  if (!tokens.accept('[')) return { slopes: [], constant: true };
  const constant = !tokens.accept('[');
  const slopes: string[] = [];
  do {
    if (tokens.at(']')) throw tokens.unexpected('the variable of the slope');
    slopes.push(printExpression(new ExpressionParser(tokens).expression()));
    requireFew(slopes.length, position);
  } while (tokens.accept(','));
  if (!tokens.accept(']') || !(constant || tokens.accept(']'))) {
    if (!tokens.atEnd()) throw tokens.unexpected('a comma or ]');
    throw syntaxError('This [ is never closed. Add a ] to match it.', position);
  }
  if (tokens.at('^')) throw syntaxError('Slopes follow the whole combination, as in a^b[t].', position);
  return { slopes, constant };
}

function readCategory(tokens: Tokens): string {
  const { kind, text, position } = tokens.peek();
  if (kind === 'prefix') {
    tokens.next();
    if (!/^(?:i|i?b(?:\d+|n|\(\w+\)))\.$/i.test(text) || !tokens.atName()) throw syntaxError(RULE, position);
  } else if (kind === 'word' && ['factor', 'as.factor', 'i'].includes(text) && tokens.at('(', 1)) {
    const { args } = new ExpressionParser(tokens).call();
    if (args.length === 1 && args[0].value.kind === 'name') return args[0].value.name;
    throw syntaxError(RULE, position);
  }
  if (!tokens.atName()) throw tokens.unexpected('a variable');
  return tokens.next().text;
}
