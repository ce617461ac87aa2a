<script setup lang="ts">
import { MousePointerClick } from '@lucide/vue';
import { request } from '@renderer/commands/requests';
import AppButton from '@renderer/components/AppButton.vue';
import EmptyState from '@renderer/components/EmptyState.vue';
import type { SlotId } from '../builder/slots';
import type { NextStep } from './next-step';

defineProps<{ step: NextStep }>();

const goTo = (place: SlotId | 'rules') =>
  place === 'rules' ? request('models', 'choose-rule') : request('models', 'fill-slot', place);
</script>

<template>
  <EmptyState :icon="MousePointerClick" :title="step.title" :text="step.text" role="status">
    <template v-if="step.action" #default>
      <AppButton variant="primary" @click="goTo(step.action.place)">{{ step.action.label }}</AppButton>
    </template>
  </EmptyState>
</template>
