<script setup lang="ts">
import AppButton from '@renderer/components/AppButton.vue';
import { isBounded, type ConfidenceSet } from '@shared/confidence-set';
import type { SecondTest } from '@compute/methods/framework/reading-hooks';
import type { Estimate } from '@shared/result';
import { computed, ref } from 'vue';
import DecimalFigure from './DecimalFigure.vue';
import { decimalsIn, percent, printEstimate, printSet } from '@shared/print-estimate';

export interface EstimateRow {
  name: string;
  note?: string;
  /** Shown on hovering over the name. */
  title?: string;
  estimate: Estimate;
  /** The confidence set that stands in place of the interval. */
  set?: ConfidenceSet;
  /** A further test, which gets a second line. */
  second?: SecondTest;
  /** A sentence under the table on where its set, its second line or a test without df comes from. */
  testNote?: string;
  /** Why the row has no figures. */
  absence?: string;
  /** A heading above this row, for it and those that follow. */
  group?: { title: string; notes: string[] };
}

const MAX_SHOWN = 40;
const COLUMNS = ['estimate', 'se', 'statistic', 'df', 'p', 'lower', 'upper'] as const;

const {
  rows,
  unexplained,
  ratio = undefined,
} = defineProps<{
  caption: string;
  heading: string;
  rows: EstimateRow[];
  /** Null where the rows' levels differ. */
  level: number | null;
  /** What the estimates are, if they are exponentiated. */
  ratio?: string;
  /** Another table nearby has the footnote. */
  unexplained?: boolean;
}>();
const showAll = ref(false);

function lineOf(row: EstimateRow) {
  const { set, estimate } = row;
  return {
    ...row,
    isSecond: false,
    text: printEstimate(set ? { ...estimate, statistic: null } : estimate),
    unbounded: set && !(set.length === 1 && isBounded(set)) ? printSet(set, estimate) : undefined,
  };
}

function secondLine({ estimate, second }: EstimateRow): ReturnType<typeof lineOf>[] {
  if (!second?.confidenceSet) return [];
  const set = second.confidenceSet;
  const [lower, upper] = set.at(0) ?? [null, null];
  const line = lineOf({
    name: second.name,
    estimate: { ...estimate, p: second.p, lower, upper },
    set,
  });
  return [{ ...line, isSecond: true, text: { ...line.text, estimate: '', se: '', statistic: '', df: '' } }];
}

const printed = computed(() =>
  (showAll.value ? rows : rows.slice(0, MAX_SHOWN)).flatMap((row) => [lineOf(row), ...secondLine(row)]),
);
const decimals = computed(() =>
  COLUMNS.map((column) =>
    printed.value.reduce((most, { text }) => Math.max(most, decimalsIn(text[column])), 0),
  ),
);
const hasSets = computed(() => rows.some(({ set }) => set));
const scaled = computed(() => rows.some(({ estimate }) => (estimate.scale ?? 1) !== 1));

const testNotes = (some: EstimateRow[]): string[] => [
  ...new Set(some.flatMap(({ testNote }) => testNote ?? [])),
];
const footnote = computed(() => {
  if (unexplained) return '';
  const own = testNotes(
    rows.filter(({ set, estimate }) => set || (estimate.p !== null && estimate.df === null)),
  );
  const adjusted = `${own.length > 0 ? 'Otherwise the' : 'The'} jackknife’s p and interval use Hansen’s adjusted t, with each row’s own df and scale.`;
  return [
    ...(ratio ? ['Each p is that of a ratio of 1, and the standard errors are by the delta method.'] : []),
    ...own,
    ...(scaled.value ? [adjusted] : []),
    ...testNotes(printed.value.filter(({ second }) => second)),
  ].join(' ');
});
</script>

