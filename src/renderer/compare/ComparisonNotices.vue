<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { changeModels } from '@renderer/models/actions';
import { useNavigation } from '@renderer/stores/navigation';
import type { Comparison } from '@shared/comparison';
import { listInWords } from '@shared/wording';
import { computed } from 'vue';

const { comparison } = defineProps<{ comparison: Comparison; busy: boolean }>();
const navigation = useNavigation();

/** One notice for each reason. */
const unranked = computed(() =>
  [...Map.groupBy(comparison.unranked, ({ reason }) => reason)].map(([reason, models]) => {
    const only = models.length === 1 ? models[0] : undefined;
    const names = listInWords(models.map(({ name }) => `“${name}”`));
    return { only, message: `${names} ${only ? 'is' : 'are'} not ranked. ${reason}` };
  }),
);

function useCommonSample(): void {
  const common = comparison.commonSample;
  if (common) changeModels('Use the common sample', common.modelIds, { sample: common.sample });
}
</script>

<template>
  <div v-if="comparison.differences.length + comparison.unranked.length > 0" class="stack">
    <ProblemNotice
      v-for="difference in comparison.differences"
      :key="difference.aspect"
      :problem="difference"
    >
      <template v-if="difference.aspect === 'rows' && comparison.commonSample" #action>
        <div class="row offer">
          <AppButton small variant="primary" :disabled="busy" @click="useCommonSample"
            >Use the common sample</AppButton
          >
          <span class="help"
            >Sets each model’s sample to <code>{{ comparison.commonSample.sample }}</code></span
          >
        </div>
      </template>
    </ProblemNotice>
    <ProblemNotice v-for="{ message, only } in unranked" :key="message" tone="info" :problem="{ message }">
      <template v-if="only" #action
        ><AppButton small @click="navigation.showModel(only.id)">Open {{ only.name }}</AppButton></template
      >
    </ProblemNotice>
  </div>
</template>

<style scoped>
.offer {
  width: 100%;
}
</style>
