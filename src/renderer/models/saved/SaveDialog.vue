<script setup lang="ts">
import { whyNotSaved } from '@compute/methods/framework/can-save';
import { offers } from '@compute/methods/framework/lookup';
import { setSaved } from '@contract/edits/steps';
import type { ProjectModel } from '@contract/project';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppDialog from '@renderer/components/AppDialog.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { viewsOf } from '@renderer/methods/framework/lookup';
import { useData } from '@renderer/stores/data';
import { savedInWords, savedNames, savedVariables, type SavedVariable } from '@shared/saved';
import { computed, reactive } from 'vue';

const { model, effects } = defineProps<{ model: ProjectModel; effects: string[] }>();
const emit = defineEmits<{ close: [] }>();
const data = useData();

const saved = savedVariables(model.save);
const others = data.document.models.filter(({ id }) => id !== model.id).flatMap(savedNames);
const present = [...data.byName.keys(), ...Object.keys(data.state?.variableErrors ?? {})];
/** The names that are not this model's to give. A clash means that one of its own belongs to another variable. */
const taken = new Set([...others, ...present.filter((name) => !savedNames(model).includes(name))]);

function freeName(stem: string): string {
  let name = stem;
  for (let copy = 2; taken.has(name); copy++) name = `${stem}${copy}`;
  return name;
}

const description = [
  'They follow the model, and are missing outside its sample.',
  ...viewsOf(model).flatMap(({ savingNote }) => savingNote ?? []),
].join(' ');

const help: Record<SavedVariable['kind'], string> = {
  fitted: effects.length > 0 ? 'With the fixed effects.' : '',
  residual: '',
  leftOut: `${offers(model, 'linear-fit') ? 'From the fit' : 'From one step of the fit'} without the row${model.cluster?.length ? '’s cluster' : ''}.`,
  effect: offers(model, 'linear-fit') ? '' : 'On the scale of the coefficients.',
};

function helpFor(variable: SavedVariable): string {
  if (variable.kind !== 'effect' || effects.length < 2) return help[variable.kind];
  return variable.effect === effects[0] ? 'They hold the constant.' : 'With a mean of zero.';
}

const offered: SavedVariable[] = [
  { kind: 'fitted', name: 'fitted' },
  { kind: 'residual', name: 'residual' },
  { kind: 'leftOut', name: 'left_out' },
  ...[...new Set([...effects, ...Object.keys(model.save?.effects ?? {})])].map((effect) => ({
    kind: 'effect' as const,
    effect,
    name: `${effect.replace(/[^\p{L}\p{N}]+/gu, '_')}_effect`,
  })),
];
const rows = reactive(
  offered.map((variable) => {
    const words = savedInWords(variable);
    const was = saved.find((one) => savedInWords(one) === words)?.name;
    const refusal = whyNotSaved(model, variable.kind);
    return { variable, words, was, refusal, chosen: was !== undefined, name: was ?? freeName(variable.name) };
  }),
);
const chosen = computed(() => rows.filter((row) => row.chosen));

function problemOf(row: (typeof rows)[number]): string | undefined {
  const name = row.name.trim();
  if (!row.chosen) return undefined;
  if (!name) return 'Give it a name.';
  const isRival = (other: typeof row) =>
    other !== row && other.chosen && [other.name.trim(), other.was].includes(name);
  return taken.has(name) || rows.some(isRival) ? 'Another variable has this name.' : undefined;
}
const isReady = computed(() => !rows.some(problemOf) && chosen.value.length + saved.length > 0);

function submit(): void {
  if (!isReady.value) return;
  const variables = chosen.value.map(({ variable, name }) => ({ ...variable, name: name.trim() }));
  void data.edit(`Save variables of ${model.name}`, (draft) => setSaved(draft, model.id, variables, present));
  emit('close');
}
</script>

<template>
  <AppDialog :title="`Save variables from ${model.name}`" :description :width="480" @close="emit('close')">
    <form id="save-variables" class="stack" @submit.prevent="submit">
      <div v-for="row in rows" :key="row.words" class="choice">
        <div>
          <AppCheckbox v-model="row.chosen" :disabled="!!row.refusal && !row.chosen">{{
            row.words
          }}</AppCheckbox>
          <p v-if="row.refusal || helpFor(row.variable)" class="help about">
            {{ row.refusal ?? helpFor(row.variable) }}
          </p>
        </div>
        <div>
          <TextInput
            v-model="row.name"
            mono
            :aria-label="`Name for ${row.words.toLowerCase()}`"
            :aria-invalid="!!problemOf(row)"
            :disabled="!row.chosen"
          />
          <p v-if="problemOf(row)" class="help fault" role="alert">{{ problemOf(row) }}</p>
        </div>
      </div>
    </form>
    <template #footer>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton variant="primary" type="submit" form="save-variables" :disabled="!isReady">Save</AppButton>
    </template>
  </AppDialog>
</template>

<style scoped>
.choice {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 180px;
  align-items: baseline;
  gap: var(--space-3);
}
.about {
  padding-left: 24px;
}
.fault {
  color: var(--danger);
}
</style>
