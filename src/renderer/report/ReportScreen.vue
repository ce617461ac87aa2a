<script setup lang="ts">
import { BookText, Download } from '@lucide/vue';
import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import { useData } from '@renderer/stores/data';
import { useModelStates } from '@renderer/stores/models';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import PreviewScreen from '@renderer/tables/PreviewScreen.vue';
import { REPORT_FORMATS } from '@shared/report';
import { TABLE_FORMAT_NAMES } from '@shared/table';
import { computed } from 'vue';
import { exportReport } from './exporting';
import ReportOptions from './ReportOptions.vue';
import ReportPage from './ReportPage.vue';

const navigation = useNavigation();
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
const hasContents = computed(
  () => !!report.value && [report.value.notes, report.value.tables, report.value.figures].flat().length > 0,
);
</script>

<template>
  <PreviewScreen topic="report" about="the report" :loading :blank="!report && !problem">
    <template #options>
      <section class="pane" aria-labelledby="report-title">
        <div class="pane-header"><h2 id="report-title">Report</h2></div>
        <div class="pane-body"><ReportOptions :drawn="problem ? [] : (report?.figures ?? [])" /></div>
      </section>
    </template>
    <template #actions>
      <AppButton
        v-for="format in REPORT_FORMATS"
        :key="format"
        variant="primary"
        small
        :icon="Download"
        :disabled="!!problem || !hasContents"
        @click="exportReport(format)"
        >Export {{ TABLE_FORMAT_NAMES[format] }}…</AppButton
      >
    </template>

    <ProblemNotice v-if="problem" :problem tone="error">
      <template v-if="problem.code.startsWith('table-')" #action>
        <AppButton small @click="navigation.screen = 'tables'">Go to Tables</AppButton>
      </template>
    </ProblemNotice>
    <ReportPage v-else-if="report && hasContents" :report :class="{ stale: loading }" />
    <EmptyState
      v-else
      :icon="BookText"
      title="Nothing to report yet"
      text="The report gathers your notes, tables and figures, and writes the methods. Build a model, or tick a table at the left."
    >
      <AppButton variant="primary" @click="navigation.screen = 'models'">Go to Models</AppButton>
    </EmptyState>
  </PreviewScreen>
</template>
