<script setup lang="ts">
import { LoaderCircle, Scale } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import LearnMore from '@renderer/help/LearnMore.vue';
import WaitingState from '@renderer/models/WaitingState.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import { computed } from 'vue';
import CoefficientAcross from './CoefficientAcross.vue';
import { comparedModels, useComparison } from './comparison';
import ComparisonNotices from './ComparisonNotices.vue';
import ModelChoice from './ModelChoice.vue';
import RankingGroup from './RankingGroup.vue';

const project = useProject();
const navigation = useNavigation();
const models = computed(comparedModels);
const { comparison, problem, busy, refresh } = useComparison(models);
</script>

<template>
  <div v-if="project.document.models.length < 2" class="pane">
    <EmptyState
      :icon="Scale"
      title="Nothing to compare yet"
      text="Build a model, duplicate it and change its terms. They are then ranked here by how well they predict a cluster that was left out."
    >
      <AppButton variant="primary" @click="navigation.screen = 'models'">Go to Models</AppButton>
    </EmptyState>
  </div>
  <div v-else class="compare">
    <ModelChoice />
    <section class="pane" aria-label="Comparison" :aria-busy="busy">
      <header class="pane-header">
        <h2 class="grow">Comparison</h2>
        <span v-if="busy" class="row help" role="status"
          ><LoaderCircle :size="13" class="spin" />Cross-validating…</span
        >
        <LearnMore topic="compare" about="comparing models" />
      </header>
      <div class="pane-body">
        <EmptyState
          v-if="models.length < 2"
          :icon="Scale"
          title="Choose two models or more"
          text="Tick the models to compare in the list at the left."
        />
        <WaitingState
          v-else-if="!comparison && !problem"
          title="Waiting for the models"
          text="The ranking appears once every ticked model is estimated. Untick a slow one to go on without it."
        />
        <div v-else class="content" :class="{ stale: busy }">
          <ProblemNotice v-if="problem" :problem :tone="problem.code === 'cancelled' ? 'info' : 'error'">
            <template #action><AppButton small @click="refresh">Compare again</AppButton></template>
          </ProblemNotice>
          <template v-if="comparison">
            <ComparisonNotices :comparison :busy />
            <RankingGroup
              v-for="(group, index) in comparison.groups"
              :key="index"
              :group
              :alone="comparison.groups.length === 1"
              :explained="
                index === comparison.groups.findIndex(({ deviance }) => deviance === group.deviance)
              "
            />
          </template>
          <CoefficientAcross :models />
        </div>
      </div>
    </section>
    <p class="visually-hidden" aria-live="polite">
      {{ comparison && !busy ? 'The comparison is ready.' : '' }}
    </p>
  </div>
</template>

<style scoped>
.compare {
  display: grid;
  grid-template: minmax(0, 1fr) / clamp(200px, 20vw, 320px) minmax(0, 1fr);
}
.pane-body {
  padding: 20px var(--space-5);
}
.content {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--space-5);
  max-width: 1440px;
  margin-inline: auto;
  container-type: inline-size;
}
</style>
