<script setup lang="ts">
import { EVENT_BAND, LEADS_TEST, type EventStudyResult } from '@shared/event-study';
import type { ModelResult } from '@shared/result';
import { countInWords } from '@shared/wording';
import { computed } from 'vue';
import BandPlot from '../hypotheses/BandPlot.vue';
import { testInWords } from '../hypotheses/test-words';
import { eventStudyData } from '@shared/charts/model-figures';

const { result, study } = defineProps<{ result: ModelResult; study: EventStudyResult }>();
const band = computed(() => result.bands.find(({ name }) => name === EVENT_BAND));
const leads = computed(() => result.tests.find(({ name }) => name === LEADS_TEST));
const data = computed(() => eventStudyData(result, study));
</script>

<template>
  <BandPlot
    :data
    :band
    :level="result.level"
    label="Event-study plot with pointwise and simultaneous intervals. The table below has the estimates."
  />
  <div>
    <p v-if="leads" class="figures">
      <strong>Test that all leads are zero:</strong> {{ testInWords(leads) }}
    </p>
    <p v-else>There is no lead to test besides the reference period.</p>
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
