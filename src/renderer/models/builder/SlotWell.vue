<script setup lang="ts">
import { Plus } from '@lucide/vue';
import AppSwitch from '@renderer/components/AppSwitch.vue';
import { formatCount } from '@renderer/format';
import type { TermMarks } from '@renderer/methods/framework/view';
import { useData } from '@renderer/stores/data';
import { computed, ref, useTemplateRef, watch, type Component } from 'vue';
import FixedEffectOptions from './FixedEffectOptions.vue';
import ManyTermActions from './ManyTermActions.vue';
import { isMarked, withMarks } from './many-terms';
import ModelChip from './ModelChip.vue';
import OutcomeOptions from './OutcomeOptions.vue';
import type { ModelChange, ParsedModel } from './parsed-model';
import { VARIABLE_DRAG, type Chip, type Slot } from './slots';
import TermOptions from './TermOptions.vue';

/** What a chip's menu holds. Each takes the `formula` and the chip's `index`, and emits a new formula. */
const OPTIONS: Partial<Record<string, Component>> = {
  outcome: OutcomeOptions,
  regressors: TermOptions,
  effects: FixedEffectOptions,
};
/** A well shows this many chips whole. Of more it shows a few, and a page more on each request. */
const MAX_SHOWN = 24;
const FEW = 8;
const PAGE = 150;

const {
  definition,
  chips,
  model,
  marks = undefined,
} = defineProps<{
  definition: Slot;
  chips: Chip[];
  model: ParsedModel;
  /** In place of the slot's own. */
  placeholder?: string;
  /** For the regressors, where the model's method has them. */
  marks?: TermMarks;
  /** Whether clicked variables come here. */
  active: boolean;
}>();
const emit = defineEmits<{ aim: []; add: [name: string]; change: [label: string, changes: ModelChange] }>();
const data = useData();
const heading = useTemplateRef('heading');
const well = useTemplateRef('well');
const hovered = ref(false);
const pages = ref(0);
const openIndex = ref<number | null>(null);
const isRegressors = computed(() => definition.id === 'regressors');
const markedTerms = computed(() => marks?.read(model));
const shown = computed(() => {
  const limit = chips.length <= MAX_SHOWN ? MAX_SHOWN : FEW + pages.value * PAGE;
  return chips
    .map((chip, index) => ({
      chip,
      index,
      broken: chip.uses.some((name) => !data.byName.has(name)),
      marked: isMarked(markedTerms.value, model.formula.terms[index]),
    }))
    .filter(
      ({ index, marked }) =>
        index < limit ||
        index === openIndex.value ||
        (marked && (markedTerms.value?.length ?? 0) <= MAX_SHOWN),
    );
});

// A new chip comes last, which in a full well is out of sight.
watch(
  () => chips.length,
  (count, before) => count > before && well.value?.scrollTo({ top: well.value.scrollHeight }),
  { flush: 'post' },
);

function mark(index: number, marked: boolean): void {
  if (!marks) return;
  const next = withMarks(markedTerms.value, [model.formula.terms[index]], marked);
  emit('change', marks.undoLabel, marks.write(next) as ModelChange);
}

function onDragOver(event: DragEvent): void {
  hovered.value = event.dataTransfer?.types.includes(VARIABLE_DRAG) ?? false;
  if (hovered.value) event.preventDefault();
}

function onDrop(event: DragEvent): void {
  hovered.value = false;
  const name = event.dataTransfer?.getData(VARIABLE_DRAG);
  if (name) emit('add', name);
}

function remove(index: number): void {
  // The last chip takes the focus away with it; any other hands it to the next.
  if (index === chips.length - 1) heading.value?.focus();
  emit('change', `Remove ${chips[index].text}`, definition.remove(model, index));
}
</script>

<template>
  <div
    class="slot"
    :class="{ active, hovered, shrinks: isRegressors && chips.length > FEW / 2 }"
    :data-signpost="`${definition.title}: ${chips.map(({ text }) => text).join(', ') || 'none'}`"
    role="group"
    :aria-label="definition.title"
    @dragover="onDragOver"
    @dragleave="hovered = false"
    @drop.prevent="onDrop"
  >
    <div class="row">
      <button
        ref="heading"
        type="button"
        class="title"
        :aria-label="`Fill ${definition.title}`"
        :aria-pressed="active"
        @click="emit('aim')"
      >
        {{ definition.title }}<Plus :size="12" />
      </button>
      <span v-if="!isRegressors && chips.length > FEW / 2" class="help grow figures"
        >{{ chips.length }} in all</span
      >
      <slot />
    </div>
    <div ref="well" class="well" :class="{ long: isRegressors }" @click.self="emit('aim')">
      <!-- Without the memo, each edit would render every chip's menu again. -->
      <ModelChip
        v-for="{ chip, index, marked, broken } in shown"
        :key="index"
        v-memo="[chip.text, marked, broken, openIndex === index, definition.id]"
        :text="chip.text"
        :marked
        :broken
        :open="openIndex === index"
        @update:open="openIndex = $event ? index : openIndex === index ? null : openIndex"
        @remove="remove(index)"
      >
        <template v-if="OPTIONS[definition.id]" #default>
          <AppSwitch
            v-if="marks"
            class="mark-switch"
            :model-value="marked"
            @update:model-value="mark(index, $event)"
            >{{ marks.label }}</AppSwitch
          >
          <component
            :is="OPTIONS[definition.id]"
            :formula="model.formula"
            :index
            @change="emit('change', `Change ${chip.text}`, { formula: $event })"
            @close="openIndex = null"
          />
        </template>
      </ModelChip>
      <button v-if="shown.length < chips.length" type="button" class="badge" @click="pages++">
        {{ formatCount(chips.length - shown.length) }} more…
      </button>
      <button v-if="pages > 0 && chips.length > MAX_SHOWN" type="button" class="badge" @click="pages = 0">
        Show fewer
      </button>
      <span v-if="chips.length === 0" class="help placeholder">{{
        placeholder ?? definition.placeholder
      }}</span>
    </div>
    <ManyTermActions
      v-if="isRegressors && chips.length > 1"
      :formula="model.formula"
      @change="(label, changes) => emit('change', label, changes)"
    />
  </div>
</template>

<style scoped>
.slot {
  display: flex;
  flex-direction: column;
}
/* The regressors give way to the other settings, down to two and a half rows. */
.slot.shrinks {
  min-height: 118px;
}
.slot > .row {
  flex: none;
  justify-content: space-between;
}
.title {
  display: flex;
  align-items: center;
  gap: var(--space-1);
  height: var(--control-sm);
  border-radius: var(--radius-sm);
  color: var(--text-2);
  font-size: var(--text-sm);
  font-weight: 500;
}
.title:hover {
  color: var(--text);
}
.active .title {
  color: var(--accent);
}
.well {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 3px;
  min-height: 32px;
  max-height: 72px;
  overflow-y: auto;
  padding: 3px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--canvas);
  cursor: pointer;
  transition: border-color var(--quick);
}
.well.long {
  flex: 1 1 auto;
  align-content: start;
  max-height: 280px;
}
.mark-switch {
  width: 100%;
  margin-bottom: var(--space-3);
}
.well:hover {
  border-color: var(--line-strong);
}
.active .well,
.hovered .well {
  border-color: var(--accent);
  background: var(--accent-soft);
}
.hovered .well {
  outline: 1px solid var(--accent);
}
.placeholder {
  padding-left: 6px;
  pointer-events: none;
}
</style>
