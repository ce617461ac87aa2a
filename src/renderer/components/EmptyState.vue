<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; title: string; text: string }>();
</script>

<template>
  <div class="empty">
    <span class="emblem"><component :is="icon" :size="20" /></span>
    <h2>{{ title }}</h2>
    <p>{{ text }}</p>
    <div v-if="$slots.default" class="actions row"><slot /></div>
  </div>
</template>

<style scoped>
.empty {
  display: flex;
  flex: 1;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  height: 100%;
  padding: var(--space-6);
  text-align: center;
}
.emblem {
  display: grid;
  place-items: center;
  width: 44px;
  height: 44px;
  margin-bottom: var(--space-4);
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow-1);
  color: var(--text-2);
}
h2 {
  font-size: var(--text-lg);
}
p {
  max-width: 380px;
  margin-top: var(--space-1);
  color: var(--text-3);
  text-wrap: balance;
}
.actions {
  margin-top: var(--space-4);
}
</style>
