import { addStep } from '@contract/edits/steps';
import { parseFormula } from '@compute/model/formula/parse';
import { printFormula } from '@compute/model/formula/print';
import { call } from '@renderer/api/client';
import { useData } from '@renderer/stores/data';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import type { ModelSpec } from '@shared/model';
import type { Fix } from '@shared/errors';
import type { ProjectModel } from '@contract/project';
import { withModels } from '@shared/table';
import { absorb, moved } from './builder/formula-edits';

/** Models are named as a table's columns are: the next number in parentheses. */
export function nextName(models: ProjectModel[]): string {
  const numbers = models.map(({ name }) => Number(/^\((\d{1,6})\)$/.exec(name)?.[1] ?? 0));
  return `(${Math.max(models.length, ...numbers) + 1})`;
}

/** The model that the Models screen shows. */
export function currentModel(): ProjectModel | undefined {
  const { models } = useProject().document;
  return models.find(({ id }) => id === useNavigation().modelId) ?? models.at(-1);
}

/** Shows a neighbour in the list, going round at its ends. */
export function stepModel(from: ProjectModel, step: 1 | -1): void {
  const { models } = useProject().document;
  useNavigation().showModel(models[(models.indexOf(from) + step + models.length) % models.length].id);
}

/** Overwrites keys in the models of these ids, as one step of undo. A key that is undefined is removed. */
export function editModels(label: string, edits: Map<string, Partial<ModelSpec | ProjectModel>>): void {
  void useProject().edit(edits.size > 1 ? `${label} (${edits.size} models)` : label, ({ models }) => {
    for (const model of models) Object.assign(model, edits.get(model.id));
  });
}

export function changeModels(label: string, ids: string[], changes: Partial<ModelSpec | ProjectModel>): void {
  editModels(label, new Map(ids.map((id) => [id, changes])));
}

/** Adds a blank model, or a copy of one, and shows it. */
export function addModel(original?: ProjectModel): void {
  const id = crypto.randomUUID();
  const { dataset } = original ?? { dataset: useData().nameForNew };
  void useProject().edit(original ? `Duplicate ${original.name}` : 'Add model', ({ models }) => {
    // Two models cannot save the same names.
    models.push({ formula: '', ...original, dataset, save: undefined, id, name: nextName(models) });
  });
  useNavigation().showModel(id);
}

export function moveModel(from: number, to: number): void {
  void useProject().edit('Reorder models', (draft) => {
    draft.models = moved(draft.models, from, to);
  });
}

export function deleteModel({ id, name }: ProjectModel): void {
  const navigation = useNavigation();
  void useProject().edit(`Delete ${name}`, (draft) => {
    const index = draft.models.findIndex((model) => model.id === id);
    draft.models = draft.models.filter((model) => model.id !== id);
    draft.tables = draft.tables.map((table) =>
      withModels(table, (other) => (other === id ? undefined : other)),
    );
    if (navigation.modelId === id)
      navigation.modelId = (draft.models[index] ?? draft.models.at(-1))?.id ?? null;
  });
}

function runModel(id: string): void {
  call('models/run', { id }).catch(useToasts().fail);
}

export function cancelModel(id: string): void {
  call('app/cancel', { id }).catch(useToasts().fail);
}

export function applyFix(model: ProjectModel, fix: Fix): void {
  if (fix.kind === 'run-slow') return runModel(model.id);
  if (fix.kind === 'add-step')
    return void useData().edit(fix.label, (draft) => addStep(draft, { ...fix.step }));
  if (fix.kind === 'declare-panel')
    return void useData().edit(fix.label, (draft) => (draft.panel = { ...fix.panel }));
  if (fix.kind === 'change-model') {
    const entries = Object.entries(fix.changes).map(([key, value]) => [key, value ?? undefined]);
    return changeModels(fix.label, [model.id], Object.fromEntries(entries) as Partial<ModelSpec>);
  }
  const formula = parseFormula(model.formula, [...useData().byName.keys()]);
  changeModels(fix.label, [model.id], {
    formula: printFormula(absorb(formula, fix.term, fix.variable, fix.slopes)),
  });
}
