import { translateCommand } from '@compute/model/commands/index';
import type { CommandData, CommandKeys, Translation } from '@compute/model/commands/types';
import { preparationOf } from '@contract/data-sets';
import type { ProjectModel } from '@contract/project';
import { call } from '@renderer/api/client';
import { useData } from '@renderer/stores/data';
import { useProject } from '@renderer/stores/project';
import { toProblem, type Problem } from '@shared/errors';
import { shallowReactive } from 'vue';

/** By model: the command that it was last built from, until its account is dismissed. */
export const builtFrom = shallowReactive(new Map<string, Translation>());

function knownToCommands(): CommandData {
  const { byName } = useData();
  return {
    names: [...byName.keys()],
    describe: (name) => byName.get(name),
    panel: useData().document.panel,
  };
}

export function readCommand(text: string): { translation: Translation } | { problem: Problem } {
  try {
    return { translation: translateCommand(text, knownToCommands()) };
  } catch (error) {
    return { problem: toProblem(error) };
  }
}

/** One step of undo. The model keeps only its name, its data set and what it saves, since any other setting would make it not the command's. */
export async function buildFromCommand(id: string, translation: Translation): Promise<void> {
  const { keys, program, panel: given } = translation;
  const panel = given && ((await call('data/guess-panel', { given }).catch(() => null)) ?? given);
  builtFrom.set(id, translation);
  await useProject().edit(`Build the model from ${program}`, (draft) => {
    const index = draft.models.findIndex((model) => model.id === id);
    if (index < 0) return;
    const { name, dataset, save } = draft.models[index];
    draft.models[index] = { id, name, dataset, save, ...keys };
    if (panel) preparationOf(draft, dataset).panel = panel;
  });
}

const KEYS = [
  'formula',
  'estimator',
  'offset',
  'se',
  'cluster',
  'weights',
  'sample',
] satisfies (keyof CommandKeys)[];

/** Whether the model is still the one that the command gave. */
export const isAsBuilt = (model: ProjectModel, { keys }: Translation): boolean =>
  KEYS.every((key) => JSON.stringify(model[key]) === JSON.stringify(keys[key]));
