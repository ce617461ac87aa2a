<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import type { Fix, Problem } from '@shared/errors';
import type { ProjectModel } from '@shared/project';
import { computed } from 'vue';
import { applyFix } from '../actions';
import { isPaused } from './paused';

const RUN: Fix = { kind: 'run-slow', label: 'Estimate now' };
const RETRY: Fix = { kind: 'run-slow', label: 'Try again' };

const { problem } = defineProps<{
  model: ProjectModel;
  problem: Problem;
  tone: 'info' | 'warning' | 'error';
}>();
const fix = computed(() =>
  problem.code === 'worker-died' ? RETRY : (problem.fix ?? (isPaused(problem) ? RUN : undefined)),
);
</script>

<template>
  <ProblemNotice :problem :tone>
    <template v-if="fix" #action>
      <AppButton small @click="applyFix(model, fix)">{{ fix.label }}</AppButton>
    </template>
  </ProblemNotice>
</template>
