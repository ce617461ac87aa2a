<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import AppChart from '@renderer/charts/AppChart.vue';
import { intervalChart } from '@shared/charts/interval-chart';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppPopover from '@renderer/components/AppPopover.vue';
import { pooledTerms, type ModelResult } from '@shared/result';
import { computed, reactive } from 'vue';
import { intervalRows, percent } from '@shared/print-estimate';
import { usualSources } from '@shared/charts/plotted-terms';

const MOST_PLOTTED = 60;

const { result, naming } = defineProps<{ result: ModelResult; naming: 'term' | 'label' }>();
const estimated = computed(() => result.coefficients.filter(({ omitted }) => !omitted));
const bySource = computed(() => Map.groupBy(estimated.value, ({ source }) => source));
const usual = computed(() => {
  const pooled = pooledTerms(result);
  const separate = estimated.value.filter(({ term }) => !pooled.has(term));
  return new Set(usualSources(Map.groupBy(separate, ({ source }) => source)));
});
/** The user's own choices, by formula term. */
const choices = reactive(new Map<string, boolean>());
const isPlotted = (source: string): boolean => choices.get(source) ?? usual.value.has(source);

const data = computed(() => ({
  axisName: `Estimate and ${percent(result.level)} interval`,
  rows: estimated.value
    .filter(({ source }) => isPlotted(source))
    .slice(0, MOST_PLOTTED)
    .flatMap((coefficient) => intervalRows(coefficient[naming], coefficient, result.level)),
}));
</script>

<template>
  <section v-if="usual.size > 0">
    <header class="row">
      <h3 class="eyebrow grow">Plot</h3>
      <AppPopover label="Terms to plot" align="end" :width="260">
        <template #trigger>
          <AppButton small variant="ghost" class="figures">
            {{ data.rows.length }} of {{ estimated.length }} coefficients <ChevronDown :size="13" />
          </AppButton>
        </template>
        <div class="terms">
          <AppCheckbox
            v-for="[source, coefficients] in bySource"
            :key="source"
            :model-value="isPlotted(source)"
            @update:model-value="choices.set(source, $event)"
          >
            <span class="truncate">{{ coefficients.length > 1 ? source : coefficients[0].term }}</span>
          </AppCheckbox>
        </div>
      </AppPopover>
    </header>
    <AppChart
      v-if="data.rows.length > 0"
      :chart="intervalChart"
      :data
      :label="`Plot of the coefficients with their ${percent(result.level)} intervals. The table above has the figures.`"
    />
    <p v-else class="help">Choose the terms to plot from the list at the right.</p>
  </section>
</template>

<style scoped>
header {
  margin-bottom: var(--space-1);
}
.terms {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-2);
  max-height: 280px;
  margin: -4px;
  padding: 4px;
  overflow-y: auto;
}
</style>
