<script setup lang="ts">
import {
  leadingMeasure,
  measuresOf,
  mostInfluential,
  showsTreated,
  summaryRows,
  TREATED,
  treatedText,
} from '@compute/studies/diagnostics/ranking';
import AppChart from '@renderer/charts/AppChart.vue';
import { rankChart } from '@renderer/charts/rank-chart';
import SegmentedControl from '@renderer/components/SegmentedControl.vue';
import { formatCount } from '@renderer/format';
import { trueMinus } from '@shared/numbers';
import {
  EXTREMES,
  measureName,
  type ClusterDiagnostics,
  type ClusterFigures,
  type Measure,
} from '@compute/studies/diagnostics/outcome';
import { computed, ref } from 'vue';
import { clusterPlot, measureText } from './cluster-plot';

const FIRST_ROWS = 5;

const { clusters } = defineProps<{ clusters: ClusterDiagnostics }>();
const emit = defineEmits<{ choose: [cluster: ClusterFigures] }>();

const measures = computed(() => measuresOf(clusters));
const choices = computed(() =>
  measures.value.map((value) => ({ value, label: measureName(clusters, value) })),
);
const wanted = ref<Measure>();
const measure = computed({
  get: () => measures.value.find((known) => known === wanted.value) ?? leadingMeasure(clusters),
  set: (chosen) => (wanted.value = chosen),
});
const plot = computed(() => clusterPlot(clusters, measure.value));
const expanded = ref(false);
const influential = computed(() =>
  mostInfluential(clusters, measure.value, expanded.value ? EXTREMES : FIRST_ROWS),
);

const meaning = computed(() => {
  const term = clusters.followed?.term;
  return {
    size: 'The rows that the model uses in each cluster.',
    leverage:
      'How strongly each cluster’s regressors pull on the fit. Leverages add up to the number of coefficients.',
    partialLeverage: `Each cluster’s share of the variation in ${term} that the other terms leave.`,
    estimateWithout: clusters.oneStep
      ? `The estimate of ${term} after one step from the full fit, without each cluster. A refit to convergence can differ, most where the step is large.`
      : `The estimate of ${term} when the model is fitted again without each cluster.`,
    ccvShare: `Each cluster’s share of the ${clusters.oneStep ? 'deviance' : 'squared error'} in predicting it from the other clusters.`,
  }[measure.value];
});
</script>

<template>
  <section class="stack">
    <SegmentedControl v-if="choices.length > 1" v-model="measure" :options="choices" label="Measure" />
    <p class="help">
      {{ meaning }}
      <template v-if="plot.curve">
        Of {{ formatCount(plot.count) }} clusters, the {{ EXTREMES }} at each end are points; the line follows
        the percentiles of all.
      </template>
    </p>
    <AppChart
      :chart="rankChart"
      :data="plot"
      :label="`${plot.valueName}, for each cluster in falling order. The table below has the extremes.`"
      @pick="emit('choose', plot.points[$event].cluster)"
    />
    <table class="ruled" aria-label="Most influential clusters">
      <thead>
        <tr>
          <th scope="col" class="name truncate">{{ clusters.variable }}</th>
          <th v-if="showsTreated(clusters)" scope="col" class="number">{{ TREATED }}</th>
          <th
            v-for="column in measures"
            :key="column"
            scope="col"
            class="number"
            :class="{ sorted: column === measure }"
          >
            {{ measureName(clusters, column) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="cluster in influential" :key="cluster.without">
          <th scope="row" class="name">
            <button
              type="button"
              class="link truncate"
              aria-haspopup="dialog"
              :title="cluster.name"
              @click="emit('choose', cluster)"
            >
              {{ cluster.name }}
            </button>
          </th>
          <td v-if="showsTreated(clusters)" class="number">{{ treatedText(cluster) }}</td>
          <td v-for="column in measures" :key="column" class="number" :class="{ sorted: column === measure }">
            {{ measureText(clusters, column, cluster[column]) }}
          </td>
        </tr>
      </tbody>
      <tbody>
        <tr v-for="{ name, cells } in summaryRows(clusters)" :key="name">
          <th scope="row">{{ name }}</th>
          <td v-if="showsTreated(clusters)" />
          <td v-for="({ text }, index) in cells" :key="index" class="number">{{ trueMinus(text) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="help">
      The {{ influential.length }} most extreme, then a summary of all
      {{ formatCount(clusters.count) }} clusters. Choose one to see its rows.
      <button v-if="clusters.count > FIRST_ROWS" type="button" class="link" @click="expanded = !expanded">
        {{ expanded ? 'Show fewer' : 'Show more' }}
      </button>
    </p>
  </section>
</template>

<style scoped>
.ruled :is(th, td) {
  padding: 4px 2px 4px 10px;
}
.ruled th:first-child {
  padding-left: 2px;
}
.ruled thead .number {
  white-space: normal;
  vertical-align: bottom;
}
.name {
  width: 26%;
  max-width: 0;
  vertical-align: bottom;
}
.ruled .sorted {
  color: var(--text);
  font-weight: 600;
}
.link {
  color: var(--accent);
}
.name .link {
  display: block;
  max-width: 100%;
}
.link:hover {
  text-decoration: underline;
}
</style>
