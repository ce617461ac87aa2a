<script setup lang="ts">
import { EVENT_BAND, LEADS_TEST } from '@compute/methods/event-study/options';
import type { EventStudyExtra } from '@compute/methods/event-study/result';
import { linkOf } from '@compute/methods/framework/reading';
import type { ProjectModel } from '@contract/project';
import type { ModelResult } from '@shared/result';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';
import { changeModels } from '@renderer/models/actions';
import BandPlot from '@renderer/models/hypotheses/BandPlot.vue';
import TestBootstrap from '@renderer/models/hypotheses/TestBootstrap.vue';
import { testInWords } from '@renderer/models/hypotheses/test-words';
import { eventStudyData } from '@compute/methods/event-study/reading';

const { model, result } = defineProps<{ model: ProjectModel; result: ModelResult & EventStudyExtra }>();
const study = computed(() => result.eventStudy);
const band = computed(() => result.bands.find(({ name }) => name === EVENT_BAND));
const leads = computed(() => result.tests.find(({ name }) => name === LEADS_TEST));
const data = computed(() => eventStudyData(result, study.value, linkOf(result)));

function askBootstrap(bootstrap: true | undefined): void {
  const eventStudy = model.eventStudy && { ...model.eventStudy, bootstrap };
  changeModels(bootstrap ? 'Bootstrap the leads' : 'Remove the bootstrap of the leads', [model.id], {
    eventStudy,
  });
}
</script>

<template>
  <BandPlot
    :data
    :band
    :level="result.level"
    label="Event-study plot with pointwise and simultaneous intervals. The table below has the estimates."
  />
  <div>
    <div v-if="leads" class="row leads">
      <p class="figures grow">
        <strong>Test that all leads are {{ result.ratio ? '1' : 'zero' }}:</strong> {{ testInWords(leads) }}
      </p>
      <TestBootstrap :model :result :test="leads" @ask="askBootstrap" />
    </div>
    <p v-else>There is no lead to test.</p>
    <p class="help">
      {{ countInWords(study.treatedUnits, 'treated unit') }} in {{ countInWords(study.cohorts, 'cohort') }},
      and {{ study.neverTreatedUnits.toLocaleString('en-US') }} never treated.
      <template v-if="leads">A large p does not show that trends are parallel.</template>
    </p>
  </div>
</template>

<style scoped>
strong {
  font-weight: 600;
}
</style>

<style scoped>
.leads {
  flex-wrap: wrap;
  row-gap: 0;
}
.leads p {
  flex-basis: auto;
}
</style>
