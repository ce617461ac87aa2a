<script setup lang="ts">
import { capitalised } from '@compute/publish/tables/compact/names';
import { tableOptions } from '@compute/publish/tables/options';
import { ChevronDown } from '@lucide/vue';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppMenu from '@renderer/components/AppMenu.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import AppSwitch from '@renderer/components/AppSwitch.vue';
import type { Choice } from '@renderer/components/choices';
import FormField from '@renderer/components/FormField.vue';
import { useProject } from '@renderer/stores/project';
import { SE_KINDS, type CommonSeKind } from '@shared/se-kinds';
import { DEFAULT_STAR_LEVELS, modelsOfTable, type TableSpec, type TableStatistic } from '@shared/table';
import { seNameAmong } from '@compute/methods/framework/lookup';
import { FIT_ROW_NAMES, FIT_ROWS, linkOf, secondTestNames } from '@compute/methods/framework/reading';
import { listInWords } from '@shared/wording';
import { computed } from 'vue';
import { changeTable, resultsIn, toggled } from './actions';
import OptionGroup from './OptionGroup.vue';
import { PRESETS } from './presets';
import TableAdjustment from './TableAdjustment.vue';
import TableDecimals from './TableDecimals.vue';

const { spec } = defineProps<{ spec: TableSpec }>();
const options = computed(() => tableOptions(spec));

const secondTests = computed(() => listInWords(secondTestNames(resultsIn(spec))));

/** What the ratios of the table's models are called, such as "rate ratios". Empty if none has any. */
const ratioNames = computed(() => {
  const names = new Set(resultsIn(spec).flatMap((result) => linkOf(result)?.ratio ?? []));
  return capitalised(listInWords([...names].map((name) => `${name.toLowerCase()}s`)));
});
const RATIOS = { model: undefined, index: false, ratios: true };
const scales = computed((): Choice<keyof typeof RATIOS>[] => [
  { value: 'model', label: 'As in each model’s results' },
  { value: 'index', label: 'Coefficients' },
  { value: 'ratios', label: ratioNames.value },
]);
const scale = computed({
  get: () => scales.value.find(({ value }) => RATIOS[value] === spec.ratios)?.value,
  set: (next) => changeTable(spec, 'Change the scale', { ratios: next && RATIOS[next] }),
});

const STATISTICS: Choice<TableStatistic>[] = [
  { value: 'se', label: 'Standard error' },
  { value: 'ci', label: 'Confidence interval' },
  { value: 't', label: 't statistic' },
  { value: 'p', label: 'p-value' },
  { value: 'none', label: 'Nothing' },
];
const secondKinds = computed((): Choice<CommonSeKind | 'none'>[] => {
  const models = useProject().document.models.filter(({ id }) => modelsOfTable(spec)?.includes(id) ?? true);
  return [
    { value: 'none', label: 'None' },
    ...SE_KINDS.map((value) => ({ value, label: seNameAmong(models, value) })),
  ];
});
const STAR_SETS = [DEFAULT_STAR_LEVELS, [0.05, 0.01, 0.001], [0.05, 0.01], [0.05], []];
const printLevels = (levels: number[]): string =>
  levels.map((level, index) => `${'*'.repeat(index + 1)} ${level}`).join(', ') || 'None';
/** An analysis file can set levels of its own, which stay on offer. */
const starSets = computed(
  () => new Map([...STAR_SETS, options.value.levels].map((levels) => [printLevels(levels), levels])),
);
const presets = PRESETS.map(({ name, changes }) => ({
  label: name,
  run: () => changeTable(spec, `Apply “${name}”`, changes),
}));
</script>

<template>
  <OptionGroup title="Estimates">
    <template #action>
      <AppMenu :items="presets" align="end"
        ><AppButton small>Presets<ChevronDown :size="13" /></AppButton
      ></AppMenu>
    </template>
    <div class="stack">
      <FormField v-if="ratioNames" label="Show">
        <AppSelect v-model="scale" :options="scales" />
      </FormField>
      <FormField label="With each estimate">
        <AppSelect
          :model-value="options.statistic"
          :options="STATISTICS"
          @update:model-value="changeTable(spec, 'Change the statistic', { statistic: $event })"
        />
      </FormField>
      <AppSwitch
        v-if="options.statistic !== 'none'"
        :model-value="options.beside"
        @update:model-value="changeTable(spec, 'Move the statistic', { beside: $event })"
        >Beside the estimate</AppSwitch
      >
      <AppSwitch
        v-if="secondTests"
        :model-value="options.secondTests"
        @update:model-value="
          changeTable(spec, `${$event ? 'Show' : 'Hide'} the ${secondTests} rows`, { andersonRubin: $event })
        "
        >{{ secondTests }} set and p</AppSwitch
      >
      <FormField label="Second standard error" help="In square brackets. It does not decide the stars.">
        <AppSelect
          :model-value="spec.secondSe ?? 'none'"
          :options="secondKinds"
          @update:model-value="
            changeTable(spec, 'Change the second standard error', {
              secondSe: $event === 'none' ? undefined : $event,
            })
          "
        />
      </FormField>
      <FormField label="Stars">
        <AppSelect
          :model-value="printLevels(options.levels)"
          :options="[...starSets.keys()].map((value) => ({ value, label: value }))"
          @update:model-value="changeTable(spec, 'Change the stars', { stars: starSets.get($event ?? '') })"
        />
      </FormField>
      <TableDecimals :spec />
    </div>
  </OptionGroup>
  <TableAdjustment :spec />
  <OptionGroup title="Fit rows">
    <div class="fit">
      <AppCheckbox
        v-for="row in FIT_ROWS"
        :key="row"
        :model-value="options.fit.has(row)"
        @update:model-value="
          changeTable(spec, 'Change the fit rows', { fit: toggled([...options.fit], row, $event) })
        "
        >{{ FIT_ROW_NAMES[row] }}</AppCheckbox
      >
    </div>
    <p class="help">A row appears only if some model has its figure.</p>
  </OptionGroup>
</template>

<style scoped>
.fit {
  display: grid;
  grid-template-columns: auto auto;
}
</style>
