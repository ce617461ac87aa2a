<script setup lang="ts">
import { Download } from '@lucide/vue';
import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import FigureImage from '@renderer/charts/FigureImage.vue';
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useProject } from '@renderer/stores/project';
import TablePaper from '@renderer/tables/TablePaper.vue';
import { proseText, referenceText } from '@shared/citations';
import { REPORT_FORMATS } from '@shared/report';
import { exportReport, REPORT_FORMAT_NAMES } from './exporting';
import ReportOptions from './ReportOptions.vue';

const project = useProject();
const data = useData();
const states = useModelStates();

const {
  value: report,
  problem,
  loading,
} = useLatest(
  () =>
    JSON.stringify([
      project.document,
      data.state?.version,
      project.document.models.map(({ id }) => states.stateOf(id).status),
    ]),
  async (_, signal) => {
    await project.settled();
    return call('report/preview', {}, signal);
  },
);
</script>

<template>
  <div class="screen">
    <section class="pane" aria-labelledby="report-title">
      <div class="pane-header"><h2 id="report-title">Report</h2></div>
      <div class="pane-body"><ReportOptions :drawn="problem ? [] : (report?.figures ?? [])" /></div>
    </section>
    <section class="pane side" aria-labelledby="report-preview-title">
      <div class="pane-header">
        <h2 id="report-preview-title" class="grow">Preview</h2>
        <AppButton
          v-for="format in REPORT_FORMATS"
          :key="format"
          variant="primary"
          small
          :icon="Download"
          :disabled="!!problem"
          @click="exportReport(format)"
          >Export {{ REPORT_FORMAT_NAMES[format] }}…</AppButton
        >
      </div>
      <div class="pane-body" role="group" aria-label="Page" tabindex="0" :aria-busy="loading">
        <ProblemNotice v-if="problem" :problem tone="error" />
        <article v-else-if="report" class="stack" :class="{ stale: loading }">
          <h3 class="title">{{ report.title }}</h3>
          <p v-for="(note, index) in report.notes" :key="index">{{ note }}</p>
          <template v-if="report.methods.length > 0"
            ><h3>Methods</h3>
            <p>{{ proseText(report.methods) }}</p></template
          >
          <TablePaper v-for="(table, index) in report.tables" :key="index" :table />
          <figure v-for="(figure, index) in report.figures" :key="index">
            <FigureImage :figure />
            <figcaption>Figure {{ index + 1 }}. {{ figure.title }}</figcaption>
          </figure>
          <h3 v-if="report.references.length > 0">References</h3>
          <p v-for="work in report.references" :key="work.key">{{ referenceText(work) }}</p>
        </article>
      </div>
    </section>
  </div>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template: minmax(0, 1fr) / 320px minmax(0, 1fr);
}
article {
  max-width: 800px;
  margin-inline: auto;
  padding: var(--space-5);
  font-family: var(--font-serif);
  font-size: var(--text-lg);
  overflow-wrap: anywhere;
}
h3 {
  font-size: 1.1em;
}
.title {
  font-size: 1.5em;
  text-align: center;
}
figure {
  display: grid;
  gap: var(--space-2);
  margin: 0;
  text-align: center;
}
</style>
