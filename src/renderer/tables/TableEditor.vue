<script setup lang="ts">
import { Columns3, LoaderCircle } from '@lucide/vue';
import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import LearnMore from '@renderer/help/LearnMore.vue';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import type { TableSpec } from '@shared/table';
import { computed } from 'vue';
import { modelsIn } from './actions';
import ExportMenu from './ExportMenu.vue';
import TableOptions from './TableOptions.vue';
import TablePaper from './TablePaper.vue';
import TablePicker from './TablePicker.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const project = useProject();
const data = useData();
const states = useModelStates();

const {
  value: preview,
  problem,
  loading,
} = useLatest(
  () => {
    const { models } = project.document;
    return JSON.stringify([
      spec,
      models,
      data.state?.version,
      models.map(({ id }) => states.stateOf(id).status),
    ]);
  },
  async (_, signal) => {
    await project.settled();
    return call('tables/preview', { id: spec.id }, signal);
  },
);

const columnCount = computed(() => modelsIn(spec).length);
const hasColumns = computed(
  () =>
    !!preview.value &&
    !problem.value &&
    (!!spec.descriptive || columnCount.value > preview.value.leftOut.length),
);
</script>

<template>
  <div class="editor">
    <section class="pane" aria-label="Options">
      <div class="pane-header"><TablePicker :spec /></div>
      <TableOptions :spec />
    </section>

    <section class="pane side" aria-labelledby="preview-title">
      <div class="pane-header">
        <h2 id="preview-title">Preview</h2>
        <p class="grow row help">
          <span v-if="loading" class="updating row"
            ><LoaderCircle :size="13" class="spin" />Waiting for the models…</span
          >
        </p>
        <LearnMore class="more" topic="tables" about="tables" />
        <ExportMenu :spec :disabled="!hasColumns" />
      </div>
      <div class="pane-body desk stack" role="group" aria-label="Page" tabindex="0" :aria-busy="loading">
        <ProblemNotice v-if="problem" :problem :tone="problem.code === 'incomplete' ? 'info' : 'error'" />
        <ProblemNotice
          v-for="({ name, error }, index) in preview?.leftOut"
          :key="index"
          :problem="{ message: `${name} is left out. ${error.message}` }"
        />
        <TablePaper v-if="preview && hasColumns" :table="preview.table" :class="{ stale: loading }" />
        <EmptyState
          v-else-if="!loading && !problem"
          :icon="Columns3"
          title="The table has no columns"
          text="Tick a model that has results, under Columns."
        />
      </div>
    </section>
  </div>
</template>

<style scoped>
.editor {
  display: grid;
  grid-template: minmax(0, 1fr) / 336px minmax(0, 1fr);
}
.more {
  margin-right: var(--space-1);
}
.desk {
  padding: var(--space-5);
  outline-offset: -2px;
}
/* A quick update passes unseen. */
.updating {
  gap: 6px;
  animation: appear 0s 300ms backwards;
}
@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
