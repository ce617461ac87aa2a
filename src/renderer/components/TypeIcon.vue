<script setup lang="ts">
import { Calendar, Hash, SquareFunction, Type } from '@lucide/vue';
import type { ColumnType } from '@shared/data';

defineProps<{ type: ColumnType; computed?: boolean }>();
const ICONS = { number: Hash, text: Type, date: Calendar };
</script>

<template>
  <span class="type-icon" :class="{ computed }" role="img" :aria-label="computed ? `computed ${type}` : type">
    <component :is="computed ? SquareFunction : ICONS[type]" :size="13" />
  </span>
</template>

<style scoped>
.type-icon {
  display: inline-flex;
  flex: none;
  color: var(--text-3);
}
.computed {
  color: var(--accent);
}
</style>
