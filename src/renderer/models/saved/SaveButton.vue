<script setup lang="ts">
import { offers } from '@compute/methods/framework/lookup';
import type { ProjectModel } from '@contract/project';
import AppButton from '@renderer/components/AppButton.vue';
import type { ModelResult } from '@shared/result';
import { savedNames } from '@shared/saved';
import { computed, ref } from 'vue';
import SaveDialog from './SaveDialog.vue';

const { model, result = undefined } = defineProps<{ model: ProjectModel; result?: ModelResult }>();
const isOpen = ref(false);
const names = computed(() => savedNames(model));
const effects = computed(() =>
  result?.fixedEffects.some(({ slopes }) => slopes)
    ? []
    : (result?.fixedEffects.map(({ name }) => name) ?? []),
);
</script>

<template>
  <div v-if="names.length || (result && offers(model, 'predictions'))" class="save row">
    <AppButton small variant="link" @click="isOpen = true">Save variables…</AppButton>
    <span v-if="names.length" class="help truncate">{{ names.join(', ') }}</span>
    <SaveDialog v-if="isOpen" :model :effects @close="isOpen = false" />
  </div>
</template>

<style scoped>
.save {
  min-width: 0;
  margin-right: auto;
}
</style>
