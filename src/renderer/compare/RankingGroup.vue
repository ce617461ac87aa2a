<script setup lang="ts">
import AppChart from '@renderer/charts/AppChart.vue';
import { intervalChart, type IntervalRow } from '@shared/charts/interval-chart';
import { criterionDigits, figure } from '@shared/print-estimate';
import { useNavigation } from '@renderer/stores/navigation';
import type { ComparableGroup, RankedModel } from '@shared/comparison';
import { digitsFor } from '@shared/numbers';
import { computed } from 'vue';
import TableWithChart from './TableWithChart.vue';
import { CLEAR_MARGIN, farBehind, verdictOn } from './verdict';

const { group } = defineProps<{
  group: ComparableGroup;
  /** Whether no other group stands beside this one. */
  alone: boolean;
  explained: boolean;
}>();
const navigation = useNavigation();
const ranked = computed(() => group.models.length > 1);
/** Models that differ only in their standard errors all tie, and leave nothing to plot. */
const contested = computed(() => group.models.some(({ difference }) => difference > 0));
const verdict = computed(() =>
  ranked.value
    ? verdictOn(group)
    : { headline: `${group.models[0].name} stands apart`, detail: 'No other model is comparable with it.' },
);
const digits = computed(() => criterionDigits(group.models[0].ccv));
const differenceDigits = computed(() =>
  digitsFor(
    group.models.map(({ difference }) => difference),
    digits.value,
  ),
);
const far = computed(() => farBehind(group));
const isBest = (model: RankedModel): boolean => ranked.value && model.difference === 0;

function chartRow(model: RankedModel): IntervalRow {
  const { name, difference, differenceSe } = model;
  const end = (side: number): number | null =>
    differenceSe === null ? null : difference + side * CLEAR_MARGIN * differenceSe;
  const details: IntervalRow['details'] = [
    [group.label, figure(model.ccv, digits.value)],
    ['Behind the best', figure(difference, differenceDigits.value)],
    ['Std. error', figure(differenceSe, differenceDigits.value)],
  ];
  const beyond = far.value.includes(model) ? figure(difference, differenceDigits.value) : undefined;
  return {
    beyond,
    label: name,
    value: difference,
    lower: end(-1),
    upper: end(1),
    quiet: !isBest(model),
    details,
  };
}
const chart = computed(() => ({
  axisName: `${group.label} above the best, ± ${CLEAR_MARGIN} standard errors`,
  rows: group.models.map(chartRow),
}));
</script>

<template>
  <section class="stack">
    <header>
      <h3>{{ verdict.headline }}{{ ranked && !alone ? ` among these ${group.models.length}` : '' }}</h3>
      <p class="detail">{{ verdict.detail }}</p>
    </header>
    <TableWithChart>
      <table class="ruled" :aria-label="`Ranking by ${group.label}`">
        <thead>
          <tr>
            <th scope="col">Model</th>
            <th
              v-for="heading in [
                'Rows',
                'Coefficients',
                'CV',
                group.label,
                ...(contested ? ['Behind', 'Std. error'] : []),
              ]"
              :key="heading"
              scope="col"
              class="number"
            >
              {{ heading }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="model in group.models" :key="model.id" :class="{ best: isBest(model) }">
            <th scope="row" class="name">
              <div class="row">
                <button
                  type="button"
                  class="truncate"
                  :title="`Open ${model.name}`"
                  @click="navigation.showModel(model.id)"
                >
                  {{ model.name }}
                </button>
                <span v-if="isBest(model)" class="badge">Best</span>
              </div>
            </th>
            <td class="number">{{ model.n.toLocaleString('en-US') }}</td>
            <td class="number">{{ model.parameters }}</td>
            <td class="number" :class="{ lowest: ranked && model.id === group.bestByCv }">
              {{ figure(model.cv, digits) }}
            </td>
            <td class="number" :class="{ lowest: isBest(model) }">{{ figure(model.ccv, digits) }}</td>
            <template v-if="contested"
              ><td class="number">{{ figure(model.difference || null, differenceDigits) }}</td>
              <td class="number">{{ figure(model.differenceSe || null, differenceDigits) }}</td></template
            >
          </tr>
        </tbody>
      </table>
      <p v-if="group.approximation" class="help note">{{ group.approximation }}</p>
      <p v-if="explained" class="help note">
        {{ group.label }} sums the {{ group.deviance ? 'deviance' : 'squared errors' }} in predicting each
        cluster from all the others{{ group.label === 'WCCV' ? ', with nested fixed effects removed' : '' }};
        CV leaves out single rows.{{
          group.deviance ? ' Each refit is one step from the full estimate.' : ''
        }}
        Lower is better ({{ group.deviance ? 'after ' : '' }}Hansen 2025, “Cross-validation for clustered
        regression”).
      </p>
      <template #chart>
        <AppChart
          v-if="contested"
          :chart="intervalChart"
          :data="chart"
          :label="`Plot of how far each model’s ${group.label} lies above the best. The table has the figures.`"
        />
      </template>
    </TableWithChart>
  </section>
</template>

<style scoped>
h3 {
  font-size: var(--text-lg);
  overflow-wrap: anywhere;
}
.detail {
  color: var(--text-2);
}
.ruled :is(th, td) {
  height: 28px;
  padding: 0 6px 0 10px;
}
.ruled th:first-child {
  padding-left: 6px;
}
.name .row {
  max-width: 18cqw;
}
.name button:hover {
  color: var(--accent);
  text-decoration: underline;
}
.best {
  background: var(--accent-soft);
}
.best .name,
.lowest {
  font-weight: 600;
}
.badge {
  background: var(--accent);
  color: var(--on-accent);
}
.note {
  margin-top: 6px;
  font-size: var(--text-xs);
}
</style>
