<script setup lang="ts">
import { estimatorOf } from '@compute/methods/framework/lookup';
import { varianceComponents } from '@compute/methods/variance-components/index';
import {
  magnitudeOf,
  marginDigits,
  partsOf,
  type Decomposed,
  type Naming,
} from '@compute/methods/variance-components/parts';
import { inPercent, sharesPlot } from '@compute/methods/variance-components/plot';
import { TABLE_TITLE } from '@compute/methods/variance-components/publish';
import { SIMULATION_LEVEL } from '@compute/methods/variance-components/result';
import type { ProjectModel } from '@contract/project';
import { Table2 } from '@lucide/vue';
import AppChart from '@renderer/charts/AppChart.vue';
import ChartLegend from '@renderer/charts/ChartLegend.vue';
import { showScreen } from '@renderer/commands/requests';
import AppButton from '@renderer/components/AppButton.vue';
import { formatCount } from '@renderer/format';
import StudyTable from '@renderer/models/results/StudyTable.vue';
import AddToReport from '@renderer/report/AddToReport.vue';
import { useProject } from '@renderer/stores/project';
import { addTable } from '@renderer/tables/actions';
import { figure, percent } from '@shared/print-estimate';
import type { TableModel } from '@shared/table';
import { headerRow } from '@shared/table-cells';
import { computed } from 'vue';

type Figures = Decomposed['components']['correlation'];

const { model, result, naming } = defineProps<{ model: ProjectModel; result: Decomposed; naming: Naming }>();
const project = useProject();

const digits = computed(() => Math.max(0, 3 - magnitudeOf(result)));
const projections = computed(() =>
  result.components.leverages === 'exact' ? 0 : result.components.leverages,
);

function rowOf(label: string, { plugIn, estimate, simulationError }: Figures, decimals: number) {
  const margin =
    simulationError === null ? '' : `±${figure(simulationError, marginDigits(simulationError, decimals))}`;
  const cells = [{ text: figure(plugIn, decimals) }, { text: figure(estimate, decimals), bold: true }];
  return { cells: [{ text: label }, ...cells, ...(projections.value ? [{ text: margin }] : [])] };
}

const table = computed((): TableModel => {
  const parts = partsOf(result, naming);
  const [first, second, covariance] = parts;
  const shares = parts.map(({ name, label, plugInShare, share }) => ({
    cells: [
      { text: `Share of ${name === 'covariance' ? label.toLowerCase() : label}` },
      { text: inPercent(plugInShare) },
      { text: inPercent(share), bold: true },
      ...(projections.value ? [{ text: '' }] : []),
    ],
  }));
  return {
    title: TABLE_TITLE,
    header: [headerRow('Component', ['Plug-in', 'Corrected', ...(projections.value ? ['Sim. error'] : [])])],
    sections: [
      [
        ...[first, second].map((part) => rowOf(`Variance of ${part.label}`, part, digits.value)),
        rowOf('Covariance', covariance, digits.value),
        rowOf('Correlation', result.components.correlation, 3),
      ],
      shares,
    ],
    notes: [],
  };
});
const plot = computed(() => sharesPlot(result, naming));

function makeTable(): void {
  const models = project.document.models.filter((each) => estimatorOf(each).name === varianceComponents.name);
  addTable({ title: TABLE_TITLE, models: models.map(({ id }) => id) });
  showScreen('tables');
}
</script>

<template>
  <StudyTable :table />
  <p class="help">
    Shares are of the outcome’s variance, {{ figure(result.components.outcomeVariance, digits) }}, in which
    the covariance counts twice.
    <template v-if="projections">
      The simulation error is a {{ percent(SIMULATION_LEVEL) }} margin for the
      {{ formatCount(projections) }} random projections (seed {{ result.components.seed }}), and not a
      standard error.
    </template>
    <template v-else>The leverages are exact.</template>
  </p>
  <div>
    <AppChart
      v-bind="plot"
      label="Plot of the plug-in and corrected shares. The table above has the figures."
    />
    <div class="row actions">
      <ChartLegend class="grow" :legend="plot.legend" />
      <AddToReport :figure="{ kind: 'components', model: model.id }" />
      <AppButton small :icon="Table2" title="With a column for each such model" @click="makeTable"
        >Make a table</AppButton
      >
    </div>
  </div>
</template>

<style scoped>
.actions {
  flex-wrap: wrap;
  margin-top: var(--space-1);
}
</style>
