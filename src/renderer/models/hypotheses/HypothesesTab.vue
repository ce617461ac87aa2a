<script setup lang="ts">
import { inRatios } from '@compute/methods/framework/ratios';
import type { ProjectModel } from '@contract/project';
import type { ModelResult } from '@shared/result';
import { computed } from 'vue';
import { changeModels } from '../actions';
import EstimateTable from '../results/EstimateTable.vue';
import ModelProblem from '../results/ModelProblem.vue';
import BandPlot from './BandPlot.vue';
import { bandData } from './band-data';
import EntrySection from './EntrySection.vue';
import TestBootstrap from './TestBootstrap.vue';
import { testInWords } from './test-words';

const { model, result } = defineProps<{ model: ProjectModel; result: ModelResult }>();

const shown = computed(() => inRatios(result, model.ratios));
const rows = computed(() => shown.value.combinations.map((estimate) => ({ name: estimate.term, estimate })));
const plots = computed(() => shown.value.bands.map((band) => ({ band, data: bandData(shown.value, band) })));
/** The model's warnings are repeated here where they explain a gap, or doubt a test. */
const lacksFigures = computed(
  () =>
    result.warnings.some(({ code }) => code === 'omitted-in-set' || code === 'oversized-test') ||
    result.combinations.some(({ se }) => se === null) ||
    result.tests.some(({ p }) => p === null) ||
    result.bands.some(({ critical }) => critical === null),
);

function askBootstrap(name: string, bootstrap: true | undefined): void {
  const tests = model.tests?.map((test) => (test.name === name ? { ...test, bootstrap } : test));
  changeModels(bootstrap ? 'Bootstrap a test' : 'Remove the bootstrap of a test', [model.id], { tests });
}
</script>

<template>
  <div class="stack loose">
    <div v-if="lacksFigures" class="stack">
      <ModelProblem
        v-for="problem in result.warnings"
        :key="problem.message"
        :model
        :problem
        tone="warning"
      />
    </div>
    <EntrySection
      :model
      :result
      kind="combinations"
      title="Linear combinations"
      help="A sum, difference or average of coefficients, with the model’s own standard errors."
    >
      <EstimateTable
        v-if="rows.length > 0"
        caption="Combinations"
        heading="Name"
        :ratio="shown.ratio"
        :rows
        :level="result.level"
      />
    </EntrySection>
    <EntrySection
      :model
      :result
      kind="tests"
      title="Joint tests"
      help="Whether several coefficients or combinations are all zero."
    >
      <template #figures="{ entry }">
        <div
          v-for="test in result.tests.filter(({ name }) => name === entry.name)"
          :key="test.name"
          class="row"
        >
          <p class="figures grow">{{ testInWords(test) }}</p>
          <TestBootstrap :model :result :test @ask="askBootstrap(test.name, $event)" />
        </div>
      </template>
    </EntrySection>
    <EntrySection
      :model
      :result
      kind="bands"
      title="Simultaneous bands"
      help="Intervals that cover several coefficients at once, for reading a whole pattern."
    >
      <template #figures="{ entry }">
        <BandPlot
          v-for="plot in plots.filter(({ band }) => band.name === entry.name)"
          :key="plot.band.name"
          v-bind="plot"
          :level="result.level"
          :label="`Plot of ${entry.name} with pointwise and simultaneous intervals`"
        />
      </template>
    </EntrySection>
  </div>
</template>
