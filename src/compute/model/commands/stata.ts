// Stata's regressions as a model.
import { quoteName } from '@compute/data/expression/print';
import { UserError } from '@shared/errors';
import { AREG_LEVELS, countsSlopes, keepsSingletons, unmeasured } from './differences';
import { readStataLikelihood } from './likelihood';
import { sampleOfIf } from './stata-condition';
import { dropCorrection, readErrors, readWeights } from './stata-errors';
import { stataBody, type StataBody, type StataHead, type StataOptions } from './stata-syntax';
import { fullName, itemsOf, MACRO, termsOfItem } from './stata-varlist';
import { cutAt } from './text';
import { blankTranslation, commandError, type CommandData, type Translation } from './types';

/** Options that change only what is printed or stored, or how the answer is reached. */
const HARMLESS =
  'Beta NOHEader NOTABle NOFOoter NOLOg FIRST FFIRST NOCI NOPValues NOOMITted VSQUISH NOEMPTYcells BASElevels ALLBASElevels NOFVLABel CFORMAT PFORMAT SFORMAT COEFLegend DEPname NOAbsorb RESiduals TOLerance MAXITerations Verbose COMPACT POOLsize NOSAMPle CONstant D ITERate'.split(
    ' ',
  );
/** Up to this many, areg's levels become dummies, which CR1 counts as areg does. More would be slow. */
const MOST_DUMMIES = 300;

interface Parts {
  outcome: string;
  terms: string[];
  effects: string[];
  instrumented?: string;
}

function termsIn(items: string[], names: string[], into: Translation): string[] {
  return items.flatMap((item) => {
    if (!MACRO.test(item)) return termsOfItem(item, names);
    into.omissions.push(`${item}: only Stata knows what a macro holds. Add its variables yourself.`);
    return [];
  });
}

