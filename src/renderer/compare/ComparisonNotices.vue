<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { changeModels } from '@renderer/models/actions';
import { useNavigation } from '@renderer/stores/navigation';
import type { Comparison } from '@shared/comparison';

const { comparison } = defineProps<{ comparison: Comparison; busy: boolean }>();
const navigation = useNavigation();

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
    <ProblemNotice
      v-for="{ id, name, reason } in comparison.unranked"
      :key="id"
      tone="info"
      :problem="{ message: `${name} is not ranked. ${reason}` }"
    >
      <template #action
        ><AppButton small @click="navigation.showModel(id)">Open {{ name }}</AppButton></template
      >
    </ProblemNotice>
  </div>
</template>

<style scoped>
.offer {
  width: 100%;
}
</style>
