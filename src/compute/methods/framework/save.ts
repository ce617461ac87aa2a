// Turns what a method predicts into the variables that a model's `save` asks for.
import { hasSlopes } from '@compute/data/level-basis';
import { parseFormula } from '@compute/model/formula/parse';
import type { Sample } from '@compute/model/sample/sample';
import { sharedDoubles } from '@compute/numerics/buffers';
import type { Runtime } from '@compute/numerics/runtime';
import { splitEffects, unidentifiedEffects } from '@compute/regression/fixed-effects/estimates';
import type { Column, Dataset } from '@shared/data';
import type { Problem } from '@shared/errors';
import type { ModelSpec } from '@shared/model';
import { savedInWords, savedVariables, type SavedVariable, type SaveSpec } from '@shared/saved';
import { listInWords } from '@shared/wording';
import { saveError, whyNotSaved } from './can-save';
import { methodOf } from './lookup';
import type { Predictions } from './method';

/** The place among the sample's effects of the one that is written so. */
export function placeOfEffect(written: string, { effects }: Sample, { columns }: Dataset): number {
  if (effects.some(hasSlopes))
    throw saveError(
      'The fixed effects of a model with varying slopes cannot be saved one by one. Save the fitted values instead.',
    );
  const names = effects.map(({ name }) => name);
  const variables = columns.map(({ name }) => name);
  const parsed = () => parseFormula(`~ 1 | ${written}`, variables).fixedEffects.flat().join('^');
  const place = names.indexOf(names.includes(written) ? written : parsed());
  if (place >= 0) return place;
  const known = names.length > 0 ? `Choose among ${listInWords(names)}` : 'Add it to the fixed effects';
  throw saveError(`${written} is not a fixed effect of this model, so it has no effects to save. ${known}.`);
}

function effectWarnings({ effects }: Sample): Problem[] {
  const found = unidentifiedEffects(effects);
  if (!found) return [];
  const names = listInWords(found.places.map((place) => effects[place].name));
  const message = found.sets
    ? `The effects of ${names} form ${found.sets.toLocaleString('en-US')} sets that no row connects, so differences between saved effects in different sets are arbitrary. Compare them only within a set, or restrict the sample to one.`
    : `The effects of ${names} are collinear, so only their sum is identified and the saved effects are one solution of many. Remove one of the fixed effects, or save the fitted values instead.`;
  return [{ code: 'effects-not-identified', message }];
}

function valuesFinder(predictions: Predictions, dataset: Dataset) {
  const { sample } = predictions.design;
  let effects: Float64Array[] | undefined;
  return async (variable: SavedVariable): Promise<Float64Array> => {
    if (variable.kind === 'leftOut') return predictions.leftOut();
    if (variable.kind !== 'effect') return predictions[variable.kind];
    const place = placeOfEffect(variable.effect, sample, dataset);
    effects ??= splitEffects(predictions.sumOfEffects(), sample);
    return effects[place];
  };
}

/** The columns are in the order of `savedVariables`, and missing outside the model's sample. */
export async function saveVariables(
  dataset: Dataset,
  spec: ModelSpec,
  save: SaveSpec,
  runtime: Runtime,
): Promise<{ columns: Column[]; warnings: Problem[] }> {
  const variables = savedVariables(save);
  const reason = variables.map(({ kind }) => whyNotSaved(spec, kind)).find(Boolean);
  if (reason) throw saveError(reason);
  const { predict } = await methodOf(spec).load();
  if (!predict) throw new Error(`${methodOf(spec).name} offers predictions, but has no predict`);
  const predictions = await predict(dataset, spec, runtime);
  const { sample, outcome } = predictions.design;
  const valuesOf = valuesFinder(predictions, dataset);
  const columns: Column[] = [];
  for (const variable of variables) {
    const values = sharedDoubles(dataset.rows).fill(NaN);
    (await valuesOf(variable)).forEach((value, i) => (values[sample.rows[i]] = value));
    const label = `${savedInWords(variable)} (${outcome.label})`;
    columns.push({ name: variable.name, type: 'number', label, values });
  }
  const savesEffects = variables.some(({ kind }) => kind === 'effect');
  return { columns, warnings: savesEffects ? effectWarnings(sample) : [] };
}
