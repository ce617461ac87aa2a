// A whole Stata or R command as the keys of a model.
import { parseExpression, variablesIn } from '@compute/data/expression/parse';
import { shiftsIn } from '@compute/data/expression/uses';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf, printFormula } from '@compute/model/formula/print';
import { UserError } from '@shared/errors';
import { MAX_TEXT_LENGTH } from '@shared/limits';
import { nearest } from '@shared/suggest';
import { effectsOf, slopeExpressions } from '../formula/effects';
import { differencesInWords } from './differences';
import { fromR, rHead } from './r';
import { fromStata, stataPanel } from './stata';
import { stataHead } from './stata-syntax';
import { rStatements, stataStatements } from './text';
import { commandError, type CommandData, type Translation } from './types';

/** The first estimation command of the text, and the statements around it. */
function findCommand(text: string) {
  if (text.length > MAX_TEXT_LENGTH) return undefined;
  const stata = stataStatements(text);
  for (const [at, statement] of stata.entries()) {
    const head = stataHead(statement);
    if (head) return { language: 'stata', head, statements: stata, at } as const;
  }
  const r = rStatements(text);
  for (const [at, statement] of r.entries()) {
    const head = rHead(statement);
    if (head) return { language: 'r', head, statements: r, at } as const;
  }
  return undefined;
}

export const isCommand = (text: string): boolean => findCommand(text) !== undefined;

/** The text as a one-line field can hold it without a change of meaning. */
export const commandOnOneLine = (text: string): string => findCommand(text)?.statements.join('; ') ?? text;

/** Puts the formula in our own spelling, and returns whether the model has a lag. */
function settleFormula({ keys }: Translation, names: string[]): boolean {
  const formula = parseFormula(keys.formula, names);
  if (formula.outcome === null) throw commandError('The command names no outcome.');
  const factors = [...formula.terms, ...formula.endogenous, ...formula.instruments].flat().map(expressionOf);
  const expressions = [
    formula.outcome,
    ...factors,
    ...slopeExpressions(formula),
    ...[keys.sample, keys.offset].flatMap((expression) => expression ?? []),
  ];
  const unknown = [
    ...expressions.flatMap(variablesIn),
    ...effectsOf(formula).flatMap((effect) => effect.names),
  ].find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const suggestion = nearest(unknown, names);
    throw commandError(
      `There is no variable "${unknown}".${suggestion ? ` Did you mean "${suggestion}"?` : ''}`,
    );
  }
  keys.formula = printFormula(formula);
  return expressions.some((expression) => shiftsIn(parseExpression(expression)).length > 0);
}

/** A declared panel is never replaced, since other models' lags follow it. */
function settlePanel(translation: Translation, hasLags: boolean, { panel: declared }: CommandData): void {
  const { panel } = translation;
  if (hasLags && panel && declared && (panel.unit !== declared.unit || panel.time !== declared.time)) {
    translation.omissions.push(
      `The panel of ${panel.unit} and ${panel.time}: lags follow the one already declared, of ${declared.unit} and ${declared.time}.`,
    );
  }
  if (declared || !hasLags) delete translation.panel;
}

function translate(text: string, data: CommandData): Translation {
  const found = findCommand(text);
  if (!found) throw commandError('This is not a Stata or R command that is known here.');
  if (!found.head.supported) {
    throw commandError(
      `${found.head.program} cannot be read. The commands that can are regress, areg, reghdfe, xtreg with fe, ivregress 2sls, ivreg2, ivreghdfe, poisson, ppmlhdfe, logit, logistic, probit, feols, fepois, feglm, lm and glm.`,
    );
  }
  const { statements, at } = found;
  const panels = statements.map((statement, place) =>
    place < at ? stataPanel(statement, data.names) : undefined,
  );
  const { unit, time } = panels.findLast(Boolean) ?? {};
  const translation =
    found.language === 'r' ? fromR(found.head, data) : fromStata(found.head, data, unit ?? data.panel?.unit);
  if (unit && time) translation.panel = { unit, time };
  const others = statements.filter(
    (statement, place) => place !== at && !panels[place] && !statement.startsWith('library('),
  );
  if (others.length > 0)
    translation.omissions.push(
      `${others[0]}${others.length > 1 ? `, and ${others.length - 1} more` : ''}: only one command is read.`,
    );
  settlePanel(translation, settleFormula(translation, data.names), data);
  return translation;
}

/** Throws a `UserError` if no model can be built. */
export function translateCommand(text: string, data: CommandData): Translation {
  try {
    return translate(text, data);
  } catch (error) {
    // A position would be one in the rewritten text, which the user never sees.
    throw error instanceof UserError ? new UserError(error.code, error.message) : error;
  }
}

/** The answer to a command that stands where a formula should, as in an analysis file. */
export function keysToWrite({ program, keys, panel, omissions, notes, differences }: Translation): string {
  return [
    `The formula is a whole ${program} command. In an analysis file, write the model as ${JSON.stringify(keys)}.`,
    ...(panel ? [`Its lags need "panel": ${JSON.stringify(panel)} beside "models".`] : []),
    ...omissions.map((omission) => `Not carried over: ${omission}`),
    ...notes,
    ...differencesInWords(differences),
  ].join(' ');
}
