<script setup lang="ts">
import type { ProjectModel } from '@contract/project';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import { DEFAULT_LEVEL } from '@shared/model';
import { percent } from '@shared/print-estimate';
import { computed } from 'vue';
import { changeModels } from '../actions';

const USUAL_LEVELS = [0.8, 0.9, 0.95, 0.99];

const { model } = defineProps<{ model: ProjectModel }>();

const level = computed({
  get: () => String(model.level ?? DEFAULT_LEVEL),
  set: (value) => changeModels('Change the confidence level', [model.id], { level: Number(value) }),
});
const levels = computed(() =>
  [...new Set([...USUAL_LEVELS, Number(level.value)])]
    .sort((a, b) => a - b)
    .map((value) => ({ value: String(value), label: percent(value) })),
);
</script>

<template>
  <FormField label="Confidence"><AppSelect v-model="level" :options="levels" /></FormField>
</template>
