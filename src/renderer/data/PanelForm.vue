<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import FormField from '@renderer/components/FormField.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { useData } from '@renderer/stores/data';
import { useProject } from '@renderer/stores/project';
import type { Panel } from '@shared/data';
import { ref, watch } from 'vue';

const project = useProject();
const data = useData();

/** The project takes a panel only once both halves are chosen. */
const chosen = ref<Partial<Panel>>({});
watch(
  () => JSON.stringify(project.document.panel),
  () => (chosen.value = { ...project.document.panel }),
  { immediate: true },
);

function choose(change: Partial<Panel>): void {
  chosen.value = { ...chosen.value, ...change };
  const { unit, time } = chosen.value;
  if (unit && time) void project.edit('Declare the panel', (draft) => (draft.panel = { unit, time }));
}

function clear(): void {
  chosen.value = {};
  void project.edit('Clear the panel', (draft) => delete draft.panel);
}
</script>

<template>
  <section class="panel stack" aria-labelledby="panel-title">
    <div class="row heading">
      <h2 id="panel-title" class="grow">Panel</h2>
      <AppButton v-if="chosen.unit || chosen.time" variant="ghost" small @click="clear">Clear</AppButton>
    </div>
    <div class="fields">
      <FormField label="Unit">
        <VariablePicker
          :model-value="chosen.unit"
          placeholder="None"
          :filter="({ name }) => name !== chosen.time"
          @pick="choose({ unit: $event })"
        />
      </FormField>
      <FormField label="Time">
        <VariablePicker
          :model-value="chosen.time"
          placeholder="None"
          :filter="({ name, type }) => type !== 'text' && name !== chosen.unit"
          @pick="choose({ time: $event })"
        />
      </FormField>
    </div>
    <ProblemNotice v-if="data.state?.panelError" :problem="data.state.panelError" tone="error" />
    <p v-else class="help">Lags and differences follow the time within each unit.</p>
  </section>
</template>

<style scoped>
.panel {
  flex: none;
  gap: var(--space-2);
  padding: var(--space-3) var(--space-4) var(--space-4);
  border-top: 1px solid var(--line);
}
.heading {
  height: var(--control-sm);
}
.fields {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: var(--space-2);
}
</style>
