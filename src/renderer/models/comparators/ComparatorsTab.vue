<script setup lang="ts">
import { comparators } from '@compute/studies/comparators/index';
import { trueMinus } from '@shared/numbers';
import type { ProjectModel } from '@shared/project';
import type { ModelResult } from '@shared/result';
import { computed } from 'vue';
import StudyExport from '../results/StudyExport.vue';
import StudyFrame from '../results/StudyFrame.vue';
import { useStudy } from '../studies';

const { model } = defineProps<{ model: ProjectModel; result: ModelResult }>();
const study = useStudy(
  () => model,
  'comparators',
  () => ({}),
);
const outcome = study.value;
const table = computed(() => outcome.value && comparators.table(outcome.value, model.name));
</script>

<template>
  <div class="comparators stack">
    <header class="row">
      <p class="help grow">The same terms and rows under each estimator.</p>
      <StudyExport :model kind="comparators" :options="{}" />
    </header>
    <StudyFrame v-bind="study">
      <template v-if="outcome && table">
        <div class="scroller" tabindex="0" role="group" :aria-label="table.title">
          <table class="ruled" :aria-label="table.title">
            <thead>
              <tr>
                <th scope="col">Estimator</th>
                <th
                  v-for="({ text }, column) in table.header[0].cells.slice(1)"
                  :key="text"
                  scope="col"
                  class="number"
                >
                  {{ text }}
                  <div v-if="outcome.methods[column].estimator === outcome.own" class="help">in use</div>
                </th>
              </tr>
            </thead>
            <tbody v-for="(rows, section) in table.sections" :key="section">
              <tr
                v-for="({ cells: [label, ...cells], attached }, row) in rows"
                :key="row"
                :class="{ attached }"
              >
                <td v-if="attached" />
                <th v-else scope="row">{{ label.text }}</th>
                <td v-for="({ text, bold }, column) in cells" :key="column" class="number" :class="{ bold }">
                  {{ trueMinus(text) }}
                </td>
              </tr>
            </tbody>
          </table>
        </div>
        <p v-if="!model.ungrouped?.length" class="help">
          Keep a term separate to compare its estimates here.
        </p>
        <p v-for="note in table.notes" :key="note" class="help">{{ note }}</p>
      </template>
    </StudyFrame>
  </div>
</template>

<style scoped>
.comparators {
  max-width: 920px;
}
.scroller {
  overflow-x: auto;
}
thead th {
  vertical-align: bottom;
}
tbody + tbody {
  border-top: 1px solid var(--line);
}
.ruled .attached td {
  height: auto;
  padding-block: 0 var(--space-1);
  color: var(--text-2);
}
.bold {
  font-weight: 600;
}
</style>
