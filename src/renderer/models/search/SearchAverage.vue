<script setup lang="ts">
import { digitsFor } from '@shared/numbers';
import { searchedName, type ModelAverage, type Search } from '@compute/studies/search/outcome';
import { computed } from 'vue';
import { criterionDigits, figure } from '@shared/print-estimate';

const { search } = defineProps<{ search: Search; average: ModelAverage }>();
const weighted = computed(() =>
  search.models.filter(({ weight }) => weight).sort((a, b) => (b.weight ?? 0) - (a.weight ?? 0)),
);
const digits = computed(() => criterionDigits(search.models[0].ccv));
</script>

<template>
  <section class="average">
    <h3 class="eyebrow">Model average</h3>
    <p class="help">
      These weights give the lowest {{ search.label }} of any mixture:
      <strong class="figures">{{ figure(average.ccv, digits) }}</strong>, against
      {{ figure(search.models[0].ccv, digits) }} for the best single model.
    </p>
    <table class="ruled" aria-label="Weights of the average">
      <thead>
        <tr>
          <th scope="col">Terms added</th>
          <th scope="col" class="number" colspan="2">Weight</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="model in weighted" :key="model.formula">
          <th scope="row">{{ searchedName(model) }}</th>
          <td class="track"><div class="bar" :style="{ width: `${100 * (model.weight ?? 0)}%` }" /></td>
          <td class="number weight">{{ figure(model.weight, 3) }}</td>
        </tr>
      </tbody>
    </table>
    <table class="ruled coefficients" aria-label="Averaged coefficients">
      <thead>
        <tr>
          <th scope="col">Term</th>
          <th scope="col" class="number">Averaged estimate</th>
          <th scope="col" class="number">Weight of its models</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ term, label, estimate, weight } in average.coefficients" :key="term">
          <th scope="row" :title="label">{{ term }}</th>
          <td class="number">{{ figure(estimate, digitsFor([estimate], 3)) }}</td>
          <td class="number">{{ figure(weight, 3) }}</td>
        </tr>
      </tbody>
    </table>
    <p class="help">A term counts as zero in a model that lacks it. The average has no standard errors.</p>
  </section>
</template>

<style scoped>
.average {
  display: grid;
  gap: 6px;
}
.ruled :is(th, td) {
  padding: 4px 6px;
}
tbody th {
  overflow-wrap: anywhere;
}
.track {
  width: 120px;
}
.weight {
  width: 48px;
}
.bar {
  height: 6px;
  margin-left: auto;
  border-radius: 3px;
  background: var(--accent);
}
.coefficients {
  margin-top: var(--space-3);
}
</style>
