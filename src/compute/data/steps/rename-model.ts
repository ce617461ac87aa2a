import type { ModelSpec } from '@shared/analysis';
import { rulesOf } from '@shared/internal-iv';
import { renameInExpression, renameInTerm, renameInTermOrSource } from './rename-text';

type Rewrite = (text: string) => string;

const deep = (value: unknown, rewrite: Rewrite): unknown =>
  Array.isArray(value)
    ? value.map((item) => deep(item, rewrite))
    : typeof value === 'string'
      ? rewrite(value)
      : value;

/** Rewrites in place the text, or lists of text, under those of `keys` that the holder has. */
function change(holder: object | undefined, keys: string[], rewrite: Rewrite): void {
  for (const [key, value] of Object.entries(holder ?? {})) {
    if (holder && keys.includes(key)) Object.assign(holder, { [key]: deep(value, rewrite) });
  }
}

/** Renames a variable, in place, wherever a model names it. */
export function renameInModel(model: ModelSpec, from: string, to: string): void {
  const name: Rewrite = (text) => (text === from ? to : text);
  const expression: Rewrite = (text) => renameInExpression(text, from, to);
  const either: Rewrite = (text) => (text === from ? to : expression(text));
  const { formula } = model;
  const isCombination = (text: string) =>
    text !== from && model.combinations?.some((one) => one.name === text);
  const term: Rewrite = (text) => (isCombination(text) ? text : renameInTerm(text, from, to));
  const termOrSource: Rewrite = (text) =>
    isCombination(text) ? text : renameInTermOrSource(text, formula, from, to);

  change(model, ['formula', 'sample'], expression);
  change(model, ['cluster', 'weights'], name);
  change(model, ['treatment', 'ungrouped'], termOrSource);
  change(model.plot, ['show', 'hide'], termOrSource);
  for (const set of [model.bootstrap, ...(model.tests ?? []), ...(model.bands ?? [])])
    change(set, ['terms'], termOrSource);
  for (const combination of model.combinations ?? []) {
    const weights = Object.entries(combination.weights);
    combination.weights = Object.fromEntries(weights.map(([key, weight]) => [term(key), weight]));
  }
  for (const effect of model.marginalEffects ?? []) change(effect, ['variable', 'by'], either);
  change(model.eventStudy, ['unit', 'time', 'firstTreated'], name);
  // A rule's `from` and `to` are columns of its own table.
  for (const rule of rulesOf(model.exclusion)) change(rule, ['time', 'lat', 'lon', 'x', 'y', 'id'], name);

  const { diagnostics, robustness, search, subgroups } = model.studies ?? {};
  for (const study of [diagnostics, robustness, subgroups]) change(study, ['term'], term);
  change(diagnostics, ['cluster'], name);
  change(robustness, ['clusters'], name);
  change(search, ['candidates'], expression);
  change(subgroups, ['by', 'effect'], either);
}
