// What Stata's and R's commands for Poisson, logit and probit add to a linear one: a family, an offset and conventions.
import { parseExpression } from '@compute/data/expression/parse';
import { printExpression, quoteName } from '@compute/data/expression/print';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf, printFormula } from '@compute/model/formula/print';
import type { Term } from '@compute/model/formula/types';
import type { ModelResult } from '@shared/result';
import { unmeasured } from './differences';
import type { StataOptions } from './stata-syntax';
import { fullName } from './stata-varlist';
import { commandError, type Difference, type Translation } from './types';

/** For each value of `estimator`: Stata's commands, fixest's, and R's families with their links. */
const SPELLINGS = {
  poisson: /^(?:ppmlhdfe|fepois|(?:quasi)?poisson(?: log)?)$/,
  logit: /^(?:logit|logistic|(?:quasi)?binomial(?: logit)?)$/,
  probit: /^(?:(?:quasi)?binomial )?probit$/,
};

export const familyOf = (words: string): string | undefined =>
  Object.entries(SPELLINGS).find(([, spelling]) => spelling.test(words))?.[0];

/** (n − K)/(n − 1), where the result tells K. */
function rowsFactor({ n, coefficients, fixedEffects, clusters }: ModelResult): number | undefined {
  if (fixedEffects.length > 0 || clusters.length > 1) return undefined;
  return (n - coefficients.filter(({ omitted }) => !omitted).length) / (n - 1);
}

const byRowsFactor = (rule: string, power: number): Difference => ({
  rule,
  measure(result) {
    const factor = rowsFactor(result);
    return factor === undefined ? {} : { ratio: factor ** power };
  },
});

const keepsSeparated = (program: string): Difference => ({
  rule: `Separated rows are dropped here. ${program} may keep some, and then reports a large coefficient where no finite one exists.`,
  measure: ({ sample }) => (sample.dropped.some(({ reason }) => reason === 'separated') ? {} : undefined),
});

const normalReference = (program: string): Difference =>
  unmeasured(`${program} takes p-values and intervals from the normal distribution, where we use t.`);

function readStataOffset(options: StataOptions, names: string[], into: Translation): void {
  const [offset, exposure] = [options.take('OFFset'), options.take('Exposure')];
  if (offset && exposure) throw commandError('Stata takes offset() or exposure(), but not both. Remove one.');
  if (offset) into.keys.offset = quoteName(fullName(offset, names));
  if (exposure) into.keys.offset = `log(${quoteName(fullName(exposure, names))})`;
}

/** Once the standard errors are read. It leaves a linear command as it is. */
export function readStataLikelihood(options: StataOptions, names: string[], into: Translation): void {
  const { program, keys, differences } = into;
  const family = familyOf(program);
  if (!family) return;
  keys.estimator = family;
  readStataOffset(options, names, into);
  if (keys.se === 'hc2' || keys.se === 'hc3')
    throw commandError(`${program} has no ${keys.se} standard errors. Write vce(robust).`);
  if (program === 'ppmlhdfe' && keys.se === 'iid') keys.se = 'hc1';
  if (program !== 'ppmlhdfe') differences.push(keepsSeparated(program));
  const asRatios = ['IRr', 'OR', 'EFORM'].filter((word) => options.has(word)).length > 0;
  const asCoefficients = options.has('COEF');
  if (asRatios || (program === 'logistic' && !asCoefficients))
    into.notes.push('Stata prints ratios here, which are the exponentials of the coefficients.');
  if (!keys.se) return;
  if (SPELLINGS.probit.test(program))
    differences.push(
      unmeasured(
        `Stata’s ${program} takes the observed information and we the expected, so the standard errors differ a little.`,
      ),
    );
  if (keys.se === 'iid') return;
  const rule = `${program} makes no correction for the number of parameters.`;
  differences.push(
    SPELLINGS.probit.test(program) ? unmeasured(rule) : byRowsFactor(rule, 0.5),
    normalReference(program),
  );
}

/** R's `family`, as in `poisson`, `"probit"` or `binomial(link = "probit")`. Nothing for least squares. */
export function rFamily(text = 'gaussian'): string | undefined {
  const words = text
    .replace(/\bstats::|\blink\s*=/g, '')
    .replace(/["'()\s]+/g, ' ')
    .trim();
  const family = familyOf(words);
  if (family ?? /^gaussian(?: identity)?$/.test(words)) return family;
  throw commandError(
    `The family ${text} cannot be estimated. There are Poisson with the log link, and binomial with the logit or probit link.`,
  );
}

/** Takes any `offset(z)` out of the formula. R adds up all the offsets of a call. */
export function readROffsets(given: string | undefined, names: string[], into: Translation): void {
  const formula = parseFormula(into.keys.formula, names);
  const offsetIn = (term: Term): string | undefined => {
    const node = parseExpression(expressionOf(term[0]));
    const isOffset = term.length === 1 && node.kind === 'call' && node.name === 'offset';
    return isOffset && node.args.length === 1 ? printExpression(node.args[0].value) : undefined;
  };
  const offsets = [given, ...formula.terms.map(offsetIn)].filter((offset) => offset !== undefined);
  if (offsets.length === 0) return;
  into.keys.formula = printFormula({ ...formula, terms: formula.terms.filter((term) => !offsetIn(term)) });
  into.keys.offset = printExpression(parseExpression(offsets.map((offset) => `(${offset})`).join(' + ')));
}

/** Once the standard errors are read. A quasi-family estimates the dispersion. */
export function addRConventions(isQuasi: boolean, into: Translation): void {
  const { program, keys, differences } = into;
  if (keys.se === 'hc2' || keys.se === 'hc3') {
    into.omissions.push(`The standard errors ${keys.se}: the model has our default ones.`);
    delete keys.se;
  }
  differences.push(keepsSeparated(program));
  if (keys.se !== 'iid') return void (keys.se && differences.push(normalReference(program)));
  if (isQuasi) {
    into.omissions.push(
      'The dispersion of a quasi-family: the model has our default standard errors, which allow for any.',
    );
    delete keys.se;
  } else if (keys.weights)
    differences.push(
      unmeasured(
        `${program} counts each row as many times as its weight, and we scale the weights to a mean of 1, so the classical standard errors differ.`,
      ),
    );
  else if (program !== 'glm')
    differences.push(byRowsFactor(`${program} multiplies the classical variance by (n − 1)/(n − K).`, -0.5));
}
