<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import { useImport } from '@renderer/stores/import';
import { useProject } from '@renderer/stores/project';
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';

const imports = useImport();
const project = useProject();
const over = ref(false);

const carriesFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

useEventListener('dragover', (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  over.value = true;
});

useEventListener('drop', (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  over.value = false;
  const file = event.dataTransfer?.files[0];
  if (file) void imports.openFile(file);
});
</script>

<template>
  <div v-if="over" class="drop" @dragleave="over = false">
    <EmptyState
      class="message"
      :icon="FileDown"
      title="Drop to open"
      :text="
        project.saved
          ? 'It takes the place of this project, which stays in the recent list.'
          : 'A data file starts a new project.'
      "
    />
  </div>
</template>

<style scoped>
.drop {
  position: fixed;
  z-index: 75;
  inset: 0;
  padding: var(--space-4);
  background: color-mix(in srgb, var(--canvas) 92%, transparent);
  pointer-events: auto;
}
.message {
  border: 2px dashed var(--accent);
  border-radius: var(--radius-lg);
  pointer-events: none;
}
</style>
