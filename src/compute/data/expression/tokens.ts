import { UserError } from '@shared/errors';
import { MAX_NESTING, MAX_TEXT_LENGTH } from '@shared/limits';
import { countInWords } from '@shared/wording';
import { prefixAt } from './prefixes';
import { BARE_NAME } from './syntax';

export interface Token {
  /** `quoted` is a name in backticks, and `prefix` is Stata's operators before a variable, such as `L2.`. */
  kind: 'number' | 'string' | 'word' | 'quoted' | 'prefix' | 'symbol' | 'end';
  /** Without quotes or escapes. */
  text: string;
  position: number;
}

export const syntaxError = (message: string, position: number): UserError =>
  new UserError('syntax', message, { position });

const SPACE = /\s*/y;
const PATTERNS: [Token['kind'], RegExp][] = [
  ['number', /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y],
  ['word', new RegExp(BARE_NAME.source, 'uy')],
  ['symbol', /%in%|%\/%|%%|[=!<>~]=|&&|\|\||\*\*|\.\.|##|[-+*/^:!&|<>=~(),#[\]]/y],
];
const SYNONYMS: Record<string, string> = { '&&': '&', '||': '|', '**': '^', '~=': '!=' };
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const HINTS: Record<string, string> = {
  '=': 'To compare, write ==.',
  '..': 'A name with two dots in a row goes in backticks.',
  '#': 'An interaction stands only among the terms of a formula. For a product, write a*b.',
  '[': 'For the period before, write lag(x). A slope in each level of a goes among the fixed effects, as in y ~ z | a[x].',
  $: 'Write the name of the variable alone.',
  '%': 'The operators with a percent sign are %in%, %% and %/%.',
};
const BACKTICKS = 'A name with spaces or signs goes in backticks, as in `net income`.';

function readQuoted(source: string, position: number): [Token, number] {
  const quote = source[position];
  let text = '';
  for (let i = position + 1; i < source.length; i++) {
    if (source[i] === quote) return [{ kind: quote === '`' ? 'quoted' : 'string', text, position }, i + 1];
    const escaped = source[i] === '\\';
    if (escaped) i++;
    text += escaped ? (ESCAPES[source[i]] ?? source[i]) : source[i];
  }
  throw syntaxError(`This ${quote} is never closed. Add another at the end of the text or name.`, position);
}

/** The token at `start`, and the offset after it. */
function readToken(source: string, start: number, isVariable: (name: string) => boolean): [Token, number] {
  SPACE.lastIndex = start;
  SPACE.test(source);
  const position = SPACE.lastIndex;
  if (position === source.length) return [{ kind: 'end', text: '', position }, position];
  if ('`"\''.includes(source[position])) return readQuoted(source, position);
  const prefix = prefixAt(source, position, isVariable);
  if (prefix) return [{ kind: 'prefix', text: prefix, position }, position + prefix.length];
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0];
    if (!text) continue;
    if (text === '.' && !isVariable(text)) return [{ kind: 'symbol', text, position }, position + 1];
    return [{ kind, text: kind === 'symbol' ? (SYNONYMS[text] ?? text) : text, position }, pattern.lastIndex];
  }
  const [character] = source.slice(position);
  const hint = '“”‘’'.includes(character) ? 'Use straight quotes.' : (HINTS[character] ?? BACKTICKS);
  throw syntaxError(`"${character}" has no meaning here. ${hint}`, position);
}

/** The names of the data's variables, or a test for them. */
export type Variables = string[] | ((name: string) => boolean);

/** A cursor over the tokens of an expression or a formula. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private index = 0;
  private nesting = 0;

  /**
   * `L.y` is Stata's notation if y is among the `variables` and `L.y` is not. Canonical text has no notation, and so
   * needs none.
   */
  constructor(source: string, variables: Variables = []) {
    if (source.length > MAX_TEXT_LENGTH) {
      const limit = countInWords(MAX_TEXT_LENGTH, 'character');
      throw syntaxError(`This is too long: the limit is ${limit}. Write a run of variables as x1..x500.`, 0);
    }
    const isVariable =
      typeof variables === 'function' ? variables : (name: string) => variables.includes(name);
    let offset = 0;
    while (this.tokens.at(-1)?.kind !== 'end') {
      const [token, next] = readToken(source, offset, isVariable);
      this.tokens.push(token);
      offset = next;
    }
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  at(symbol: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.kind === 'symbol' && token.text === symbol;
  }

  atName(): boolean {
    return this.peek().kind === 'word' || this.peek().kind === 'quoted';
  }

  atEnd(): boolean {
    return this.peek().kind === 'end';
  }

  accept(symbol: string): boolean {
    const found = this.at(symbol);
    if (found) this.index++;
    return found;
  }

  /** Takes the `)` that matches `opening`. */
  close(opening: Token): void {
    if (this.accept(')')) return;
    if (this.atEnd()) throw syntaxError('This ( is never closed. Add a ) to match it.', opening.position);
    throw this.unexpected('an operator or )');
  }

  /** Runs one level of a recursive rule, within a limit that keeps the call stack safe. */
  nested<T>(rule: () => T): T {
    if (++this.nesting > MAX_NESTING) {
      throw syntaxError(
        `This is nested too deeply: the limit is ${MAX_NESTING} levels. Compute a part as its own variable.`,
        this.peek().position,
      );
    }
    const result = rule();
    this.nesting--;
    return result;
  }

  unexpected(wanted: string): UserError {
    const { kind, text, position } = this.peek();
    if (kind === 'end') return syntaxError(`The text ends where ${wanted} should follow.`, position);
    const hint = kind === 'symbol' ? HINTS[text] : kind === 'word' ? BACKTICKS : undefined;
    return syntaxError(`Expected ${wanted} but found "${text}".${hint ? ` ${hint}` : ''}`, position);
  }
}
