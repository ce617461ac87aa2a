<script setup lang="ts">
import { effectsOf } from '@compute/model/formula/effects';
import { printFixedEffect } from '@compute/model/formula/print';
import type { Formula } from '@compute/model/formula/types';
import AppButton from '@renderer/components/AppButton.vue';
import { computed } from 'vue';
import { combineFixedEffect, separateFixedEffect } from './formula-edits';
import PartnerButtons from './PartnerButtons.vue';
import TrendOptions from './TrendOptions.vue';

const { formula, index } = defineProps<{ formula: Formula; index: number }>();
const emit = defineEmits<{ change: [formula: Formula]; close: [] }>();
const others = computed(() => formula.fixedEffects.toSpliced(index, 1));

function finish(next: Formula): void {
  emit('close');
  emit('change', next);
}
</script>

<template>
  <div class="stack">
    <PartnerButtons
      title="Combine with"
      :partners="others.map(printFixedEffect)"
      @partner="finish(combineFixedEffect(formula, index, others[$event]))"
      @variable="finish(combineFixedEffect(formula, index, [$event]))"
    />
    <p class="help">Gives one effect for each combination of values, such as region by year.</p>
    <AppButton
      v-if="effectsOf(formula)[index].names.length > 1"
      small
      @click="finish(separateFixedEffect(formula, index))"
      >Separate the effects</AppButton
    >
    <TrendOptions :formula :index @change="finish" />
  </div>
</template>
