// Answers to names from Stata and R. The name nearest in spelling would often mean something else.
import { nearest } from '@shared/suggest';
import { apparentPrefix } from './prefixes';

const ROW_NUMBER = 'Rows have no numbers in an expression. For the period before, write lag(x).';
const VARIABLES = new Map([
  ['T', 'For true, write TRUE.'],
  ['F', 'For false, write FALSE.'],
  ['.', 'To use a run of variables, write first..last.'],
  ['_n', ROW_NUMBER],
  ['_N', 'To count the rows that have x, write count(x), or count(x, by = group).'],
  ['_cons', 'The intercept is included unless the formula has - 1.'],
]);

/** What to do about a name that is not a variable; nothing if there is no telling. */
export function variableHint(name: string, names: string[]): string | undefined {
  if (VARIABLES.has(name)) return VARIABLES.get(name);
  if (/^\.[a-z]$/.test(name)) return "Stata's .a to .z are all one missing value here. Write missing(x).";
  const prefix = apparentPrefix(name);
  const rest = name.slice(prefix.length);
  // Only where a variable's name stands alone, as for clusters and weights, is a sound prefix left unread.
  if (prefix && names.includes(rest))
    return /^[ic]\.$/.test(prefix)
      ? `A plain name is needed here: write ${rest}.`
      : `A plain name is needed here. Compute ${name} as a variable first.`;
  if (/^[^#]+#/.test(name))
    return 'A plain name is needed here. Compute the combination as a variable first.';
  const dotted = name.includes('.') ? names.filter((other) => !name.endsWith(`.${other}`)) : names;
  const whole = nearest(name, prefix ? dotted.filter((other) => other.includes('.')) : dotted);
  const part = prefix && nearest(rest, names);
  const suggestion = whole ?? (part && prefix + part);
  return suggestion ? `Did you mean "${suggestion}"?` : undefined;
}

const each = (names: string, hint: string) => names.split(' ').map((name) => [name, hint] as const);

export const FUNCTION_HINTS = new Map([
  ...each('sd var', 'The variance is sum((x - mean(x))^2)/(count(x) - 1), and std(x) standardises x.'),
  ...each('median quantile pctile', 'An expression has no quantiles. The Bin step groups by them.'),
  ...each('cut xtile ntile', 'Make the groups with the Bin step, and use its variable.'),
  ...each('ns bs s rcs mkspline', 'There are no smooth splines. A linear one is x + pmax(x - knot, 0).'),
  ...each('logit qlogis', 'Write log(p/(1 - p)).'),
  ...each('invlogit plogis', 'Write 1/(1 + exp(-x)).'),
  ...each('expm1', 'Write exp(x) - 1.'),
  ...each('mod', 'For a positive y, write x %% y.'),
  ...each('total', 'Write sum(x), or sum(x, by = group).'),
  ...each('cumsum cummax cummin', 'There are no running summaries: sum(), max() and min() use all rows.'),
  ...each('rowmean rowMeans', 'Write (a + b)/2, which is missing where either is.'),
  ...each('rowtotal rowSums', 'Write a + b, which is missing where either is.'),
  ...each('between', 'Write x >= low & x <= high.'),
  ...each('interaction', 'Write factor(a):factor(b), or a^b among the fixed effects.'),
  ...each('as_factor C', 'For a category, write factor(x).'),
  ...each('as.character string tostring', 'For a category, write factor(x), and for text, text(x).'),
  ...each('trimws strtrim stritrim', 'Write trim(x), which also makes inner runs of spaces one.'),
  ...each('strlen length', 'For the characters in a text, write nchar(x).'),
  ...each('sub gsub subinstr', 'Write replace(x, "old", "new"). It takes plain text, and no patterns.'),
  ...each('grepl strpos regexm', 'Write contains(x, "part"). It takes plain text, and no patterns.'),
  ...each('as.logical', 'Write x != 0.'),
  ...each('ordered', 'R gives it polynomial contrasts. For a dummy for each level, write factor(x).'),
  ...each(
    'offset',
    'With Poisson, logit or probit, give it as the model’s offset, which in an analysis file is "offset": "log(z)". In least squares, subtract it from the outcome, as in I(y - z) ~ x.',
  ),
  ...each('sunab', 'Make an event study, and choose the method of Sun and Abraham.'),
  ...each('sw sw0 csw csw0 mvsw', 'A formula is one model. Make a model for each step.'),
  ...each('sin cos tan asin acos atan sinh cosh tanh acosh atanh', 'There are no trigonometric functions.'),
]);
