<script setup lang="ts">
import { variablesIn } from '@compute/data/expression/parse';
import { nameOf, quoteName } from '@compute/data/expression/print';
import { parseFormula } from '@compute/model/formula/parse';
import { expressionOf } from '@compute/model/formula/print';
import { subgroups } from '@compute/studies/subgroups/index';
import { effectsTable } from '@compute/inference/marginal-effects/table';
import { Plus, X } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import IconButton from '@renderer/components/IconButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { useData } from '@renderer/stores/data';
import type { MarginalEffectSpec } from '@shared/marginal-effects';
import type { ProjectModel } from '@contract/project';
import type { ModelResult } from '@shared/result';
import type { StudyOptions } from '@compute/studies/list';
import { computed, ref } from 'vue';
import { changeModels } from '../actions';
import StudyExport from '../results/StudyExport.vue';
import StudyFrame from '../results/StudyFrame.vue';
import { saveStudy, useStudy } from '../studies';
import MarginalEffectFigures from './MarginalEffectFigures.vue';
import PredictionsSection from './PredictionsSection.vue';

const { model, result } = defineProps<{ model: ProjectModel; result: ModelResult }>();
const data = useData();

/** The model's terms first, then the variables inside them. */
const variables = computed(() => {
  const { terms, endogenous } = parseFormula(result.formula, [...data.byName.keys()]);
  const written = [...endogenous, ...terms].flat().map(expressionOf);
  const all = [...written, ...written.flatMap(variablesIn).map(quoteName)];
  return [...new Set(all.map((each) => nameOf(each) ?? each))].map((value) => ({ value, label: value }));
});
const variable = ref<string>();
const by = ref<string>();

const titleOf = (effect: MarginalEffectSpec): string =>
  `Effect of ${effect.variable}${effect.by ? ` by ${effect.by}` : ''}`;
const without = (title: string) => (model.marginalEffects ?? []).filter((each) => titleOf(each) !== title);
function add(): void {
  const effect = { variable: variable.value!, ...(by.value && { by: by.value }) };
  changeModels('Add a marginal effect', [model.id], {
    marginalEffects: [...without(titleOf(effect)), effect],
  });
  by.value = undefined;
}
const remove = (title: string) =>
  changeModels('Remove a marginal effect', [model.id], { marginalEffects: without(title) });
const effects = computed(() =>
  (result.marginalEffects ?? []).map((effect) => ({
    rows: effect.rows,
    table: { ...effectsTable(titleOf(effect), effect.by ?? '', effect.rows, result.level), notes: [] },
  })),
);
const notes = computed(() => [...new Set(result.marginalEffects?.flatMap((effect) => effect.notes ?? []))]);
const warnings = computed(() => result.warnings.filter(({ code }) => code === 'marginal-effect'));

type Subject = Omit<StudyOptions['subgroups'], 'by'>;
const options = computed(() => model.studies?.subgroups ?? null);
const study = useStudy(
  () => model,
  'subgroups',
  () => options.value,
);
const outcome = study.value;
const keyOf = ({ effect, term }: Subject): string => JSON.stringify({ effect, term });
const subjects = computed(() => [
  ...variables.value.map(({ value }) => ({ value: keyOf({ effect: value }), label: `Effect of ${value}` })),
  ...[...result.combinations, ...result.coefficients].map(({ term }) => ({
    value: keyOf({ term }),
    label: `Coefficient ${term}`,
  })),
]);
const subject = computed(() => (options.value ? keyOf(options.value) : subjects.value[0].value));
function repeat(over?: string, key = subject.value): void {
  const chosen = over ? { by: over, ...(JSON.parse(key) as Subject) } : undefined;
  saveStudy(model.id, 'subgroups', chosen, 'Change the subgroups');
}
</script>

<template>
  <div class="stack loose">
    <section aria-label="Average marginal effects">
      <header class="row"><h3 class="eyebrow">Average marginal effects</h3></header>
      <div class="fields">
        <FormField label="Effect of"><AppSelect v-model="variable" :options="variables" /></FormField>
        <FormField label="Averaged by"><VariablePicker v-model="by" placeholder="All rows" /></FormField>
        <AppButton :icon="Plus" :disabled="!variable" @click="add">Add effect</AppButton>
      </div>
      <p v-if="effects.length === 0" class="help">
        The mean slope of a variable, through all of its powers and interactions.
      </p>
      <ProblemNotice v-for="problem in warnings" :key="problem.message" :problem />
      <template v-for="effect in effects" :key="effect.table.title">
        <div class="row">
          <strong class="grow truncate">{{ effect.table.title }}</strong>
          <IconButton
            small
            :icon="X"
            :label="`Remove ${effect.table.title}`"
            @click="remove(effect.table.title)"
          />
        </div>
        <MarginalEffectFigures v-bind="effect" :level="result.level" />
      </template>
      <p v-if="notes.length > 0" class="help">{{ notes.join(' ') }}</p>
    </section>
    <PredictionsSection :model :result :variables="variables.map(({ value }) => value)" />
    <section aria-label="Subgroups">
      <header class="row">
        <h3 class="eyebrow grow">The model in subgroups</h3>
        <StudyExport :model kind="subgroups" :options />
        <IconButton v-if="options" small :icon="X" label="Remove the subgroups" @click="repeat()" />
      </header>
      <div class="fields">
        <FormField label="Repeat over">
          <VariablePicker :model-value="options?.by" @pick="repeat($event)" />
        </FormField>
        <FormField v-if="options" label="Report">
          <AppSelect
            :model-value="subject"
            :options="subjects"
            @update:model-value="repeat(options.by, $event)"
          />
        </FormField>
      </div>
      <StudyFrame v-if="options" v-bind="study">
        <MarginalEffectFigures
          v-if="outcome"
          :rows="outcome.rows"
          :level="outcome.level"
          :table="subgroups.table(outcome, model.name)"
        />
      </StudyFrame>
      <p v-else class="help">Fits the whole model again in each level of a variable.</p>
    </section>
  </div>
</template>

<style scoped src="./sections.css" />
