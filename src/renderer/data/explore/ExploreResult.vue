<script setup lang="ts" generic="Value">
import { useLatest } from '@renderer/api/latest';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useData } from '@renderer/stores/data';

/** Shows what `load` answers, and asks again when the data or `of` changes. */
const { load, of = undefined } = defineProps<{
  load: (signal: AbortSignal) => Promise<Value>;
  of?: unknown;
}>();
defineSlots<{ default(props: { value: Value }): unknown }>();
const data = useData();
const { value, problem, loading } = useLatest(
  () => JSON.stringify([of, data.state?.version]),
  (_, signal) => load(signal),
  100,
);
</script>

<template>
  <div class="stack result" :class="{ stale: loading }" :aria-busy="loading">
    <ProblemNotice v-if="problem" :problem tone="error" />
    <slot v-else-if="value" :value="value as Value" />
    <p v-else class="help">Computing…</p>
  </div>
</template>

<style scoped>
.result {
  gap: var(--space-3);
  max-width: 960px;
  overflow-wrap: anywhere;
}
.result :deep(h3:not(:first-child)) {
  margin-top: var(--space-3);
}
</style>
