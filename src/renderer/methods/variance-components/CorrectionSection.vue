<script setup lang="ts">
import {
  DEFAULT_PROJECTIONS,
  DEFAULT_SEED,
  MIN_PROJECTIONS,
  type ComponentOptions,
  type LeftOut,
} from '@compute/methods/variance-components/options';
import type { ProjectModel } from '@contract/project';
import AppSelect from '@renderer/components/AppSelect.vue';
import type { Choice } from '@renderer/components/choices';
import FormField from '@renderer/components/FormField.vue';
import NumberInput from '@renderer/components/NumberInput.vue';
import { formatCount } from '@renderer/format';
import { changeModels } from '@renderer/models/actions';
import LevelField from '@renderer/models/builder/LevelField.vue';
import { MAX_DENSE_LEVELS, MAX_EXACT_FIRMS, MAX_PROJECTIONS } from '@shared/limits';
import { computed } from 'vue';

const LEFT_OUT: Choice<LeftOut>[] = [
  {
    value: 'match',
    label: 'A match',
    help: 'All the rows that share both effects. Their errors may be correlated.',
  },
  { value: 'row', label: 'A row', help: 'Takes the errors of all rows to be independent.' },
];

const LEVERAGES = { automatic: undefined, exact: 'exact', projected: DEFAULT_PROJECTIONS } as const;
type Way = keyof typeof LEVERAGES;

const WAYS: Choice<Way>[] = [
  {
    value: 'automatic',
    label: 'Automatic',
    help: `Exact up to ${formatCount(MAX_DENSE_LEVELS)} levels of the second effect, and projected beyond.`,
  },
  { value: 'exact', label: 'Exact', help: `For up to ${formatCount(MAX_EXACT_FIRMS)} levels.` },
  { value: 'projected', label: 'Projected', help: 'From random projections, with a simulation error.' },
];

const { model } = defineProps<{ model: ProjectModel }>();
const change = (label: string, changes: ComponentOptions): void => changeModels(label, [model.id], changes);

const leftOut = computed<LeftOut>({
  get: () => model.leaveOut ?? 'match',
  set: (next) => change('Change what is left out', { leaveOut: next === 'match' ? undefined : next }),
});
const way = computed<Way>({
  get: () => (typeof model.leverages === 'number' ? 'projected' : (model.leverages ?? 'automatic')),
  set(next) {
    if (next !== way.value) change('Change the leverages', { leverages: LEVERAGES[next], seed: undefined });
  },
});
</script>

<template>
  <div class="fields">
    <FormField label="Leave out"><AppSelect v-model="leftOut" :options="LEFT_OUT" /></FormField>
    <FormField label="Leverages"><AppSelect v-model="way" :options="WAYS" /></FormField>
    <template v-if="typeof model.leverages === 'number'">
      <FormField label="Projections">
        <NumberInput
          :model-value="model.leverages"
          :min="MIN_PROJECTIONS"
          :max="MAX_PROJECTIONS"
          @update:model-value="change('Change the projections', { leverages: $event })"
        />
      </FormField>
      <FormField label="Seed">
        <NumberInput
          :model-value="model.seed ?? DEFAULT_SEED"
          :min="0"
          :max="Number.MAX_SAFE_INTEGER"
          @update:model-value="change('Change the seed', { seed: $event })"
        />
      </FormField>
    </template>
    <LevelField v-if="model.regressOn?.length" :model />
  </div>
</template>

<style scoped>
.fields {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 6px var(--space-3);
}
</style>
