<script setup lang="ts">
import { Play } from '@lucide/vue';
import { call } from '@renderer/api/client';
import AppChart from '@renderer/charts/AppChart.vue';
import { simulationChart } from '@renderer/charts/simulation-chart';
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import ProgressBar from '@renderer/components/ProgressBar.vue';
import { useSimulations } from '@renderer/stores/simulations';
import FormatMenu from '@renderer/tables/FormatMenu.vue';
import PrintedTable from '@renderer/tables/PrintedTable.vue';
import { timeLeftInWords, type SimulationChoices } from '@shared/simulation-run';
import type { TableFormat } from '@shared/table';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';
import { useRun } from './use-run';

const { choices } = defineProps<{ choices: SimulationChoices }>();
const simulations = useSimulations();
const { ran, running, loading, outcome, outdated } = useRun(() => choices);
const problem = computed(() => simulations.problemOf(choices));
const hasBars = computed(() =>
  outcome.value?.charts.some(({ series }) =>
    series.some(({ points }) => points.some(([, , error]) => error)),
  ),
);

const status = computed(() => {
  if (!ran.value) return 'The figures fill in as the draws arrive.';
  const asked = countInWords(ran.value.draws, 'draw');
  const done = `${outcome.value?.draws.toLocaleString('en-US')} of ${asked}`;
  const live = simulations.progress?.simulation;
  if (running.value) return live ? `${done} · ${timeLeftInWords(live.secondsLeft)}` : 'Preparing…';
  if (outdated.value) return 'The settings have changed. Run to see their figures.';
  if (outcome.value) return `${outcome.value.partial ? done : asked} · seed ${ran.value.seed}`;
  if (loading.value || problem.value) return '';
  return choices.model ? 'Not yet run on the model as it now stands.' : 'Not yet run with these settings.';
});

const write = (format: TableFormat, path: string) =>
  call('simulations/export', { choices: ran.value ?? choices, format, path });
</script>

<template>
  <div class="run">
    <div class="row">
      <AppButton v-if="running" class="start" @click="simulations.cancel">Cancel</AppButton>
      <AppButton v-else class="start" variant="primary" :icon="Play" @click="simulations.run(choices)"
        >Run</AppButton
      >
      <div class="grow status">
        <p class="help figures" data-testid="simulation-status">
          <span v-if="outcome?.partial && !running" class="badge warning">Partial</span>
          {{ status }}
        </p>
        <ProgressBar v-if="running" :fraction="simulations.progress?.fraction ?? null" label="Draws" />
      </div>
      <slot name="actions" />
      <FormatMenu :name="`simulation-${choices.experiment}`" :write :disabled="!outcome || running" />
    </div>
    <slot />
    <ProblemNotice v-if="problem && !outdated" :problem tone="error" />
    <div v-if="outcome" class="run" :class="{ stale: outdated && !running }">
      <p class="verdict figures">{{ outcome.verdict }}</p>
      <div class="charts">
        <section v-for="(chart, index) in outcome.charts" :key="index" class="stack">
          <h3>{{ chart.title }}</h3>
          <AppChart :chart="simulationChart" :data="chart" :label="chart.title" />
        </section>
      </div>
      <p v-if="hasBars" class="help">Bars are 95% intervals for the Monte Carlo error.</p>
      <div class="sheet" tabindex="0" role="group" aria-label="The figures as a table">
        <PrintedTable :table="outcome.table" />
      </div>
    </div>
    <slot v-else-if="!running && !problem && !loading" name="empty" />
  </div>
</template>

<style scoped>
.run {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-4);
}
.start {
  min-width: 76px;
}
.status {
  display: grid;
  gap: var(--space-1);
  margin: 0 var(--space-1);
}
.verdict {
  padding: var(--space-3) var(--space-4);
  border-radius: var(--radius);
  background: var(--accent-soft);
}
.charts {
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr));
  gap: var(--space-4) var(--space-5);
}
.sheet {
  padding: var(--space-4);
  overflow-x: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.sheet .printed {
  font-size: var(--text-md);
}
</style>
