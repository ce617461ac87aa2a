<script setup lang="ts">
defineProps<{ disabled?: boolean }>();
const model = defineModel<boolean>({ required: true });
</script>

<template>
  <button
    type="button"
    class="switch row"
    role="switch"
    :aria-checked="model"
    :disabled
    @click="model = !model"
  >
    <span class="grow"><slot /></span>
    <span class="track" />
  </button>
</template>

<style scoped>
.switch {
  min-height: var(--control-sm);
  border-radius: var(--radius-sm);
}
.switch:disabled {
  opacity: 0.55;
}
.track {
  flex: none;
  width: 28px;
  height: 16px;
  padding: 2px;
  border-radius: 8px;
  background: var(--text-3);
  transition: background-color var(--quick);
}
.track::before {
  content: '';
  display: block;
  width: 12px;
  height: 12px;
  border-radius: 50%;
  background: var(--surface);
  transition: translate var(--quick);
}
[aria-checked='true'] .track {
  background: var(--accent);
}
[aria-checked='true'] .track::before {
  translate: 12px;
}
</style>
