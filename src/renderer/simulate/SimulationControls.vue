<script setup lang="ts">
import { useSimulations } from '@renderer/stores/simulations';
import type { ExperimentInfo, ParameterValue } from '@shared/simulation';
import { commonParameters, unmetCondition, type SimulationChoices } from '@shared/simulation-run';
import ParameterField from './ParameterField.vue';

const { choices, terms = [] } = defineProps<{
  info: ExperimentInfo;
  choices: SimulationChoices;
  /** The coefficients of the model, if it is run on one. */
  terms?: string[];
}>();
const simulations = useSimulations();

function choose(key: string, value: ParameterValue): void {
  simulations.choose({ ...choices, parameters: { ...choices.parameters, [key]: value } });
}
</script>

<template>
  <div class="controls">
    <ParameterField
      v-for="parameter in info.parameters.filter((one) => !unmetCondition(one, choices.parameters))"
      :key="parameter.key"
      :parameter
      :terms
      :value="choices.parameters[parameter.key]"
      @choose="choose(parameter.key, $event)"
    />
    <ParameterField
      v-for="parameter in commonParameters(info)"
      :key="parameter.key"
      :parameter
      :terms
      :value="parameter.key === 'draws' ? choices.draws : choices.seed"
      @choose="simulations.choose({ ...choices, [parameter.key]: $event })"
    />
  </div>
</template>

<style scoped>
.controls {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(220px, 1fr));
  gap: var(--space-3) var(--space-4);
  align-items: start;
}
</style>
