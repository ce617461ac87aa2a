<script setup lang="ts">
import { wrappersOf } from '@compute/methods/framework/lookup';
import { Copy } from '@lucide/vue';
import { withShortcut } from '@renderer/commands/keys';
import { onRequest } from '@renderer/commands/requests';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import SetField from '@renderer/data/sets/SetField.vue';
import { builderParts } from '@renderer/methods/framework/lookup';
import type { ExtraSlots } from '@renderer/methods/framework/view';
import { useData } from '@renderer/stores/data';
import type { ProjectModel } from '@contract/project';
import { countInWords } from '@shared/wording';
import { computed, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { addModel, changeModels } from '../actions';
import RepeatButton from '../many/RepeatButton.vue';
import DesignOptions from './DesignOptions.vue';
import EstimatorField from './EstimatorField.vue';
import FormulaLine from './FormulaLine.vue';
import { addTerms, usualFactor, withTerms } from './formula-edits';
import { allExtraSlots, extraSlotsFor, inferenceOf, isFilled, sectionsOf, slotsOf } from './layout';
import { keysAfter } from './method-keys';
import { parseModel, printChange, type ModelChange, type ParsedModel } from './parsed-model';
import SampleSection from './SampleSection.vue';
import ScrollingSettings from './ScrollingSettings.vue';
import { allowsTwoWay } from './se-choices';
import SlotWell from './SlotWell.vue';
import { asSecondCluster, SLOTS, type Chip, type Slot, type SlotId } from './slots';
import { knownData } from './use-formula';
import VariableList from './VariableList.vue';

const UNREADABLE = {
  message: 'The formula below cannot be read. Correct it, or undo, to go on by clicking.',
};

/** These stay in view under the rest, with the sample and the standard errors. */
const PINNED: string[] = ['effects', 'cluster', 'weights'] satisfies SlotId[];
const SECOND_CLUSTER = 'second-cluster';

const { model } = defineProps<{ model: ProjectModel }>();
const data = useData();
const variableList = useTemplateRef('variableList');

const names = computed(() => [...data.byName.keys()]);
const parsed = computed(() => parseModel(model, names.value));
/** The empty slots that the user asked to see, and in which model. */
const requested = shallowRef<{ id: string; extra: ExtraSlots } | null>(null);
const isOpen = (extra: ExtraSlots): boolean =>
  (requested.value?.id === model.id && requested.value.extra === extra) ||
  (!!parsed.value && isFilled(parsed.value, extra.slots));
const extras = computed(() => extraSlotsFor(model));
const filled = computed(() => {
  const current = parsed.value;
  const slots = current ? slotsOf(current, extras.value.filter(isOpen)) : SLOTS;
  return slots.map((slot) => ({
    slot,
    chips: current ? slot.chips(current) : [],
    /** The extra slots that this one heads. */
    heads: allExtraSlots().find(({ slots: [first] }) => first === slot),
  }));
});
const placeholders = computed(
  () => new Map(builderParts(model, 'placeholders').flatMap(Object.entries<string>)),
);
const marks = computed(() => builderParts(model, 'marks').at(0));
const absorbs = computed(
  () =>
    !!parsed.value?.formula.fixedEffects.length ||
    wrappersOf(model).some((wrapper) => wrapper.effects(model).length > 0),
);

/** The slot that a click on a variable fills. */
const targetId = ref('outcome');
const target = computed(() => {
  const isSecond = targetId.value === SECOND_CLUSTER;
  const id = isSecond ? 'cluster' : targetId.value;
  const found = filled.value.find(({ slot }) => slot.id === id) ?? filled.value[0];
  return isSecond ? { ...found, slot: asSecondCluster(found.slot) } : found;
});
const usualTarget = (): SlotId => (parsed.value?.formula.outcome ? 'regressors' : 'outcome');
watch([() => model.id, usualTarget], () => (targetId.value = usualTarget()), { immediate: true });

function change(label: string, changes: ModelChange): void {
  const [before, after] = [parsed.value?.formula, changes.formula];
  const following = after && keysAfter(model, { before, after, data: knownData() });
  changeModels(label, [model.id], printChange({ ...following, ...changes }));
}

function add(slot: Slot, name: string): void {
  if (!parsed.value) return;
  change(`Add ${name} to ${slot.title}`, slot.add(parsed.value, name, data.byName.get(name)?.coded));
  if (!slot.takesMany) targetId.value = usualTarget();
}

function toggle(name: string): void {
  const { slot, chips } = target.value;
  const index = chips.findIndex((chip) => chip.variable === name);
  if (index < 0) add(slot, name);
  else if (parsed.value) change(`Remove ${chips[index].text}`, slot.remove(parsed.value, index));
}

/** Adds variables to the regressors, or takes them out, in one step of undo. */
function setRegressors(chosen: string[], included: boolean): void {
  if (!parsed.value || chosen.length === 0) return;
  const { formula } = parsed.value;
  const count = countInWords(chosen.length, 'regressor');
  if (included) {
    const terms = chosen.map((name) => [usualFactor(data.byName.get(name) ?? { name })]);
    return change(`Add ${count}`, { formula: addTerms(formula, terms) });
  }
  const leaving = new Set<string | undefined>(chosen);
  const kept = formula.terms.filter((_, index) => !leaving.has(target.value.chips[index].variable));
  change(`Remove ${count}`, { formula: withTerms(formula, kept) });
}

function setIntercept(intercept: boolean): void {
  if (parsed.value) change('Change the intercept', { formula: { ...parsed.value.formula, intercept } });
}

function aimAt(id: string): void {
  targetId.value = id;
  variableList.value?.focus();
}

function openSlots(extra: ExtraSlots): void {
  requested.value = { id: model.id, extra };
  aimAt(extra.slots[0].id);
}

function closeSlots({ slots, removal }: ExtraSlots): void {
  requested.value = null;
  targetId.value = usualTarget();
  if (parsed.value && isFilled(parsed.value, slots))
    change(removal.undoLabel, { formula: removal.apply(parsed.value.formula) });
}

function wellOf({ slot, chips }: { slot: Slot; chips: Chip[] }, current: ParsedModel) {
  const active = slot.id === target.value.slot.id;
  return {
    definition: slot,
    chips,
    model: current,
    placeholder: placeholders.value.get(slot.id),
    active,
    onAim: () => aimAt(slot.id),
    onAdd: (name: string) => add(active ? target.value.slot : slot, name),
    onChange: change,
  };
}

onRequest('fill-slot', aimAt);
</script>

<template>
  <section class="pane" aria-label="Builder">
    <header class="pane-header">
      <h2 class="grow truncate">{{ model.name }}</h2>
      <EstimatorField :key="model.id" :model :formula="parsed?.formula" />
      <AppButton small :icon="Copy" :title="withShortcut('duplicate-model')" @click="addModel(model)"
        >Duplicate</AppButton
      >
    </header>
    <div class="columns">
      <VariableList
        ref="variableList"
        :filled
        :target
        :inert="!parsed"
        @toggle="toggle"
        @set-regressors="setRegressors"
      />
      <div :key="model.id" class="pane-body settings">
        <ScrollingSettings>
          <SetField
            :model-value="model.dataset"
            @update:model-value="changeModels('Change the data set', [model.id], { dataset: $event })"
          />
          <template v-if="parsed">
            <SlotWell
              v-for="well in filled.filter(({ slot }) => !PINNED.includes(slot.id))"
              :key="well.slot.id"
              v-bind="wellOf(well, parsed)"
              :marks="well.slot.id === 'regressors' ? marks : undefined"
            >
              <RepeatButton v-if="well.slot.id === 'outcome' && well.chips.length > 0" :model="parsed" />
              <AppCheckbox
                v-if="well.slot.id === 'regressors' && !absorbs"
                class="help"
                :model-value="parsed.formula.intercept"
                @update:model-value="setIntercept"
                >Intercept</AppCheckbox
              >
              <AppButton v-if="well.heads" small variant="link" @click="closeSlots(well.heads)">
                {{ well.heads.removal.label }}
              </AppButton>
            </SlotWell>
          </template>
          <ProblemNotice v-else :problem="UNREADABLE" />
          <component :is="section" v-for="(section, index) in sectionsOf(model)" :key="index" :model />
        </ScrollingSettings>
        <div class="pinned">
          <template v-if="parsed">
            <SlotWell
              v-for="well in filled.filter(({ slot }) => PINNED.includes(slot.id))"
              :key="well.slot.id"
              v-bind="wellOf(well, parsed)"
              :class="{ paired: well.slot.id !== 'effects' }"
            >
              <AppButton
                v-if="well.slot.id === 'cluster' && well.chips.length === 1 && allowsTwoWay(model)"
                small
                variant="link"
                title="Adds a second cluster variable"
                @click="aimAt(SECOND_CLUSTER)"
                >Two-way…</AppButton
              >
            </SlotWell>
            <component
              :is="part"
              v-for="(part, index) in builderParts(model, 'underEffects')"
              :key="index"
              :model
            />
            <DesignOptions
              :model
              :parsed
              :closed="extras.filter((extra) => !isOpen(extra))"
              @open="openSlots"
            />
          </template>
          <SampleSection :models="[model]" />
          <component :is="inferenceOf(model)" :model />
        </div>
      </div>
    </div>
    <FormulaLine :key="model.id" class="formula" :model :names />
  </section>
</template>

<style scoped>
.columns {
  display: grid;
  flex: 1;
  grid-template: minmax(0, 1fr) / minmax(0, 37fr) minmax(0, 63fr);
  min-height: 0;
}
.settings {
  display: flex;
  flex-direction: column;
  padding: 0;
  border-left: 1px solid var(--line);
}
.pinned {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 3fr) minmax(0, 2fr);
  gap: 6px var(--space-3);
  padding: var(--space-1) var(--space-3) var(--space-2);
  border-top: 1px solid var(--line);
}
.pinned > :deep(:not(.paired)) {
  grid-column: 1 / -1;
}
.formula {
  --most-lines: 3;
  flex: none;
  padding: var(--space-2) var(--space-3) var(--space-3);
  border-top: 1px solid var(--line);
}
@media (height >= 960px) {
  .formula {
    --most-lines: 6;
  }
}
</style>
