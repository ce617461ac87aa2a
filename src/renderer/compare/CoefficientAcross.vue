<script setup lang="ts">
import { spellingsOf } from '@compute/publish/tables/align';
import { ChevronDown } from '@lucide/vue';
import AppChart from '@renderer/charts/AppChart.vue';
import { estimatesParts } from '@renderer/methods/framework/lookup';
import { termOfInterest } from '@renderer/models/results/interest';
import { rowFigures } from '@renderer/models/results/row-figures';
import { hasTab, ROBUSTNESS_TAB } from '@renderer/models/results/tabs';
import { intervalChart } from '@shared/charts/interval-chart';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import EstimateTable from '@renderer/models/results/EstimateTable.vue';
import { percent } from '@shared/print-estimate';
import { allCoefficients, chartRowsOf, standsApart } from '@compute/methods/framework/reading';
import { saveStudy } from '@renderer/models/studies';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { hasDeviance } from '@compute/inference/cross-validation/comparable';
import { estimatorOf, seNameIn } from '@compute/methods/framework/lookup';
import type { ProjectModel } from '@contract/project';
import { computed } from 'vue';
import { chooseTerm } from './comparison';
import TableWithChart from './TableWithChart.vue';
import { coefficientOf, termsByUse } from './terms';

const MAX_TERMS = 300;

const { models } = defineProps<{ models: ProjectModel[] }>();
const states = useModelStates();
const navigation = useNavigation();
const project = useProject();
const data = useData();

const results = computed(() =>
  models.flatMap((model) => {
    const { id, name } = model;
    const result = states.stateOf(id).status === 'failed' ? undefined : states.lastResultOf(id);
    return result && !standsApart(result)
      ? [{ ...result, coefficients: allCoefficients(result), id, name, model }]
      : [];
  }),
);

const terms = computed(() =>
  termsByUse(results.value.map(({ coefficients }) => coefficients)).slice(0, MAX_TERMS),
);
const spellings = computed(() => spellingsOf(results.value));
/** The most used of the terms that some model singles out. */
const opening = computed(() => {
  const singled = results.value.flatMap(
    (result) => termOfInterest(result, data.stateOf(result.model.dataset)?.variables ?? []) ?? [],
  );
  const names = singled.map((name) => spellings.value.termNamed(name));
  return terms.value.find((name) => names.includes(name)) ?? terms.value[0];
});
const term = computed({
  get: () => {
    const saved = spellings.value.termNamed(project.document.compare?.term ?? '');
    return terms.value.includes(saved) ? saved : opening.value;
  },
  set: chooseTerm,
});

const found = computed(() =>
  results.value.flatMap((result) => {
    const coefficient = coefficientOf(result.coefficients, term.value, spellings.value);
    return coefficient ? [{ result, coefficient }] : [];
  }),
);
const differ = (key: (result: (typeof results.value)[number]) => unknown): boolean =>
  new Set(found.value.map(({ result }) => key(result))).size > 1;
const level = computed(() => (differ(({ level }) => level) ? null : found.value[0].result.level));

/** Whatever sets the rows apart is said beside each name. */
function noteOn(result: (typeof results.value)[number]): string {
  return [
    differ(({ outcome }) => outcome.term) && result.outcome.term,
    // A coefficient of a likelihood model is on the scale of its index.
    differ((each) => hasDeviance(each) && each.estimator) && estimatorOf(result.model).words.label,
    differ(({ se }) => se) && seNameIn(result.model, result.se),
    ...estimatesParts(result, 'modelNote').map((note) => note(result)),
    level.value === null && percent(result.level),
  ]
    .filter(Boolean)
    .join(', ');
}
const rows = computed(() =>
  found.value.map(({ result, coefficient }) => ({
    name: result.name,
    note: noteOn(result),
    title: `${result.name} ${noteOn(result)}`.trim(),
    ...rowFigures(coefficient, result),
  })),
);
const chart = computed(() => ({
  axisName: `Estimate and ${level.value ? percent(level.value) : 'confidence'} interval`,
  rows: found.value.flatMap(({ result, coefficient }) =>
    // An empty line keeps the plot level with the table.
    coefficient.estimate === null
      ? [{ label: result.name, value: 0, lower: null, upper: null, heading: true, details: [] }]
      : chartRowsOf(result.name, coefficient, result),
  ),
}));

/** `own` is the term as that model spells it. */
function showRobustness(id: string, own: string): void {
  const saved = models.find((model) => model.id === id)?.studies?.robustness;
  if (saved?.term !== own) saveStudy(id, 'robustness', { ...saved, term: own }, 'Choose the coefficient');
  navigation.showModel(id, 'robustness');
}
const robustnessLinks = computed(() =>
  found.value
    .filter(({ result, coefficient }) => hasTab(result.model, result, ROBUSTNESS_TAB) && !coefficient.omitted)
    .map(({ result, coefficient }) => ({
      label: result.name,
      run: () => showRobustness(result.id, coefficient.term),
    })),
);
</script>

<template>
  <section v-if="terms.length > 0" class="stack">
    <header class="row">
      <h3>One coefficient across models</h3>
      <div class="term">
        <AppSelect
          v-model="term"
          aria-label="Coefficient"
          :options="terms.map((value) => ({ value, label: value }))"
        />
      </div>
      <AppMenu v-if="robustnessLinks.length > 0" :items="robustnessLinks"
        ><AppButton small variant="ghost">Across standard errors <ChevronDown :size="13" /></AppButton
      ></AppMenu>
    </header>
    <TableWithChart>
      <EstimateTable :caption="`${term} across models`" heading="Model" :rows :level />
      <template #chart>
        <AppChart
          v-if="chart.rows.some(({ heading }) => !heading)"
          :chart="intervalChart"
          :data="chart"
          :label="`Plot of ${term} in each model, with its interval. The table has the figures.`"
        />
      </template>
    </TableWithChart>
  </section>
</template>

<style scoped>
h3 {
  font-size: var(--text-lg);
}
.term {
  width: 200px;
  margin-left: var(--space-2);
}
</style>
