<script setup lang="ts">
import { nameOf, quoteName } from '@compute/data/expression/print';
import { isLinear } from '@compute/methods/event-study/least-squares';
import { switchStudy } from '@compute/methods/event-study/switching';
import { expressionOf } from '@compute/model/formula/print';
import { hasInstruments } from '@compute/model/formula/types';
import { call } from '@renderer/api/client';
import { useLatest } from '@renderer/api/latest';
import AppButton from '@renderer/components/AppButton.vue';
import AppCheckbox from '@renderer/components/AppCheckbox.vue';
import AppDialog from '@renderer/components/AppDialog.vue';
import AppSelect from '@renderer/components/AppSelect.vue';
import FormField from '@renderer/components/FormField.vue';
import NumberInput from '@renderer/components/NumberInput.vue';
import ProblemNotice from '@renderer/components/ProblemNotice.vue';
import TextInput from '@renderer/components/TextInput.vue';
import VariablePicker from '@renderer/components/VariablePicker.vue';
import { useData } from '@renderer/stores/data';
import { useToasts } from '@renderer/stores/toasts';
import type { VariableInfo } from '@shared/data';
import type { OnsetChoices } from '@shared/explore';
import { countInWords, listInWords } from '@shared/wording';
import {
  DEFAULT_REFERENCE,
  EVENT_METHODS,
  eventStudyFault,
  METHOD_NAMES,
  robustMethodOf,
  timingOf,
  type EventMethod,
  type EventStudySpec,
} from '@compute/methods/event-study/options';
import { computed, reactive, watch } from 'vue';
import { changeModels } from '@renderer/models/actions';
import { withFixedEffects } from '@renderer/models/builder/formula-edits';
import { printChange, printModel, type ParsedModel } from '@renderer/models/builder/parsed-model';
import AdoptionPicture from './AdoptionPicture.vue';
import { COMPARISONS, METHOD_HELP } from './estimators';
import { isIndicator, likelyNeverCodes, likelyPanel, parseCodes } from './guesses';

const { model } = defineProps<{ model: ParsedModel }>();
const emit = defineEmits<{ close: [] }>();
const data = useData();
const panel = data.document.panel ?? likelyPanel(model.formula.fixedEffects, model.cluster);

const saved = model.eventStudy;
const { outcome } = model.formula;
const shownOutcome = outcome === null ? undefined : (nameOf(outcome) ?? outcome);
const form = reactive({
  outcome: shownOutcome,
  unit: saved?.unit ?? panel?.unit,
  time: saved?.time ?? panel?.time,
  timing: saved && timingOf(saved),
  // Until one is chosen, a new study's estimator follows the data.
  method: saved && (saved.method ?? 'twfe'),
  comparison: saved?.comparison ?? 'not-yet',
  never: saved?.never?.join(', ') ?? '',
  from: saved?.window[0] ?? -5,
  to: saved?.window[1] ?? 5,
  reference: saved?.reference ?? DEFAULT_REFERENCE,
  pool: saved?.pool ?? true,
  cluster: model.cluster?.[0],
});
const isNumber = ({ type }: VariableInfo): boolean => type === 'number';

watch([() => form.timing, () => form.time], ([first = '', time = '']) => {
  form.never = likelyNeverCodes(data.byName.get(first), data.byName.get(time)).join(', ');
});

const never = computed(() => parseCodes(form.never));
const byIndicator = computed(() =>
  saved && form.timing === timingOf(saved)
    ? saved.treatment !== undefined
    : isIndicator(data.byName.get(form.timing ?? '')),
);

const choices = computed((): OnsetChoices | null => {
  const { unit, time, timing: variable } = form;
  if (!unit || !time || !variable) return null;
  return {
    unit,
    time,
    variable,
    isIndicator: byIndicator.value,
    never: never.value ?? [],
    sample: model.sample,
  };
});
const {
  value: onsets,
  problem,
  loading,
} = useLatest(
  () => JSON.stringify(choices.value),
  async (_, signal) => choices.value && call('explore/onsets', choices.value, signal),
);
const irregularity = computed(() => {
  if (!onsets.value?.irregular || loading.value) return undefined;
  const units = countInWords(onsets.value.irregular, 'unit');
  return byIndicator.value
    ? `${form.timing} goes back to 0 in ${units}. An event study needs a treatment that lasts.`
    : `${form.timing} varies within ${units}. Choose a first treated period, or a variable that is 0 or 1.`;
});

