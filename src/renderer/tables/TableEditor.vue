<script setup lang="ts">
import { Columns3, Download, LoaderCircle } from '@lucide/vue';
import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useData } from '@renderer/stores/data';
import { chooseFile } from '@renderer/stores/files';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import { useToasts } from '@renderer/stores/toasts';
import { TABLE_FORMAT_NAMES, TABLE_FORMATS, type TableFormat, type TableSpec } from '@shared/table';
import { computed, ref } from 'vue';
import { modelsIn } from './actions';
import TableOptions from './TableOptions.vue';
import TablePaper from './TablePaper.vue';
import TablePicker from './TablePicker.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const project = useProject();
const data = useData();
const states = useModelStates();
const toasts = useToasts();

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
const hasColumns = computed(() => !!preview.value && columnCount.value > preview.value.leftOut.length);
const exporting = ref(false);

async function exportAs(format: TableFormat): Promise<void> {
  const defaultName = `${project.saved?.name}.${format}`;
  const path = await chooseFile({
    mode: 'save',
    title: `Export as ${TABLE_FORMAT_NAMES[format]}`,
    extensions: [format],
    defaultName,
  });
  if (!path) return;
  exporting.value = true;
  try {
    await project.settled();
    toasts.succeed(`Exported to ${(await call('tables/export', { id: spec.id, format, path })).path}`);
  } finally {
    exporting.value = false;
  }
}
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
        <AppButton
          v-for="format in TABLE_FORMATS"
          :key="format"
          variant="primary"
          small
          :icon="Download"
          :disabled="!hasColumns || exporting"
          @click="exportAs(format)"
          >Export {{ TABLE_FORMAT_NAMES[format] }}…</AppButton
        >
      </div>
      <div class="pane-body desk stack" role="group" aria-label="Page" tabindex="0" :aria-busy="loading">
        <ProblemNotice v-if="problem" :problem tone="error" />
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
