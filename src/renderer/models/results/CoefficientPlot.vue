<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { useAfterPaint } from '@renderer/charts/after-paint';
import AppChart from '@renderer/charts/AppChart.vue';
import { intervalChart } from '@shared/charts/interval-chart';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppPopover from '@renderer/components/AppPopover.vue';
import type { ProjectModel } from '@contract/project';
import type { ModelResult } from '@shared/result';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';
import { coefficientAxis } from '@compute/methods/framework/ratios';
import { chartRowsOf } from '@compute/methods/framework/reading';
import { percent } from '@shared/print-estimate';
import { MAX_PLOTTED, plottedCoefficients } from '@compute/publish/report/plotted-terms';
import { changeModels } from '../actions';

const { model, result, naming } = defineProps<{
  model: ProjectModel;
  result: ModelResult;
  naming: 'term' | 'label';
}>();
const estimated = computed(() => result.coefficients.filter(({ omitted }) => !omitted));
const bySource = computed(() => Map.groupBy(estimated.value, ({ source }) => source));
const usual = computed(() => new Set(plottedCoefficients(result).map(({ source }) => source)));
const plotted = computed(() => plottedCoefficients(result, model.plot));
const plottedSources = computed(() => new Set(plotted.value.map(({ source }) => source)));

/** Only departures from the usual terms are kept, so a regressor added later is plotted as usual. */
function choose(source: string, wanted: boolean): void {
  const sources = new Set(plottedSources.value);
  if (wanted) sources.add(source);
  else sources.delete(source);
  const [show, hide] = [[...sources.difference(usual.value)], [...usual.value.difference(sources)]];
  const plot = show.length + hide.length > 0 ? { show, hide } : undefined;
  changeModels('Change the plotted terms', [model.id], { plot });
}

const data = computed(() => ({
  ...coefficientAxis(result),
  rows: plotted.value
    .slice(0, MAX_PLOTTED)
    .flatMap((coefficient) => chartRowsOf(coefficient[naming], coefficient, result)),
}));
const { drawn, behind } = useAfterPaint(data);
</script>

<template>
  <section v-if="usual.size > 0 || plotted.length > 0">
    <header class="row">
      <h3 class="eyebrow grow">Plot</h3>
      <AppPopover label="Terms to plot" align="end" :width="260">
        <template #trigger>
          <AppButton small variant="ghost" class="figures">
            {{ Math.min(plotted.length, MAX_PLOTTED) }} of {{ countInWords(estimated.length, 'coefficient') }}
            <ChevronDown :size="13" />
          </AppButton>
        </template>
        <div class="terms">
          <AppCheckbox
            v-for="[source, coefficients] in bySource"
            :key="source"
            :model-value="plottedSources.has(source)"
            @update:model-value="choose(source, $event)"
          >
            <span class="truncate">{{ coefficients.length > 1 ? source : coefficients[0].term }}</span>
          </AppCheckbox>
        </div>
      </AppPopover>
    </header>
    <div
      v-if="data.rows.length > 0"
      :class="{ stale: behind }"
      :style="{ height: `${intervalChart.height(data)}px` }"
    >
      <AppChart
        v-if="drawn?.rows.length"
        :chart="intervalChart"
        :data="drawn"
        :label="`Plot of the coefficients with their ${percent(result.level)} intervals. The table above has the figures.`"
      />
    </div>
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
