<script setup lang="ts">
import { ChartScatter, Plus } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { computed, nextTick, useTemplateRef } from 'vue';
import { addModel } from './actions';
import BuilderPane from './builder/BuilderPane.vue';
import ModelList from './ModelList.vue';
import ResultsPane from './results/ResultsPane.vue';

const project = useProject();
const navigation = useNavigation();
const builder = useTemplateRef('builder');
const model = computed(() => {
  const { models } = project.document;
  return models.find(({ id }) => id === navigation.modelId) ?? models.at(-1);
});

async function addBlank(): Promise<void> {
  addModel();
  await nextTick();
  builder.value?.focusSearch();
}
</script>

<template>
  <div v-if="model" class="models">
    <ModelList :current="model" @add="addBlank" />
    <BuilderPane ref="builder" :model />
    <ResultsPane :model />
  </div>
  <div v-else class="pane">
    <EmptyState
      :icon="ChartScatter"
      title="No models yet"
      text="Start a model, then click its outcome, regressors and cluster. The results follow as you go."
    >
      <AppButton variant="primary" :icon="Plus" @click="addBlank">New model</AppButton>
    </EmptyState>
  </div>
</template>

<style scoped>
.models {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(160px, 14.5vw, 260px) clamp(440px, 39vw, 640px) minmax(420px, 1fr);
  overflow-x: auto;
}
</style>
