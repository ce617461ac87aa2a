<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import ProgressBar from '@renderer/components/ProgressBar.vue';
import type { Problem } from '@shared/errors';
import { unref, type MaybeRef } from 'vue';

/** Takes what `useStudy` returns, as `v-bind="study"` or one by one. The slot is the study's content. */
const { value = undefined } = defineProps<{
  value?: unknown;
  problem: MaybeRef<Problem | null>;
  loading: MaybeRef<boolean>;
  cancel: () => void;
  retry: () => void;
}>();
</script>

<template>
  <div class="study" :aria-busy="unref(loading)">
    <div v-if="unref(loading)" class="waiting">
      <ProgressBar :fraction="null" label="Computing" />
      <div v-if="unref(value) === null" class="row">
        <p class="help">Computing…</p>
        <AppButton small class="cancel" @click="cancel">Cancel</AppButton>
      </div>
    </div>
    <ProblemNotice
      v-else-if="unref(problem)"
      :problem="unref(problem)!"
      :tone="unref(problem)?.code === 'cancelled' ? 'info' : 'error'"
    >
      <template v-if="['cancelled', 'worker-died'].includes(unref(problem)!.code)" #action
        ><AppButton small @click="retry">Run again</AppButton></template
      >
    </ProblemNotice>
    <div v-if="unref(value) !== null" class="stack" :class="{ stale: unref(loading) }"><slot /></div>
  </div>
</template>

<style scoped>
.study {
  position: relative;
  min-width: 0;
}
/* Out of the flow and delayed, so that a quick study neither moves nor flickers. */
.waiting {
  position: absolute;
  inset: -7px 0 auto;
  display: grid;
  gap: var(--space-2);
  animation: appear 0s 250ms backwards;
}
.cancel {
  margin-left: auto;
}
@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