<template>
  <div class="estimate-table">
    <div class="scroller" tabindex="0" role="group" :aria-label="caption">
      <table class="ruled" :aria-label="caption">
        <thead>
          <tr>
            <th scope="col">{{ heading }}</th>
            <th scope="col" class="number">{{ ratio ?? 'Estimate' }}</th>
            <th scope="col" class="number">Std. error</th>
            <th scope="col" class="number statistic">t</th>
            <th scope="col" class="number">df</th>
            <th scope="col" class="number">p</th>
            <th scope="colgroup" class="number" colspan="2">
              {{
                level
                  ? `${percent(level)} ${hasSets ? 'set' : 'interval'}`
                  : hasSets
                    ? 'Confidence set'
                    : 'Interval'
              }}
            </th>
          </tr>
        </thead>
        <tbody>
          <template
            v-for="({ name, note, title, absence, group, text, unbounded, isSecond }, row) in printed"
            :key="row"
          >
            <tr v-if="group" class="group">
              <td :colspan="COLUMNS.length + 1">
                <h4>{{ group.title }}</h4>
                <p v-for="line in group.notes" :key="line" class="help">{{ line }}</p>
              </td>
            </tr>
            <tr :class="{ second: isSecond }">
              <th scope="row">
                <div class="name truncate" :title="title ?? name">
                  <span>{{ name }}</span> <span v-if="note" class="help">{{ note }}</span>
                </div>
              </th>
              <td v-if="absence" class="help absence" :colspan="COLUMNS.length">{{ absence }}</td>
              <template v-else>
                <td
                  v-for="(column, index) in unbounded ? COLUMNS.slice(0, -2) : COLUMNS"
                  :key="column"
                  class="number"
                  :class="column"
                  :title="column === 'df' && scaled ? `Scale ${text.scale}` : undefined"
                >
                  <DecimalFigure :text="text[column]" :decimals="decimals[index]" />
                </td>
                <td v-if="unbounded" class="number upper rays" colspan="2">
                  {{ unbounded.replaceAll(' ', '\u00a0').replace('\u00a0∪', ' ∪') }}
                </td>
              </template>
            </tr></template
          >
        </tbody>
      </table>
    </div>
    <AppButton v-if="!showAll && rows.length > MAX_SHOWN" small @click="showAll = true"
      >Show all {{ rows.length }} rows</AppButton
    >
    <p v-if="footnote" class="help note">{{ footnote }}</p>
  </div>
</template>

<style scoped>
.estimate-table {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  justify-items: start;
  gap: 6px;
  container-type: inline-size;
}
.scroller {
  width: 100%;
  overflow-x: auto;
}
.ruled :is(th, td) {
  height: 28px;
  padding: 0 0 0 10px;
}
.ruled :is(th, td):last-child {
  padding-right: 2px;
}
.ruled :is(th, td):first-child {
  padding-left: 2px;
}
.ruled .group td {
  padding-block: var(--space-2) 2px;
  border-top: 1px solid var(--line);
}
.group h4 {
  font-size: inherit;
  font-weight: 600;
}
.ruled .absence {
  padding-block: var(--space-1);
}
.name {
  max-width: 32cqw;
}
.name .help {
  margin-left: var(--space-1);
}
.second .name {
  max-width: none;
  padding-left: var(--space-2);
  color: var(--text-2);
  font-weight: 400;
}
.estimate {
  font-weight: 600;
}
td:is(.statistic, .df, .lower, .upper) {
  color: var(--text-2);
}
/* The two ends stay together, under their heading. */
.upper:not(.rays) {
  width: 1%;
}
.note {
  font-size: var(--text-xs);
}
@container (width >= 540px) {
  .ruled .upper {
    padding-left: 14px;
  }
}
@container (width < 480px) {
  .ruled .rays {
    white-space: normal;
  }
  .ruled {
    font-size: var(--text-sm);
  }
  .ruled :is(th, td) {
    padding-left: 6px;
  }
  .name {
    max-width: 24cqw;
  }
}
@container (width < 660px) {
  .statistic {
    display: none;
  }
}
</style>
