<script setup lang="ts" generic="Item">
import { ArrowDown, ArrowUp, Ellipsis, GripVertical } from '@lucide/vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import type { MenuEntry } from '@renderer/components/choices';
import IconButton from '@renderer/components/IconButton.vue';
import { moved } from '@renderer/models/builder/formula-edits';
import { ref } from 'vue';

const { items, actionsOf = undefined } = defineProps<{
  items: Item[];
  keyOf: (item: Item) => string;
  nameOf: (item: Item) => string;
  /** Follow the moves in an item's menu. */
  actionsOf?: (item: Item) => MenuEntry[];
}>();
const emit = defineEmits<{ reorder: [items: Item[]] }>();
const dragged = ref<number | null>(null);
const over = ref<number | null>(null);

function move(from: number | null, to: number): void {
  if (from !== null) emit('reorder', moved(items, from, to));
}

function dragOver(event: DragEvent, index: number): void {
  if (dragged.value === null) return;
  event.preventDefault();
  over.value = index;
}

const menuOf = (item: Item, index: number): MenuEntry[] => [
  { label: 'Move earlier', icon: ArrowUp, disabled: index === 0, run: () => move(index, index - 1) },
  {
    label: 'Move later',
    icon: ArrowDown,
    disabled: index === items.length - 1,
    run: () => move(index, index + 1),
  },
  ...(actionsOf?.(item) ?? []),
];
</script>

<template>
  <ul>
    <li
      v-for="(item, index) in items"
      :key="keyOf(item)"
      :class="{
        before: over === index && index < (dragged ?? 0),
        after: over === index && index > (dragged ?? 0),
      }"
      @dragover="dragOver($event, index)"
      @drop.prevent="move(dragged, index)"
    >
      <span
        class="grip muted"
        draggable="true"
        :title="`Drag ${nameOf(item)}`"
        @dragstart="dragged = index"
        @dragend="dragged = over = null"
        ><GripVertical :size="14" aria-hidden="true"
      /></span>
      <slot :item />
      <AppMenu :items="menuOf(item, index)" align="end"
        ><IconButton :icon="Ellipsis" :label="`Actions for ${nameOf(item)}`" small
      /></AppMenu>
    </li>
  </ul>
</template>

<style scoped>
li {
  display: flex;
  align-items: center;
  gap: 6px;
  height: 34px;
}
.grip {
  display: flex;
  flex: none;
  align-items: center;
  align-self: stretch;
  cursor: grab;
}
.before {
  box-shadow: 0 -2px var(--accent);
}
.after {
  box-shadow: 0 2px var(--accent);
}
</style>
