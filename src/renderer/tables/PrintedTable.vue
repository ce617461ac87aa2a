<script setup lang="ts">
import { placeCells } from '@compute/publish/tables/grid';
import { trueMinus } from '@shared/numbers';
import type { TableModel, TableRow } from '@shared/table';
import { computed } from 'vue';
import { columnShapes, halvesOf, isAligned } from './figure-shapes';

/** Beyond this many columns, the type is smaller. */
const ROOMY_COLUMNS = 8;

const { table } = defineProps<{ table: TableModel }>();
const shapes = computed(() => columnShapes(table));

/** A row such as the standard errors', which the label above runs on into: a long label never parts the two. */
const sharesLabel = (section: TableRow[], line: number): boolean =>
  line > 0 && !!section[line]?.attached && !section[line].cells[0]?.text;

function linesOfLabel(section: TableRow[], line: number): number {
  let lines = 1;
  while (sharesLabel(section, line + lines)) lines++;
  return lines;
}
</script>

<template>
  <div class="printed" :class="{ dense: (table.header.at(-1)?.cells.length ?? 0) > ROOMY_COLUMNS }">
    <table class="ruled" :aria-label="table.title || 'Table'">
      <caption v-if="table.title">
        {{
          table.title
        }}
      </caption>
      <thead>
        <tr v-for="(row, line) in table.header" :key="line" :class="{ attached: row.attached }">
          <component
            :is="cell.text ? 'th' : 'td'"
            v-for="(cell, index) in row.cells"
            :key="index"
            :colspan="cell.span"
            :class="{
              centred: index > 0,
              bold: cell.bold,
              spanning: index > 0 && cell.text && line < table.header.length - 1,
            }"
            >{{ cell.text }}<sup v-if="cell.mark">{{ cell.mark }}</sup></component
          >
        </tr>
      </thead>
      <tbody v-for="(section, block) in table.sections" :key="block">
        <tr v-for="(row, line) in section" :key="line" :class="{ attached: row.attached }">
          <template v-for="cell in placeCells(row)" :key="cell.column">
            <template v-if="cell.column === 0">
              <component
                :is="cell.text ? 'th' : 'td'"
                v-if="!sharesLabel(section, line)"
                :scope="cell.text ? 'row' : undefined"
                :colspan="cell.span"
                :rowspan="linesOfLabel(section, line)"
                :class="{ bold: cell.bold }"
              >
                <div :class="{ label: cell.span === 1 }">{{ cell.text }}</div>
              </component>
            </template>
            <td v-else-if="isAligned(cell)" class="centred" :class="{ bold: cell.bold }">
              <span class="half whole" :data-shapes="shapes[cell.column][0]">{{ halvesOf(cell)[0] }}</span>
              <span class="half" :data-shapes="shapes[cell.column][1]"
                >{{ halvesOf(cell)[1] }}<sup v-if="cell.mark">{{ cell.mark }}</sup></span
              >
            </td>
            <td v-else class="centred" :colspan="cell.span" :class="{ bold: cell.bold }">
              {{ cell.value === undefined ? cell.text : trueMinus(cell.text)
              }}<sup v-if="cell.mark">{{ cell.mark }}</sup>
            </td>
          </template>
        </tr>
      </tbody>
    </table>
    <div class="notes">
      <p v-for="(note, index) in table.notes" :key="index">{{ note }}</p>
    </div>
  </div>
</template>

<style scoped>
.printed {
  width: fit-content;
  min-width: min(100%, 420px);
  margin: 0 auto;
  font: 14px / 1.35 var(--font-serif);
  overflow-wrap: normal;
}
.dense {
  font-size: 12px;
}
/* The title and the notes wrap to the table's width, and never widen it. */
.notes {
  width: 0;
  min-width: 100%;
  margin-top: var(--space-2);
  color: var(--text-2);
  font-size: 12px;
  white-space: pre-line;
  overflow-wrap: anywhere;
}
caption {
  padding-bottom: var(--space-3);
  font-size: var(--text-lg);
  font-weight: 600;
  overflow-wrap: anywhere;
}
tbody {
  border-top-color: var(--rule);
}
table {
  border-block-width: 2px;
  font-variant-numeric: lining-nums tabular-nums;
}
th,
td {
  padding-block: 4px 0;
  color: inherit;
  font-size: inherit;
  font-weight: 400;
  vertical-align: baseline;
}
/* As wide as its text up to a limit, however many columns compete for the room. */
.label {
  width: max-content;
  min-width: 8em;
  max-width: 17em;
  overflow-wrap: break-word;
}
tbody .centred {
  padding-inline: 0.7em;
  white-space: nowrap;
}
.dense tbody .centred {
  padding-inline: 3px;
}
thead th {
  white-space: normal;
}
.attached > * {
  padding-top: 0;
}
tr:first-child > * {
  padding-top: 7px;
}
tr:last-child > * {
  padding-bottom: 7px;
}
.half {
  display: inline-block;
  vertical-align: top;
  text-align: left;
}
.whole {
  text-align: right;
}
/* Unseen, these make each half as wide as the widest of its column, so that the points line up. */
.half::after {
  content: attr(data-shapes) / '';
  display: block;
  height: 0;
  overflow: hidden;
  font-weight: 400;
  white-space: pre;
}
.centred {
  text-align: center;
}
.spanning {
  padding-bottom: 3px;
  background: linear-gradient(var(--rule) 0 0) bottom / calc(100% - 16px) 1px no-repeat;
}
.bold {
  font-weight: 650;
}
sup {
  font-size: 0.85em;
  vertical-align: 0.25em;
  line-height: 0;
}
</style>
