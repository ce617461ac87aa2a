<script setup lang="ts">
import { splitAtDecimal, trueMinus } from '@shared/numbers';
import type { TableCell, TableModel } from '@shared/table';

defineProps<{ table: TableModel }>();

/** Each column after the labels is two on the page, which meet at the decimal point. */
const widthOf = (cell: TableCell, index: number): number => 2 * (cell.span ?? 1) - (index === 0 ? 1 : 0);
const halves = (cell: TableCell): string[] => splitAtDecimal(trueMinus(cell.text));
</script>

<template>
  <figure class="paper">
    <div class="block">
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
              :colspan="widthOf(cell, index)"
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
            <template v-for="(cell, index) in row.cells" :key="index">
              <th
                v-if="index === 0 && cell.text"
                scope="row"
                :colspan="widthOf(cell, index)"
                :class="{ bold: cell.bold }"
              >
                {{ cell.text }}
              </th>
              <template v-else-if="index > 0 && cell.value !== undefined && !cell.span && !cell.centred">
                <td class="whole" :class="{ bold: cell.bold }">{{ halves(cell)[0] }}</td>
                <td class="fraction" :class="{ bold: cell.bold }">
                  {{ halves(cell)[1] }}<sup v-if="cell.mark">{{ cell.mark }}</sup>
                </td>
              </template>
              <td v-else class="centred" :colspan="widthOf(cell, index)" :class="{ bold: cell.bold }">
                {{ cell.text }}<sup v-if="cell.mark">{{ cell.mark }}</sup>
              </td>
            </template>
          </tr>
        </tbody>
      </table>
      <div class="notes">
        <p v-for="(note, index) in table.notes" :key="index">{{ note }}</p>
      </div>
    </div>
  </figure>
</template>

<style scoped>
.paper {
  flex: none;
  width: fit-content;
  min-width: min(100%, 820px);
  margin: 0 auto;
  padding: 44px 56px 52px;
  border: 1px solid var(--line);
  border-radius: 2px;
  background: var(--surface);
  box-shadow: var(--shadow-1);
  font: 14px / 1.35 var(--font-serif);
}
.block {
  width: fit-content;
  min-width: 420px;
  margin: 0 auto;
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
tbody th {
  min-width: 140px;
  max-width: 280px;
  padding-right: var(--space-5);
  overflow-wrap: break-word;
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
.whole {
  padding-inline: 14px 0;
  text-align: right;
  white-space: nowrap;
}
.fraction {
  padding-inline: 0 8px;
  white-space: nowrap;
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