/** Why the model can have only two-way fixed effects, if that is so. */
const restriction = !isLinear(model)
  ? 'The others are for least squares only.'
  : hasInstruments(model.formula) && 'The others take no instruments.';
const methods = EVENT_METHODS.map((value) => ({
  value,
  label: METHOD_NAMES[value],
  help: METHOD_HELP[value],
  disabled: !!restriction && value !== 'twfe',
}));
const isStaggered = computed(() => (onsets.value?.cohorts ?? 0) > 1);
const method = computed<EventMethod>({
  get: () => form.method ?? (isStaggered.value && !restriction ? 'imputation' : 'twfe'),
  set: (chosen) => (form.method = chosen),
});
const timingHelp = computed(() => {
  if (!form.timing) return 'A 0/1 variable, or each unit’s first treated period.';
  return byIndicator.value
    ? 'Read as 0 before treatment, then 1.'
    : 'Read as the first treated period. Missing means never.';
});
const poolHelp = computed(() => {
  if (method.value !== 'twfe') return 'The overall effect covers the treated periods beyond the window too.';
  return form.pool ? 'No row is dropped.' : 'Treated units’ rows outside the window are dropped.';
});

const study = computed((): EventStudySpec | null => {
  const { unit, time, timing, from, to, reference, pool, comparison } = form;
  if (!form.outcome || !unit || !time || !timing || !(byIndicator.value || never.value)) return null;
  return {
    unit,
    time,
    ...(byIndicator.value
      ? { treatment: timing }
      : { firstTreated: timing, ...(never.value?.length && { never: never.value }) }),
    ...(method.value !== 'twfe' && { method: method.value }),
    ...(method.value === 'callaway-santanna' && { comparison }),
    window: [from, to],
    ...(method.value !== 'imputation' && { reference }),
    pool,
  };
});
const fault = computed(() => study.value && eventStudyFault(study.value));

function save(): void {
  const eventStudy = study.value;
  if (!eventStudy || !form.outcome) return;
  const { unit, time, treatment = '' } = eventStudy;
  const others = model.formula.fixedEffects.filter(
    ([name, ...more]) => more.length > 0 || (name !== saved?.unit && name !== saved?.time),
  );
  const formula = {
    ...withFixedEffects(model.formula, [[unit], [time], ...others]),
    // The effects by event time take the place of the treatment's own coefficient.
    terms: model.formula.terms.filter(
      (term) => term.length > 1 || nameOf(expressionOf(term[0])) !== treatment,
    ),
    outcome: form.outcome === shownOutcome ? outcome : quoteName(form.outcome),
  };
  const cluster = [...new Set([form.cluster ?? unit, ...(model.cluster?.slice(1) ?? [])])];
  const { changes, removed } = switchStudy(
    { ...printModel(model), cluster },
    { ...eventStudy, bootstrap: saved?.bootstrap },
  );
  // These studies are of terms that two-way fixed effects and the robust estimators do not share.
  const { robustness, diagnostics, subgroups, cohorts, ...studies } = model.studies ?? {};
  const losesStudies =
    [robustness, diagnostics, subgroups, cohorts].some(Boolean) &&
    !robustMethodOf(saved) !== !robustMethodOf(eventStudy);
  if (losesStudies) removed.push('the choices of its studies');
  changeModels('Set up the event study', [model.id], {
    ...printChange({ formula, cluster }),
    ...changes,
    ...(losesStudies && { studies }),
  });
  if (removed.length > 0) useToasts().succeed(`The change of estimator removed ${listInWords(removed)}.`);
  emit('close');
}
</script>

