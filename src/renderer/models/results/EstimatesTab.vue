<script setup lang="ts">
import { DEFAULT_ESTIMATOR, seNameIn } from '@compute/methods/framework/lookup';
import { inRatios } from '@compute/methods/framework/ratios';
import { allCoefficients, standsApart } from '@compute/methods/framework/reading';
import type { Choice } from '@renderer/components/choices';
import SegmentedControl from '@renderer/components/SegmentedControl.vue';
import { estimatesParts, viewsIn } from '@renderer/methods/framework/lookup';
import MethodPart from '@renderer/methods/framework/MethodPart.vue';
import CheckButton from '@renderer/simulate/CheckButton.vue';
import { canBeChecked } from '@renderer/simulate/model-check';
import type { ProjectModel } from '@contract/project';
import { INTERCEPT, type ModelResult } from '@shared/result';
import { countInWords, listInWords } from '@shared/wording';
import { useLocalStorage } from '@vueuse/core';
import { computed } from 'vue';
import BootstrapSection from './BootstrapSection.vue';
import { canBootstrap } from './can-bootstrap';
import CoefficientPlot from './CoefficientPlot.vue';
import EstimateTable from './EstimateTable.vue';
import FitSummary from './FitSummary.vue';
import ModelProblem from './ModelProblem.vue';
import { rowFigures } from './row-figures';
import SampleAccount from './SampleAccount.vue';
import ScaleChoice from './ScaleChoice.vue';

const { model, result } = defineProps<{ model: ProjectModel; result: ModelResult }>();

const NAMINGS: Choice<'term' | 'label'>[] = [
  { value: 'term', label: 'Names' },
  { value: 'label', label: 'Labels' },
];
const naming = useLocalStorage<'term' | 'label'>('clusterwise.naming', 'term');
const labelled = computed(
  () =>
    allCoefficients(result).some(({ term, label }) => term !== label && term !== INTERCEPT) ||
    (standsApart(result) && result.fixedEffects.some(({ name, label }) => name !== label)),
);

const shown = computed(() => inRatios(result, model.ratios));
const rows = computed(() =>
  shown.value.coefficients.map((coefficient) => ({
    name: coefficient[naming.value],
    title: [...new Set([coefficient.term, coefficient.label])].join(': '),
    note: estimatesParts(result, 'termNote')
      .map((note) => note(coefficient, result))
      .find(Boolean),
    ...rowFigures(coefficient, result),
  })),
);
/** What a method's own components may take. */
const offered = computed(() => ({ model, result: shown.value, naming: naming.value, rows: rows.value }));
const ownTable = computed(() => estimatesParts(result, 'table').at(-1));

/** The default method goes without saying. */
const title = computed(() => {
  const [{ method, estimates }] = viewsIn(result);
  return estimates?.title?.(result) ?? (method !== DEFAULT_ESTIMATOR && method.words.label);
});
const summary = computed(() => {
  const clusters = result.clusterBy.map(
    (name, index) => `${countInWords(result.clusters[index], 'cluster')} of ${name}`,
  );
  return [
    title.value,
    countInWords(result.n, 'row'),
    listInWords(clusters),
    !standsApart(result) && `${seNameIn(model, result.se)} standard errors`,
    result.weights && `weighted by ${result.weights}`,
  ]
    .filter(Boolean)
    .join(' · ');
});
</script>

<template>
  <div class="stack loose">
    <section class="stack">
      <header class="row">
        <div class="grow">
          <h3 class="outcome truncate">
            {{ result.outcome.term }}
            <span v-if="result.outcome.label !== result.outcome.term" class="muted">{{
              result.outcome.label
            }}</span>
          </h3>
          <p class="help summary">{{ summary }}</p>
        </div>
        <SegmentedControl
          v-if="labelled"
          v-model="naming"
          class="naming"
          :options="NAMINGS"
          label="Name the terms by"
        />
      </header>
      <ScaleChoice :model :result="shown" />
      <MethodPart v-for="(part, index) in estimatesParts(result, 'lead')" :key="index" :part :offered />
      <ModelProblem
        v-for="problem in result.warnings"
        :key="problem.message"
        :model
        :problem
        tone="warning"
      />
      <MethodPart v-if="ownTable" :part="ownTable" :offered />
      <EstimateTable
        v-else-if="rows.length > 0"
        caption="Coefficients"
        heading="Term"
        :ratio="shown.ratio"
        :rows
        :level="result.level"
      />
      <p v-else class="help">Only fixed effects so far. Add a regressor to see its coefficient.</p>
      <ModelProblem v-for="problem in result.notes" :key="problem.message" :model :problem tone="info" />
    </section>
    <CoefficientPlot
      v-if="!estimatesParts(result, 'drawsPlot').includes(true)"
      :model
      :result="shown"
      :naming
    />
    <MethodPart v-for="(part, index) in estimatesParts(result, 'details')" :key="index" :part :offered />
    <div class="accounts">
      <FitSummary :result />
      <SampleAccount :result />
    </div>
    <section
      v-if="canBeChecked(model, result) || canBootstrap(model, result)"
      class="stack"
      aria-label="Second opinions"
    >
      <h3 class="eyebrow">Second opinions</h3>
      <CheckButton v-if="canBeChecked(model, result)" :id="model.id" />
      <BootstrapSection v-if="canBootstrap(model, result)" :model :result :naming />
    </section>
  </div>
</template>

<style scoped>
.naming {
  flex: none;
}
.outcome {
  font-size: var(--text-lg);
}
.outcome .muted {
  margin-left: var(--space-1);
  font-size: var(--text-md);
  font-weight: 400;
}
.summary {
  text-wrap: balance;
}
.accounts {
  columns: 240px 2;
  column-gap: var(--space-5);
}
</style>
