<script setup lang="ts">
import { Search } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';

const MAX_OFFERED = 10;

/** What a chip can be joined with: the likely `partners` in one click, and any variable by search. */
defineProps<{ title: string; partners: string[] }>();
defineEmits<{ partner: [index: number]; variable: [name: string] }>();
</script>

<template>
  <div class="partners" role="group" :aria-label="title">
    <h3 class="eyebrow">{{ title }}</h3>
    <AppButton
      v-for="(partner, index) in partners.slice(0, MAX_OFFERED)"
      :key="partner"
      small
      @click="$emit('partner', index)"
    >
      <span class="truncate">{{ partner }}</span>
    </AppButton>
    <VariablePicker @pick="$emit('variable', $event)">
      <AppButton small variant="ghost" :icon="Search">Any variable…</AppButton>
    </VariablePicker>
  </div>
</template>

<style scoped>
.partners {
  display: flex;
  flex-wrap: wrap;
  gap: var(--space-1);
}
.partners > * {
  max-width: 100%;
}
h3 {
  width: 100%;
  margin-bottom: 2px;
}
</style>
