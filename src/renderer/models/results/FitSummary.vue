<script setup lang="ts">
import { digitsFor } from '@shared/numbers';
import { ccvLabel, type ModelResult } from '@shared/result';
import { computed } from 'vue';
import FactList from './FactList.vue';
import { criterionDigits, figure } from '@shared/print-estimate';

const { result } = defineProps<{ result: ModelResult }>();

const facts = computed(() => {
  const { r2, withinR2, outcomeMean, cv, ccv, cvProjections } = result.fit;
  const { pseudoR2 = null, logLikelihood = null, deviance = null } = result.fit;
  const leftOut = (unit: string) => (deviance === null ? `leaving out ${unit}s` : `deviance, by ${unit}`);
  const byRow = cvProjections ? 'by row, approximate' : leftOut('row');
  const isCcvByRow = cvProjections && result.clusters.length === 0;
  const digits = criterionDigits(ccv ?? cv ?? 0);
  const figures = [
    { name: 'R²', value: r2, digits: 3 },
    { name: 'Within R²', value: withinR2, digits: 3 },
    { name: 'Pseudo-R²', note: 'McFadden’s', value: pseudoR2, digits: 3 },
    { name: 'Log-likelihood', value: logLikelihood, digits: criterionDigits(Math.abs(logLikelihood ?? 0)) },
    { name: 'Deviance', value: deviance, digits: criterionDigits(deviance ?? 0) },
    // A standardised outcome has a mean of rounding noise, which should read as zero.
    {
      name: 'Mean of the outcome',
      value: outcomeMean,
      digits: Math.abs(outcomeMean) < 1e-10 ? 3 : digitsFor([outcomeMean], 3),
    },
    { name: ccvLabel(result), note: isCcvByRow ? byRow : leftOut('cluster'), value: ccv, digits },
    { name: 'CV', note: byRow, value: cv, digits },
  ];
  return figures
    .filter(({ value }) => value !== null)
    .map((fact) => ({ ...fact, value: figure(fact.value, fact.digits) }));
});
const effects = computed(() =>
  result.fixedEffects.map(({ name, levels, nested }) => ({
    name,
    note: nested ? 'nested in the clusters' : undefined,
    value: levels.toLocaleString('en-US'),
  })),
);
</script>

<template>
  <FactList title="Fit" :facts />
  <FactList v-if="effects.length > 0" title="Levels of the fixed effects" :facts="effects" />
</template>
