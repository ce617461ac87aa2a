<script setup lang="ts">
import { effectsOf, withEffects } from '@compute/model/formula/effects';
import { printFormula } from '@compute/model/formula/print';
import type { ProjectModel } from '@contract/project';
import { ArrowLeftRight } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import { changeModels } from '@renderer/models/actions';
import { useFormula } from '@renderer/models/builder/use-formula';
import { computed } from 'vue';
import { effectNamesIn } from './slots';

const { model } = defineProps<{ model: ProjectModel }>();
const formula = useFormula(() => model);
const names = computed(() => (formula.value ? effectNamesIn(formula.value) : []));

function swap(): void {
  if (!formula.value) return;
  const swapped = withEffects(formula.value, effectsOf(formula.value).toReversed());
  changeModels('Swap the effects', [model.id], { formula: printFormula(swapped) });
}
</script>

<template>
  <div v-if="names.length === 2" class="row">
    <p class="help grow">
      Each <strong>{{ names[0] }}</strong> may move from one <strong>{{ names[1] }}</strong> to another.
    </p>
    <AppButton small variant="link" :icon="ArrowLeftRight" @click="swap">Swap</AppButton>
  </div>
</template>

<style scoped>
p {
  overflow-wrap: anywhere;
}
strong {
  color: var(--text);
  font-weight: 600;
}
</style>
