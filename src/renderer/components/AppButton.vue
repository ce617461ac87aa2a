<script setup lang="ts">
import type { Component } from 'vue';

const { variant = 'default', icon = undefined } = defineProps<{
  /** `link` stands beside a label or under a field, and takes no more room than its text. */
  variant?: 'default' | 'primary' | 'ghost' | 'link' | 'danger';
  small?: boolean;
  icon?: Component;
}>();
</script>

<template>
  <button type="button" class="button" :class="[variant, { small }]">
    <component :is="icon" v-if="icon" :size="small ? 13 : 15" aria-hidden="true" />
    <slot />
  </button>
</template>

<style scoped>
.button {
  display: inline-flex;
  flex: none;
  align-items: center;
  justify-content: center;
  gap: 6px;
  height: var(--control);
  padding: 0 var(--space-3);
  border: 1px solid transparent;
  border-radius: var(--radius);
  font-weight: 500;
  white-space: nowrap;
  transition:
    background-color var(--quick),
    border-color var(--quick);
}
.small {
  height: var(--control-sm);
  padding: 0 var(--space-2);
  font-size: var(--text-sm);
}
.default,
.danger {
  border-color: var(--line-strong);
  background: var(--raised);
  box-shadow: var(--shadow-1);
  color: var(--text);
}
.default:enabled:hover {
  border-color: var(--text-3);
}
.primary {
  background: var(--accent);
  color: var(--on-accent);
  box-shadow: var(--shadow-1);
}
.primary:enabled:hover {
  background: var(--accent-hover);
}
.ghost {
  color: var(--text-2);
}
.ghost:is(:enabled:hover, [data-state='open']) {
  background: var(--hover);
  color: var(--text);
}
.link {
  margin: -4px -6px;
  padding-inline: 5px;
  color: var(--accent);
}
.link:is(:enabled:hover, [data-state='open']) {
  background: var(--hover);
}
.danger {
  color: var(--danger);
}
.danger:enabled:hover {
  border-color: var(--danger);
}
.button:disabled {
  opacity: 0.45;
  box-shadow: none;
}
</style>
