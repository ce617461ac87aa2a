<script setup lang="ts">
import { Check } from '@lucide/vue';
import { CheckboxIndicator, CheckboxRoot } from 'reka-ui';

defineProps<{ disabled?: boolean }>();
const model = defineModel<boolean>({ required: true });
</script>

<template>
  <label class="checkbox row">
    <CheckboxRoot class="box" :model-value="model" :disabled @update:model-value="model = $event === true">
      <CheckboxIndicator as-child><Check :size="12" /></CheckboxIndicator>
    </CheckboxRoot>
    <slot />
  </label>
</template>

<style scoped>
.checkbox {
  min-width: 0;
  min-height: var(--control-sm);
  cursor: pointer;
}
.checkbox:has(:disabled) {
  opacity: 0.55;
  cursor: default;
}
.checkbox :deep(.box) {
  display: grid;
  flex: none;
  place-items: center;
  width: 16px;
  height: 16px;
  border: 1px solid var(--text-3);
  border-radius: var(--radius-sm);
  background: var(--surface);
}
.checkbox :deep(.box[data-state='checked']) {
  border-color: var(--accent);
  background: var(--accent);
  color: var(--on-accent);
}
.checkbox :deep(.box svg) {
  stroke-width: 3;
}
</style>
