<script setup lang="ts">
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import ModelStatus from '@renderer/models/ModelStatus.vue';
import { useProject } from '@renderer/stores/project';
import { useCompareChoices } from './comparison';

const project = useProject();
const { leftOut } = useCompareChoices();
</script>

<template>
  <section class="pane side" aria-label="Models to compare">
    <header class="pane-header"><h2>Models to compare</h2></header>
    <ul class="pane-body">
      <li v-for="{ id, name, formula } in project.document.models" :key="id">
        <AppCheckbox
          :model-value="!leftOut.has(id)"
          @update:model-value="$event ? leftOut.delete(id) : leftOut.add(id)"
        >
          <span class="name grow truncate">{{ name }}</span>
          <ModelStatus :id />
        </AppCheckbox>
        <p class="formula" :title="formula">{{ formula }}</p>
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