<template>
  <AppDialog
    title="Event study"
    description="An effect for each period before and after treatment. Add controls afterwards, as in any model."
    :width="880"
    @close="emit('close')"
  >
    <div class="halves">
      <div class="form">
        <FormField label="Outcome"><VariablePicker v-model="form.outcome" :filter="isNumber" /></FormField>
        <FormField label="Cluster">
          <VariablePicker v-model="form.cluster" :placeholder="form.unit ?? 'The unit'" />
        </FormField>
        <FormField label="Unit"><VariablePicker v-model="form.unit" /></FormField>
        <FormField label="Time"><VariablePicker v-model="form.time" :filter="isNumber" /></FormField>
        <FormField label="Treatment" :help="timingHelp">
          <VariablePicker v-model="form.timing" :filter="isNumber" />
        </FormField>
        <FormField
          v-if="form.timing && !byIndicator"
          label="Other codes for never treated"
          help="Such as 0 or 9999."
          :error="never ? undefined : 'Type numbers, separated by commas.'"
        >
          <TextInput v-model="form.never" placeholder="None" />
        </FormField>
        <div class="whole form">
          <FormField label="Estimator"><AppSelect v-model="method" :options="methods" /></FormField>
          <FormField v-if="method === 'callaway-santanna'" label="Comparison units">
            <AppSelect v-model="form.comparison" :options="COMPARISONS" />
          </FormField>
          <p class="whole help about">
            {{ METHOD_HELP[method] }}
            <template v-if="restriction">{{ restriction }}</template>
          </p>
        </div>
        <FormField class="third" label="Window from"><NumberInput v-model="form.from" :max="-1" /></FormField>
        <FormField class="third" label="Window to"><NumberInput v-model="form.to" :min="0" /></FormField>
        <FormField v-if="method !== 'imputation'" class="third" label="Reference period">
          <NumberInput v-model="form.reference" :max="-1" />
        </FormField>
        <div class="whole">
          <AppCheckbox v-model="form.pool">The end periods pool those beyond them</AppCheckbox>
          <p class="help">Period 0 is the first treated one. {{ poolHelp }}</p>
        </div>
        <ProblemNotice v-if="fault" class="whole" tone="error" :problem="{ message: fault }" />
      </div>
      <section class="stack adoption" :aria-busy="loading">
        <h3 class="eyebrow">Who is treated when</h3>
        <ProblemNotice v-if="problem" tone="error" :problem />
        <ProblemNotice v-else-if="irregularity" tone="warning" :problem="{ message: irregularity }" />
        <template v-else-if="onsets?.groups.length">
          <AdoptionPicture :onsets />
          <p v-if="isStaggered" class="help">
            Treatment starts in {{ countInWords(onsets.cohorts, 'different period') }}, so two-way fixed
            effects can mislead.
          </p>
        </template>
        <p v-else class="help">
          {{
            !choices
              ? 'Choose the unit, the time and the treatment.'
              : loading
                ? 'Counting…'
                : 'No row has all three variables.'
          }}
        </p>
      </section>
    </div>
    <template #footer>
      <AppButton @click="emit('close')">Cancel</AppButton>
      <AppButton variant="primary" :disabled="!study || !!fault || (loading && !form.method)" @click="save"
        >Estimate</AppButton
      >
    </template>
  </AppDialog>
</template>

<style scoped>
.halves {
  display: grid;
  grid-template-columns: minmax(0, 4fr) minmax(0, 3fr);
  gap: var(--space-5);
}
.adoption {
  padding-left: var(--space-5);
  border-left: 1px solid var(--line);
}
.form {
  display: grid;
  grid-template-columns: repeat(6, minmax(0, 1fr));
  align-items: start;
  gap: var(--space-3);
}
.form > * {
  grid-column: span 3;
}
.form > .third {
  grid-column: span 2;
}
.form > .whole {
  grid-column: 1 / -1;
}
.whole .help {
  margin-top: var(--space-1);
}
.whole .about {
  margin-top: -7px;
}
</style>