function readVarlist(varlist: string, { names }: CommandData, into: Translation): Parts {
  const items = itemsOf(varlist.replace(/(?<=\w)(?=\([^()]*=)/, ' '));
  if (items.length === 0) throw commandError('The command names no outcome.');
  if (MACRO.test(items[0]))
    throw commandError(
      `The outcome ${items[0]} is a macro, which only Stata knows. Write the variable’s name.`,
    );
  const groups = items.filter((item) => /^\(.*=.*\)$/.test(item));
  if (groups.length > Number(into.program.startsWith('iv')))
    throw commandError(
      `${groups.at(-1)} cannot stand here. Instruments go in one pair of parentheses, after ivregress 2sls.`,
    );
  const [outcome, ...terms] = termsIn(
    items.filter((item) => !groups.includes(item)),
    names,
    into,
  );
  const sides = groups.at(0)?.slice(1, -1).split('=');
  const instrumented = sides?.map((side) => termsIn(itemsOf(side), names, into).join(' + ')).join(' ~ ');
  return { outcome, terms, effects: [], instrumented };
}

function readAbsorbed(text: string, { names }: CommandData, into: Translation): string[] {
  const items = itemsOf(cutAt(text, /,/, 'stata')[0]).map((item) => item.replace(/^\w+=/, ''));
  return termsIn(items, names, into);
}

function unitOf(options: StataOptions, names: string[], declared?: string): string {
  if (!options.has('FE'))
    throw commandError(
      'Only xtreg, fe can be estimated: there are no random or between effects. Add fe for fixed effects.',
    );
  const given = options.take('I');
  const unit = given ? fullName(given, names) : declared;
  if (unit === undefined)
    throw new UserError(
      'no-panel',
      'xtreg needs the panel’s unit. Declare the panel, or add the option i() with the unit’s name.',
    );
  return unit;
}

function readSample({ condition, range }: StataBody, data: CommandData, into: Translation): void {
  if (range)
    into.omissions.push(
      `in ${range}: rows are not chosen by their place. Write a condition on a variable as the sample.`,
    );
  if (condition === undefined) return;
  const found = sampleOfIf(condition, data);
  if (!found)
    into.omissions.push(
      `if ${condition}: it has no exact equivalent here, so no row is left out for it. Write the sample yourself.`,
    );
  into.keys.sample = found?.sample;
  if (found?.spelt)
    into.notes.push(
      'Stata’s if takes a missing value to be larger than any number. The sample says so with isna(), to keep the same rows.',
    );
}

function readLevel(options: StataOptions, into: Translation): void {
  const level = options.take('Level');
  if (level === undefined) return;
  if (Number(level) >= 10 && Number(level) < 100) into.keys.level = Number((Number(level) / 100).toFixed(6));
  else into.omissions.push(`level(${level}): the level is a percentage from 10 to 99.99.`);
}

/** Gets areg's clustered standard errors by dummies where that is cheap, and else says how they differ. */
function countLevels(parts: Parts, data: CommandData, into: Translation): void {
  const name = data.names.find((one) => parts.effects.length === 1 && quoteName(one) === parts.effects[0]);
  const levels = (name && data.describe(name)?.distinct) || Infinity;
  if (into.keys.se !== 'cr1') into.differences.push(keepsSingletons('areg'));
  else if (levels > MOST_DUMMIES) into.differences.push(AREG_LEVELS);
  else {
    const dummies = `factor(${parts.effects.pop()})`;
    parts.terms.push(dummies);
    into.notes.push(
      `areg counts every absorbed level as a parameter, even if it is nested in the clusters. ${dummies} gives those standard errors; a fixed effect would give reghdfe’s.`,
    );
  }
}

function applyConventions(options: StataOptions, parts: Parts, data: CommandData, into: Translation): void {
  const { program, differences } = into;
  const isSmall = options.has('SMall') || program === 'ivreg' || parts.effects.length > 0;
  if (program.startsWith('iv') && !isSmall) dropCorrection(into);
  if (program === 'areg') countLevels(parts, data, into);
  if (program === 'xtreg' || options.has('KEEPSINgletons')) differences.push(keepsSingletons(program));
  if (parts.effects.some((effect) => /(?:^|#)c\./.test(effect))) differences.push(countsSlopes(program));
  if (program.endsWith('reghdfe') && parts.effects.length > 2)
    differences.push(
      unmeasured(
        `With three or more fixed effects, ${program} may count redundant levels as parameters, and give slightly larger standard errors.`,
      ),
    );
}

function withoutEstimator({ program, rest }: StataHead): string {
  if (program !== 'ivregress') return rest;
  const [estimator, varlist = ''] = cutAt(rest, /\s/, 'stata');
  if (estimator !== '2sls')
    throw commandError('Of ivregress’s estimators only 2sls is here. Write ivregress 2sls.');
  return varlist;
}

/** `panelUnit` is the unit that `xtset` gave. */
export function fromStata(head: StataHead, data: CommandData, panelUnit?: string): Translation {
  const into = blankTranslation(head.program);
  const body = stataBody(withoutEstimator(head));
  const { options } = body;
  for (const prefix of head.prefixes)
    into.omissions.push(`The prefix ${prefix} The model is that of the command alone.`);
  const parts = readVarlist(body.varlist, data, into);
  const unit = head.program === 'xtreg' ? unitOf(options, data.names, panelUnit) : undefined;
  parts.effects = [
    ...(unit ? [quoteName(unit)] : []),
    ...readAbsorbed(options.take('Absorb') ?? '', data, into),
  ];
  readSample(body, data, into);
  readErrors(
    options,
    { isSampled: readWeights(body.weight, data.names, into), names: data.names, unit },
    into,
  );
  readLevel(options, into);
  readStataLikelihood(options, data.names, into);
  applyConventions(options, parts, data, into);

  const constant =
    options.has('NOConstant') && !['areg', 'reghdfe'].includes(head.program) && parts.effects.length === 0
      ? '0'
      : '1';
  const right = [[constant, ...parts.terms].join(' + '), parts.effects.join(' + '), parts.instrumented];
  into.keys.formula = `${parts.outcome} ~ ${right.filter(Boolean).join(' | ')}`;
  for (const word of HARMLESS) options.take(word);
  for (const option of options.others) into.omissions.push(`The option ${option}.`);
  return into;
}

/** The panel of an `xtset` or `tsset` that was pasted with the command. Its time is absent if it names none. */
export function stataPanel(statement: string, names: string[]): { unit: string; time?: string } | undefined {
  const [, command, unit, time] =
    /^(?:qui\w*\s+)?(xtset|tsset)\s+([^\s,]+)(?:\s+([^\s,]+))?\s*(?:$|,(?!.*\bd\w*\())/.exec(statement) ?? [];
  if (!unit || (command === 'tsset' && !time)) return undefined;
  return { unit: fullName(unit, names), time: time && fullName(time, names) };
}
