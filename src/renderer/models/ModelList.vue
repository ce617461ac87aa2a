<script setup lang="ts">
import { ArrowDown, ArrowUp, Copy, Ellipsis, Pencil, Plus, Trash2 } from '@lucide/vue';
import { shortcutOf, withShortcut } from '@renderer/commands/keys';
import { onRequest } from '@renderer/commands/requests';
import { runCommand } from '@renderer/commands/run';
import AppButton from '@renderer/components/AppButton.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import type { MenuEntry } from '@renderer/components/choices';
import IconButton from '@renderer/components/IconButton.vue';
import { useNavigation } from '@renderer/stores/navigation';
import { useProject } from '@renderer/stores/project';
import type { ProjectModel } from '@contract/project';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { addModel, deleteModel, moveModel } from './actions';
import { useSelection } from './many/selection';
import { kindOf } from './model-kind';
import ModelStatus from './ModelStatus.vue';
import RenameDialog from './RenameDialog.vue';

const { current } = defineProps<{ current: ProjectModel }>();
const project = useProject();
const navigation = useNavigation();
const selection = useSelection();
const list = useTemplateRef('list');
const models = computed(() => project.document.models);
const renaming = shallowRef<ProjectModel | null>(null);
const dragged = ref<number | null>(null);
const over = ref<number | null>(null);
onRequest('rename-model', () => (renaming.value = current));

function menuOf(model: ProjectModel, index: number): MenuEntry[] {
  const last = models.value.length - 1;
  return [
    { label: 'Rename…', icon: Pencil, hint: 'F2', run: () => (renaming.value = model) },
    { label: 'Duplicate', icon: Copy, hint: shortcutOf('duplicate-model'), run: () => addModel(model) },
    'separator',
    { label: 'Move up', icon: ArrowUp, disabled: index === 0, run: () => moveModel(index, index - 1) },
    { label: 'Move down', icon: ArrowDown, disabled: index === last, run: () => moveModel(index, index + 1) },
    'separator',
    { label: 'Delete', icon: Trash2, danger: true, run: () => deleteModel(model) },
  ];
}

const buttonAt = (index: number) => list.value?.querySelectorAll<HTMLElement>('.open')[index];

function open(id: string, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void {
  if (shiftKey) return selection.extendTo(id);
  if (ctrlKey || metaKey) return selection.toggle(id);
  selection.clear();
  navigation.showModel(id);
}

/** With Ctrl only the focus moves, so that Space can tick models that are not neighbours. */
function step(index: number, event: KeyboardEvent): void {
  if (!models.value[index]) return;
  buttonAt(index)?.focus();
  if (!event.ctrlKey && !event.metaKey) open(models.value[index].id, event);
}

function selectAll(event: KeyboardEvent): void {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  selection.selectAll();
}

function drop(index: number): void {
  if (dragged.value !== null) moveModel(dragged.value, index);
}

function dragOver(event: DragEvent, index: number): void {
  if (dragged.value === null) return;
  event.preventDefault();
  over.value = index;
}

watch(
  () => models.value.findIndex(({ id }) => id === current.id),
  (index) => buttonAt(index)?.scrollIntoView({ block: 'nearest' }),
  { flush: 'post' },
);
</script>

<template>
  <section class="pane side" aria-label="List of models">
    <header class="pane-header">
      <h2 class="grow">Models</h2>
      <AppButton
        small
        :icon="Plus"
        aria-label="New model"
        :title="withShortcut('new-model')"
        @click="runCommand('new-model')"
        ><span class="new">New</span></AppButton
      >
    </header>
    <ul ref="list" class="pane-body list">
      <li
        v-for="(model, index) in models"
        :key="model.id"
        class="item"
        :class="{
          current: model.id === current.id,
          selected: selection.several && selection.has(model.id),
          before: over === index && index < (dragged ?? 0),
          after: over === index && index > (dragged ?? 0),
        }"
        draggable="true"
        @dragstart="dragged = index"
        @dragover="dragOver($event, index)"
        @drop.prevent="drop(index)"
        @dragend="dragged = over = null"
      >
        <button
          type="button"
          class="open"
          :aria-current="model.id === current.id"
          :tabindex="model.id === current.id ? 0 : -1"
          @click="open(model.id, $event)"
          @dblclick="renaming = model"
          @keydown.f2="renaming = model"
          @keydown.up.prevent="step(index - 1, $event)"
          @keydown.down.prevent="step(index + 1, $event)"
          @keydown.space.prevent="selection.toggle(model.id)"
          @keyup.space.prevent
          @keydown.a="selectAll"
          @keydown.esc="selection.clear"
        >
          <span class="name truncate">{{ model.name }}</span>
          <span class="formula" :title="model.formula"
            >{{ kindOf(model) }}{{ model.formula || 'Empty' }}</span
          >
          <ModelStatus :id="model.id" />
        </button>
        <input
          v-if="models.length > 1"
          type="checkbox"
          class="tick"
          tabindex="-1"
          :aria-label="`Select ${model.name}`"
          title="Select several models to change them together"
          :checked="selection.has(model.id)"
          :disabled="!selection.several && model.id === current.id"
          @click="$event.shiftKey ? selection.extendTo(model.id) : selection.toggle(model.id)"
        />
        <AppMenu :items="menuOf(model, index)">
          <IconButton
            class="more"
            small
            :icon="Ellipsis"
            :label="`Actions for ${model.name}`"
            :tabindex="model.id === current.id ? 0 : -1"
          />
        </AppMenu>
      </li>
    </ul>
    <RenameDialog v-if="renaming" :model="renaming" @close="renaming = null" />
  </section>
</template>

<style scoped>
.list {
  padding: var(--space-2);
}
.item {
  position: relative;
  margin-bottom: 2px;
  border-radius: var(--radius);
}
.item:hover {
  background: var(--hover);
}
.item.current {
  background: var(--raised);
  box-shadow:
    0 0 0 1px var(--line),
    var(--shadow-1);
}
.item.selected {
  background: var(--accent-soft);
}
.tick {
  position: absolute;
  right: 9px;
  bottom: 8px;
  width: 14px;
  height: 14px;
  margin: 0;
  accent-color: var(--accent);
}
.tick:disabled {
  visibility: hidden;
}
.item.before {
  box-shadow: 0 -2px var(--accent);
}
.item.after {
  box-shadow: 0 2px var(--accent);
}
.open {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 1px;
  width: 100%;
  padding: 7px var(--space-2);
  border-radius: inherit;
  user-select: none;
}
.name {
  padding-right: var(--space-5);
  font-weight: 600;
}
.current .name {
  color: var(--accent);
}
.formula {
  display: -webkit-box;
  overflow: hidden;
  color: var(--text-2);
  font-size: var(--text-sm);
  line-height: 1.35;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}
.item .more {
  position: absolute;
  top: var(--space-1);
  right: var(--space-1);
}
.item:not(.current, :hover, :focus-within) .more:not([data-state='open']) {
  opacity: 0;
}
@container screen (width < 1020px) {
  .new {
    display: none;
  }
}
</style>
