<script setup lang="ts">
import { Pencil, Plus, X } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import IconButton from '@renderer/components/IconButton.vue';
import { trueMinus } from '@shared/numbers';
import { ref } from 'vue';
import { changeModels } from '../actions';
import EventStudyDialog from '../event-study/EventStudyDialog.vue';
import type { ParsedModel } from './parsed-model';

/** The parts of a model that appear on request. */
defineProps<{ model: ParsedModel; instrumented: boolean }>();
defineEmits<{ instrument: [] }>();
const editing = ref(false);
</script>

<template>
  <div v-if="model.eventStudy" class="study" role="group" aria-label="Event study">
    <div class="row">
      <strong class="grow">Event study</strong>
      <IconButton small :icon="Pencil" label="Change the event study" @click="editing = true" />
      <IconButton
        small
        :icon="X"
        label="Remove the event study"
        @click="changeModels('Remove the event study', [model.id], { eventStudy: undefined })"
      />
    </div>
    <p class="help">
      Adds dummies for {{ model.eventStudy.time }} − {{ model.eventStudy.firstTreated }} from
      {{ trueMinus(model.eventStudy.window.join(' to ')) }}, and always absorbs
      {{ model.eventStudy.unit }} and {{ model.eventStudy.time }}.
    </p>
  </div>
  <div v-if="!instrumented || !model.eventStudy" class="requests">
    <AppButton v-if="!instrumented" small variant="link" :icon="Plus" @click="$emit('instrument')"
      >Instruments</AppButton
    >
    <AppButton v-if="!model.eventStudy" small variant="link" :icon="Plus" @click="editing = true"
      >Event study…</AppButton
    >
  </div>
  <EventStudyDialog v-if="editing" :model @close="editing = false" />
</template>

<style scoped>
.study {
  margin-top: var(--space-1);
  padding: 2px 2px 6px var(--space-2);
  border: 1px solid var(--line);
  border-radius: var(--radius);
  overflow-wrap: anywhere;
}
.study .row {
  gap: 0;
}
strong {
  font-size: var(--text-sm);
  font-weight: 600;
}
.requests {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-2) var(--space-4);
  margin-top: var(--space-1);
}
</style>
