<script setup lang="ts">
import { affectedBy } from '@compute/methods/framework/reading-hooks';
import { linkOf } from '@compute/methods/framework/reading';
import type { ProjectModel } from '@contract/project';
import SegmentedControl from '@renderer/components/SegmentedControl.vue';
import type { ModelResult } from '@shared/result';
import { computed } from 'vue';
import { changeModels } from '../actions';

/** Says what the estimates measure, where that is not the outcome itself, and offers any ratios. */
const { model, result } = defineProps<{ model: ProjectModel; result: ModelResult }>();
const link = computed(() => linkOf(result));
const scale = computed({
  get: () => (result.ratio ? 'ratios' : 'index'),
  set(next) {
    const ratios = next === 'ratios' || undefined;
    changeModels(ratios ? 'Show ratios' : 'Show coefficients', [model.id], { ratios });
  },
});
</script>

<template>
  <div v-if="link" class="row scale">
    <SegmentedControl
      v-if="link.ratio"
      v-model="scale"
      :options="[
        { value: 'index', label: 'Coefficients' },
        { value: 'ratios', label: `${link.ratio}s` },
      ]"
      label="Show the estimates as"
    />
    <p class="help">
      {{ result.ratio ? 'A ratio of 1 means no effect.' : `Effects on ${affectedBy(result, link)}.` }}
    </p>
  </div>
</template>

<style scoped>
.scale {
  flex-wrap: wrap;
  column-gap: var(--space-3);
}
</style>
