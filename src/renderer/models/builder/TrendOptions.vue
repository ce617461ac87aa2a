<script setup lang="ts">
import { quoteName } from '@compute/data/expression/print';
import { effectsOf } from '@compute/model/formula/effects';
import type { Formula } from '@compute/model/formula/types';
import AppButton from '@renderer/components/AppButton.vue';
import { useData } from '@renderer/stores/data';
import { computed } from 'vue';
import { likelyTrends, withEffectSlopes } from './formula-edits';
import PartnerButtons from './PartnerButtons.vue';

const { formula, index } = defineProps<{ formula: Formula; index: number }>();
const emit = defineEmits<{ change: [formula: Formula] }>();
const data = useData();
const slopes = computed(() => effectsOf(formula)[index].slopes);
const offered = computed(() => likelyTrends(formula, index, data.variables, data.document.panel?.time));
const add = (slope: string) => emit('change', withEffectSlopes(formula, index, [...slopes.value, slope]));
</script>

<template>
  <PartnerButtons
    title="Add a trend"
    :partners="offered"
    @partner="add(offered[$event])"
    @variable="add(quoteName($event))"
  />
  <p class="help">Gives each level its own slope, such as a trend in time for each state.</p>
  <AppButton v-if="slopes.length > 0" small @click="emit('change', withEffectSlopes(formula, index, []))">
    Remove the {{ slopes.length > 1 ? 'trends' : 'trend' }}
  </AppButton>
</template>
