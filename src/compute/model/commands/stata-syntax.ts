// The parts of a Stata command: `prefixes: name varlist if in [weight], options`.
import { cutAt, splitOn, topLevel } from './text';

/** Whether `typed` is the word, or an abbreviation of it with at least its capital letters. */
export function abbreviates(typed: string, word: string): boolean {
  return typed.length >= word.replace(/[a-z]+$/, '').length && word.toLowerCase().startsWith(typed);
}

const PROGRAMS = [
  'REGress',
  'AREG',
  'REGHDFE',
  'XTREG',
  'IVREGRESS',
  'IVREG',
  'IVREG2',
  'IVREGHDFE',
  'POISSON',
  'PPMLHDFE',
  'LOGIT',
  'LOGISTIC',
  'PROBIT',
];
/** Commands that are recognised only to say that they cannot be estimated. */
const OTHERS =
  /^(?:[com](?:logit|probit)|nbreg|tobit|[qr]reg|glm|mixed|newey|prais|heckman|xt(?!set)[a-z]+2?|iv(?:probit|tobit)|didregress|csdid)$/;

const SILENT_PREFIX = /^(?:qui(?:e|et|etl|etly)?|n(?:oi|oisily)?|cap(?:t|ture)?)(?:\s*:\s*|\s+)/;
const COLON_PREFIX =
  /^(eststo|xi|by|bys|bysort|svy|bootstrap|bs|jackknife|mi|statsby|rolling|version)\b[^:~]*:\s*/;
const HARMLESS_PREFIXES = ['eststo', 'xi', 'version'];

export interface StataHead {
  program: string;
  supported: boolean;
  /** The prefixes that change what is estimated. */
  prefixes: string[];
  rest: string;
}

/** Nothing unless the statement is an estimation command. No formula has two names with only a space between. */
export function stataHead(statement: string): StataHead | undefined {
  const prefixes: string[] = [];
  let text = statement;
  for (;;) {
    const outer = topLevel(text, 'stata');
    const match = SILENT_PREFIX.exec(outer) ?? COLON_PREFIX.exec(outer);
    if (!match) break;
    if (match[1] && !HARMLESS_PREFIXES.includes(match[1]))
      prefixes.push(text.slice(0, match[0].length).trim());
    text = text.slice(match[0].length);
  }
  const [, name = '', rest = ''] = /^(\w+)\s+([\p{L}\d_$`].*)$/u.exec(text) ?? [];
  const program = PROGRAMS.find((word) => abbreviates(name, word))?.toLowerCase();
  if (!program && !OTHERS.test(name)) return undefined;
  return { program: program ?? name, supported: program !== undefined, prefixes, rest };
}

export class StataOptions {
  private readonly left: { text: string; name: string; value: string }[];

  constructor(text: string) {
    this.left = splitOn(text.replace(/\s+\(/g, '('), /[\s,]+|(?<=\))/g, 'stata').map((option) => {
      const [, name = option, value = ''] = /^(\w+)\((.*)\)$/.exec(option) ?? [];
      return { text: option, name, value: value.trim() };
    });
  }

  /** Removes an option, and gives what is in its parentheses. The capitals of `word` are its shortest form. */
  take(word: string): string | undefined {
    const at = this.left.findIndex(({ name }) => abbreviates(name, word));
    return at < 0 ? undefined : this.left.splice(at, 1)[0].value;
  }

  has(word: string): boolean {
    return this.take(word) !== undefined;
  }

  /** Those not taken, as they were typed. */
  get others(): string[] {
    return this.left.map(({ text }) => text);
  }
}

export interface StataBody {
  varlist: string;
  condition?: string;
  range?: string;
  /** What is in the square brackets. */
  weight?: string;
  options: StataOptions;
}

export function stataBody(rest: string): StataBody {
  const [main, options = ''] = cutAt(rest, /,/, 'stata');
  // A bracket right after a name in the condition is a subscript.
  const bracket = /\[\s*([a-z]+\s*=[^\]]*)\]/.exec(main);
  const unweighted = bracket ? main.replace(bracket[0], ' ') : main;
  const ranged = /\sin\s+(-?\w+(?:\s*\/\s*-?\w+)?)(?=\s|$)/.exec(topLevel(unweighted, 'stata'));
  const unranged = ranged
    ? unweighted.slice(0, ranged.index) + unweighted.slice(ranged.index + ranged[0].length)
    : unweighted;
  const [varlist, condition] = cutAt(unranged, /(?<=[\s)])if(?=[\s(!])/, 'stata');
  return { varlist, condition, range: ranged?.[1], weight: bracket?.[1], options: new StataOptions(options) };
}
