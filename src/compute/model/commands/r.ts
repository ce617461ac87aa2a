// fixest's feols(), fepois() and feglm(), and R's lm() and glm(), as a model.
import { namesIn, parseExpression } from '@compute/data/expression/parse';
import { printExpression } from '@compute/data/expression/print';
import { parseFormula } from '@compute/model/formula/parse';
import { UserError } from '@shared/errors';
import { effectsOf } from '../formula/effects';
import { countsSlopes, FIXEST_RANK, keepsSingletons } from './differences';
import { addRConventions, familyOf, readROffsets, rFamily } from './likelihood';
import { splitOn, topLevel } from './text';
import { blankTranslation, commandError, type CommandData, type Translation } from './types';

const CALL =
  /^(?:[\w.$[\]"']+\s*(?:<-|=)\s*)?(summary\s*\(\s*)?(?:\w+::)?(feols|lm|felm|glm|feglm|fepois|plm|ivreg|lm_robust|lmer)\s*\(/;
/** The arguments that may come without their names, in order. */
const POSITIONS: Record<string, string[]> = {
  feols: ['fml', 'data', 'vcov', 'weights'],
  fepois: ['fml', 'data', 'vcov', 'offset', 'weights', 'subset'],
  feglm: ['fml', 'data', 'family', 'vcov', 'offset', 'weights', 'subset'],
  lm: ['formula', 'data', 'subset', 'weights'],
  glm: ['formula', 'family', 'data', 'weights', 'subset'],
};
const HARMLESS =
  /^(?:nthreads|lean|verbose|warn|notes|mem\.clean|data\.save|(?:fixef|glm)\.(?:tol|iter)|control|na\.action|model|x|y|qr)$/;
const KINDS = {
  iid: 'iid',
  standard: 'iid',
  normal: 'iid',
  hetero: 'hc1',
  white: 'hc1',
  hc1: 'hc1',
  hc2: 'hc2',
  hc3: 'hc3',
} as const;

export interface RHead {
  program: string;
  supported: boolean;
  /** From the call's opening parenthesis on. */
  rest: string;
}

export function rHead(statement: string): RHead | undefined {
  const match = CALL.exec(statement);
  if (!match) return undefined;
  const program = match[2];
  return { program, supported: program in POSITIONS, rest: statement.slice(match[0].length - 1) };
}

/** The arguments by name. Those of a `summary()` around the call come last, and so prevail. */
function argumentsOf({ program, rest }: RHead, into: Translation): Map<string, string> {
  const end = topLevel(rest, 'r').indexOf(')');
  if (end < 0) throw commandError(`The ( after ${program} is never closed. Paste the whole call.`);
  const after = rest.slice(end + 1).trim();
  const outer = /^(?:,(.*))?\)$/.exec(after);
  if (after && !outer) into.omissions.push(`What follows the call: ${after}`);
  const named = new Map<string, string>();
  const unnamed: string[] = [];
  const nameOf = (text: string) => /^([\w.]+)\s*=(?!=)\s*(.*)$/.exec(text);
  const outerArguments = splitOn(outer?.[1] ?? '', /,/g, 'r').map((text) =>
    nameOf(text) ? text : `vcov = ${text}`,
  );
  for (const text of splitOn(rest.slice(1, end), /,/g, 'r')) {
    const match = nameOf(text);
    if (match) named.set(match[1] === 'weight' ? 'weights' : match[1], match[2]);
    else unnamed.push(text);
  }
  const open = POSITIONS[program].filter((name) => !named.has(name));
  unnamed.forEach((text, at) => named.set(open[at] ?? `argument ${at + 1}`, text));
  if (outerArguments.some((text) => /^(?:vcov|se|cluster)\b/.test(text)))
    for (const name of ['vcov', 'se', 'cluster']) named.delete(name);
  for (const [, name, value] of outerArguments.map((text) => nameOf(text) ?? [])) named.set(name, value);
  return named;
}

/** The variables of `~a + b`, `"a"`, `c("a", "b")`, `d$a` or `a`. Nothing if it is anything else. */
function variablesOf(text: string, names: string[]): string[] | undefined {
  const list = text.replace(/^~|^c\((.*)\)$/, '$1');
  const found = splitOn(list, /[+,]/g, 'r').map((item) =>
    item.replace(/^[\w.]+\$/, '').replace(/^(["'`])(.*)\1$/, '$2'),
  );
  return found.length > 0 && found.every((name) => names.includes(name)) ? found : undefined;
}

function conditionOf(text: string, names: string[]): string | undefined {
  try {
    const node = parseExpression(text.replace(/^~/, '').replace(/("[^"]*"|'[^']*')|[\w.]+\$/g, '$1'));
    const used = namesIn(node);
    return used.length > 0 && used.every((name) => names.includes(name)) ? printExpression(node) : undefined;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** `implied` are the variables that "cluster" and "twoway" stand for. */
function readErrors(request: string, implied: string[], names: string[], into: Translation): void {
  const word = /^["'](\w+)["']$/.exec(request)?.[1].toLowerCase();
  const kind = Object.entries(KINDS).find(([name]) => name === word)?.[1];
  if (kind) return void (into.keys.se = kind);
  const ways = ['cluster', 'twoway'].indexOf(word ?? '') + 1;
  const listed = ways
    ? implied.slice(0, ways)
    : variablesOf(request.replace(/^(?:cluster|twoway)\s*~/, '~'), names);
  if (listed && listed.length >= ways && listed.length <= 2 && listed.every((name) => names.includes(name)))
    Object.assign(into.keys, { se: 'cr1', cluster: listed });
  else
    into.omissions.push(`The standard errors ${request}: the model has our default ones, without clusters.`);
}

type Take = (name: string) => string | undefined;

function readFixest(take: Take, { names }: CommandData, into: Translation): void {
  const formula = parseFormula(into.keys.formula, names);
  const effects = effectsOf(formula).map((effect) => effect.names.join('^'));
  const declared = take('panel.id');
  const pair =
    declared === undefined
      ? undefined
      : variablesOf(declared.replace(/^"(\w+),\s*(\w+)"$/, '~$1 + $2'), names);
  if (pair?.length === 2) into.panel = { unit: pair[0], time: pair[1] };
  else if (declared !== undefined) into.omissions.push(`panel.id = ${declared}: declare the panel yourself.`);

  const [cluster, vcov, se] = ['cluster', 'vcov', 'se'].map(take);
  const request = cluster === undefined ? (vcov ?? se) : cluster.replace(/^(["'])(.*)\1$/, 'c("$2")');
  readErrors(request ?? '"iid"', pair ?? effects, names, into);
  const former = (pair ?? effects).at(0);
  if (request === undefined && former)
    into.notes.push(
      `The standard errors are classical, the default of fixest since version 0.13. Earlier versions clustered by ${former}.`,
    );
  if (/none|infinite/.test(take('fixef.rm') ?? '')) into.differences.push(keepsSingletons(into.program));
  else if (effects.length > 0)
    into.notes.push('Rows alone in a level of a fixed effect are dropped, as in fixest since version 0.13.');
  if (formula.slopes) into.differences.push(countsSlopes(into.program));
  else if (effects.length > 1) into.differences.push(FIXEST_RANK);
}

function readRows(take: Take, { names }: CommandData, into: Translation): void {
  const [data, subset, weights] = ['data', 'subset', 'weights'].map(take);
  if (data !== undefined && !/^[\w.]+$/.test(data))
    into.omissions.push(
      `data = ${data}: the model uses the open data as they are. Write any condition as the sample.`,
    );
  into.keys.sample = subset && conditionOf(subset, names);
  if (subset && !into.keys.sample) into.omissions.push(`subset = ${subset}: write the sample yourself.`);
  const weight = weights?.includes('+') ? undefined : weights && variablesOf(weights, names);
  if (weight?.length === 1) into.keys.weights = weight[0];
  else if (weights) into.omissions.push(`weights = ${weights}: compute them as a variable, and choose it.`);
}

function readFamily(take: Take, { names }: CommandData, into: Translation): void {
  const written = into.program.endsWith('glm') ? take('family') : undefined;
  const family = familyOf(into.program) ?? rFamily(written);
  if (!family) return;
  into.keys.estimator = family;
  const offset = take('offset');
  const given = offset && conditionOf(offset, names);
  if (offset && !given) into.omissions.push(`offset = ${offset}: write the offset yourself.`);
  readROffsets(given, names, into);
  addRConventions(!!written?.includes('quasi'), into);
}

export function fromR(head: RHead, data: CommandData): Translation {
  const into = blankTranslation(head.program);
  const given = argumentsOf(head, into);
  const take: Take = (name) => {
    const value = given.get(name);
    given.delete(name);
    return value === 'NULL' ? undefined : value;
  };
  const formula = take(POSITIONS[head.program][0]) ?? '';
  if (!topLevel(formula, 'r').includes('~'))
    throw commandError(`The formula of ${head.program}() must be written out in the call, as in y ~ x.`);
  const isFixest = head.program.startsWith('fe');
  if (!isFixest && topLevel(formula, 'r').includes('|'))
    throw commandError(
      `${head.program}() takes no fixed effects or instruments after |. Write ${head.program === 'lm' ? 'feols' : 'feglm'}() for those.`,
    );
  into.keys = { formula, ...(!isFixest && { se: 'iid' }) };
  readRows(take, data, into);
  if (isFixest) readFixest(take, data, into);
  readFamily(take, data, into);
  if (/\bpoly\((?![^)]*raw)/.test(formula))
    into.notes.push(
      'R’s poly() is orthogonal, and ours gives raw powers. The fit is the same, but the polynomial’s coefficients and the constant are not.',
    );
  if (/\b(?:lag|lead|diff)\(/.test(formula))
    into.notes.push(
      'Here lag(), lead() and diff() follow the panel’s time within each unit, which R’s functions of those names do not.',
    );
  for (const [name, value] of given)
    if (!HARMLESS.test(name)) into.omissions.push(`The argument ${name} = ${value}.`);
  return into;
}
