<script setup lang="ts">
import { CircleAlert, Search } from '@lucide/vue';
import TextInput from '@renderer/components/TextInput.vue';
import TypeIcon from '@renderer/components/TypeIcon.vue';
import { searchVariables } from '@renderer/components/variable-search';
import { formatCount } from '@renderer/format';
import { useVirtualizer } from '@tanstack/vue-virtual';
import { clamp, useElementSize } from '@vueuse/core';
import { computed, ref, useId, useTemplateRef, watch } from 'vue';
import MiniHistogram from './MiniHistogram.vue';
import type { ListedVariable } from './variables';

const ITEM_HEIGHT = 44;
const STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  Home: -Infinity,
  End: Infinity,
};

const { variables } = defineProps<{ variables: ListedVariable[] }>();
const selected = defineModel<string>('selected');
const id = useId();
const scroller = useTemplateRef('scroller');

const query = ref('');
const matches = computed(() => searchVariables(variables, query.value));
const position = computed(() => matches.value.findIndex(({ name }) => name === selected.value));
const list = useVirtualizer(
  computed(() => ({
    count: matches.value.length,
    getScrollElement: () => scroller.value,
    estimateSize: () => ITEM_HEIGHT,
    overscan: 6,
    paddingEnd: 8,
  })),
);
const items = computed(() =>
  list.value
    .getVirtualItems()
    .filter(({ index }) => index < matches.value.length)
    .map(({ index, start }) => ({ index, start, ...matches.value[index] })),
);

// The height comes once the list is laid out, and shrinks as steps are added below it.
watch(
  [position, useElementSize(scroller).height],
  ([index]) => index >= 0 && list.value.scrollToIndex(index),
  { flush: 'post' },
);
watch(query, () => list.value.scrollToIndex(query.value ? 0 : Math.max(0, position.value)), {
  flush: 'post',
});
watch(selected, () => position.value < 0 && (query.value = ''));

function select(index: number): void {
  if (matches.value.length) selected.value = matches.value[clamp(index, 0, matches.value.length - 1)].name;
}

function onKeydown(event: KeyboardEvent): void {
  if (!(event.key in STEPS)) return;
  event.preventDefault();
  select(position.value + STEPS[event.key]);
}
</script>

<template>
  <div class="search">
    <TextInput
      v-model="query"
      :icon="Search"
      placeholder="Search names and labels"
      aria-label="Search variables"
      @keydown.up.down="onKeydown"
      @keydown.enter="select(0)"
    />
  </div>
  <p v-if="!matches.length" class="nothing muted">No variable matches “{{ query }}”.</p>
  <div
    v-show="matches.length"
    ref="scroller"
    class="list"
    role="listbox"
    aria-label="Variables"
    tabindex="0"
    :aria-activedescendant="items.some(({ index }) => index === position) ? `${id}-${position}` : undefined"
    @keydown="onKeydown"
  >
    <div class="extent" :style="{ height: `${list.getTotalSize()}px` }">
      <div
        v-for="{ index, start, name, label, info, definition, error } in items"
        :id="`${id}-${index}`"
        :key="name"
        class="item"
        role="option"
        :aria-selected="index === position"
        :aria-setsize="matches.length"
        :aria-posinset="index + 1"
        :style="{ top: `${start}px`, height: `${ITEM_HEIGHT - 2}px` }"
        @click="selected = name"
      >
        <span class="text grow">
          <span class="name truncate">{{ name }}</span>
          <span v-if="error" class="help fault truncate">Cannot be computed</span>
          <span v-else-if="label || definition" class="help truncate" :title="label">{{
            label ?? definition?.expression
          }}</span>
        </span>
        <CircleAlert v-if="error" :size="13" class="icon fault" />
        <TypeIcon v-else class="icon" :type="info?.type ?? 'number'" :computed="!!definition" />
        <span v-if="info" class="shape">
          <MiniHistogram class="histogram" :counts="info.histogram" :width="56" :height="16" />
          <span v-if="info.missing" class="missing figures">{{ formatCount(info.missing) }} missing</span>
        </span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.search {
  padding: 10px var(--space-3) var(--space-2);
}
.nothing {
  padding: var(--space-5) var(--space-4);
  text-align: center;
  overflow-wrap: anywhere;
}
.list {
  flex: 1;
  min-height: 0;
  padding: 0 6px;
  overflow-y: auto;
  outline: none;
}
.extent {
  position: relative;
}
.item {
  position: absolute;
  display: flex;
  align-items: center;
  gap: 10px;
  width: 100%;
  padding: 0 10px;
  border-radius: var(--radius);
  cursor: pointer;
  user-select: none;
}
.item:hover {
  background: var(--hover);
}
.item[aria-selected='true'] {
  background: var(--surface);
  box-shadow: inset 0 0 0 1px var(--accent-line);
}
.list:focus-visible [aria-selected='true'] {
  box-shadow: inset 0 0 0 2px var(--accent);
}
.icon {
  order: -1;
}
.text {
  display: flex;
  flex-direction: column;
  line-height: 1.3;
}
.name {
  font-weight: 500;
}
.fault {
  color: var(--danger);
}
.shape {
  display: flex;
  flex: none;
  flex-direction: column;
  align-items: flex-end;
  gap: 2px;
}
.histogram {
  color: color-mix(in srgb, var(--text-3) 55%, transparent);
}
[aria-selected='true'] .histogram {
  color: var(--accent);
}
.missing {
  color: var(--text-3);
  font-size: 10px;
  line-height: 1.2;
}
</style>
