<script setup lang="ts">
import { Search } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import TextInput from '@renderer/components/TextInput.vue';
import { formatCount } from '@renderer/format';
import { computed, ref } from 'vue';
import { between } from './many-terms';

const MAX_LISTED = 300;

const { names } = defineProps<{ title: string; names: string[] }>();
const chosen = defineModel<Set<string>>({ required: true });
const query = ref('');
const matches = computed(() =>
  names.filter((name) => name.toLowerCase().includes(query.value.trim().toLowerCase())),
);
const allChosen = computed(() => matches.value.every((name) => chosen.value.has(name)));
let anchor = '';

function set(changed: string[], on: boolean): void {
  chosen.value = new Set(
    on ? [...chosen.value, ...changed] : [...chosen.value].filter((name) => !changed.includes(name)),
  );
}

function onClick(event: MouseEvent, index: number): void {
  const name = matches.value[index];
  const from = event.shiftKey ? matches.value.indexOf(anchor) : -1;
  set(between(matches.value, from < 0 ? index : from, index), !chosen.value.has(name));
  anchor = name;
}
</script>

<template>
  <div class="checklist" role="group" :aria-label="title">
    <div class="row">
      <h3 class="eyebrow">{{ title }}</h3>
      <span class="help grow figures">{{ formatCount(chosen.size) }} chosen</span>
      <AppButton small variant="ghost" :disabled="matches.length === 0" @click="set(matches, !allChosen)">
        {{ allChosen && matches.length > 0 ? 'Clear' : 'Select' }} all {{ formatCount(matches.length) }}
      </AppButton>
    </div>
    <TextInput v-model="query" :icon="Search" placeholder="Search" aria-label="Search terms" />
    <div class="terms">
      <label v-for="(name, index) in matches.slice(0, MAX_LISTED)" :key="name" class="row" :title="name">
        <input type="checkbox" :checked="chosen.has(name)" @click="onClick($event, index)" />
        <span class="truncate">{{ name }}</span>
      </label>
      <p v-if="matches.length === 0" class="help">No term matches.</p>
      <p v-if="matches.length > MAX_LISTED" class="help">
        Type to search {{ formatCount(matches.length - MAX_LISTED) }} more.
      </p>
    </div>
  </div>
</template>

<style scoped>
.checklist {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
}
.terms {
  height: 280px;
  padding: var(--space-1);
  overflow-y: auto;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.terms > * {
  padding: 3px 6px;
  border-radius: var(--radius-sm);
  user-select: none;
}
label:hover {
  background: var(--hover);
}
input {
  flex: none;
  width: 14px;
  height: 14px;
  margin: 0;
  accent-color: var(--accent);
}
</style>
