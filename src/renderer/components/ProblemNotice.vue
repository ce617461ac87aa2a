<script setup lang="ts">
import { CircleAlert, Info, TriangleAlert } from '@lucide/vue';
import type { Problem } from '@shared/errors';

const { tone = 'warning' } = defineProps<{
  problem: Pick<Problem, 'message'>;
  tone?: 'info' | 'warning' | 'error';
}>();
const ICONS = { info: Info, warning: TriangleAlert, error: CircleAlert };
</script>

<template>
  <div class="notice" :class="tone" :role="tone === 'error' ? 'alert' : 'note'">
    <component :is="ICONS[tone]" :size="15" class="icon" />
    <div class="content grow">
      <p>{{ problem.message }}</p>
      <slot name="action" />
    </div>
  </div>
</template>

<style scoped>
.notice {
  display: flex;
  gap: 10px;
  padding: 9px var(--space-3);
  border: 1px solid color-mix(in srgb, var(--tone) 22%, transparent);
  border-radius: var(--radius);
}
.info {
  --tone: var(--accent);
  background: var(--accent-soft);
}
.warning {
  --tone: var(--warning);
  background: var(--warning-soft);
}
.error {
  --tone: var(--danger);
  background: var(--danger-soft);
}
.icon {
  margin-top: 2px;
  color: var(--tone);
}
.content {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: var(--space-2) var(--space-3);
}
/* A button leaves the first line level with the icon. */
.content :deep(.button.small) {
  margin-block: -3px;
}
p {
  flex: 1 1 280px;
  overflow-wrap: anywhere;
}
</style>
