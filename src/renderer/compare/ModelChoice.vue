<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import { kindOf } from '@renderer/models/model-kind';
import ModelStatus from '@renderer/models/ModelStatus.vue';
import { useProject } from '@renderer/stores/project';
import { computed } from 'vue';
import { comparedModels, tickModels } from './comparison';

const project = useProject();
const ticked = computed(() => comparedModels().map(({ id }) => id));
const listed = computed(() => project.document.models.map((model) => ({ ...model, kind: kindOf(model) })));
const all = computed(() => project.document.models.map(({ id }) => id));
const allTicked = computed(() => ticked.value.length === all.value.length);
</script>

<template>
  <section class="pane side" aria-label="Models to compare">
    <header class="pane-header">
      <h2 class="grow truncate">Models to compare</h2>
      <AppButton small variant="ghost" @click="tickModels(all, !allTicked)">{{
        allTicked ? 'Tick none' : 'Tick all'
      }}</AppButton>
    </header>
    <ul class="pane-body">
      <li v-for="{ id, name, formula, kind } in listed" :key="id">
        <AppCheckbox :model-value="ticked.includes(id)" @update:model-value="tickModels([id], $event)">
          <span class="name grow truncate" :title="name">{{ name }}</span>
          <ModelStatus :id />
        </AppCheckbox>
        <p class="formula" :title="formula">{{ kind }}{{ formula }}</p>
      </li>
    </ul>
  </section>
</template>

<style scoped>
li + li {
  margin-top: var(--space-4);
}
.name {
  font-weight: 600;
}
.formula {
  display: -webkit-box;
  margin: 2px 0 0 var(--space-5);
  overflow: hidden;
  color: var(--text-2);
  font-size: var(--text-sm);
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 5;
}
</style>
